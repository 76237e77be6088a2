// The lock is held against a model of the rules. After each event the threads come to rest, and the two must agree.
import { FairLock } from "sojourn:submission";
import { between, expectThat, joinAll, quiesce, times } from "sojourn:test";
import { Atomic, Semaphore, spawn } from "sojourn";

/** A reader or a writer. */
type Kind = "R" | "W";

interface Visitor {
  readonly kind: Kind;
  readonly name: string;
  readonly isInside: Atomic<boolean>;
  readonly mayLeave: Semaphore;
}

function holding(lock: FairLock, kind: Kind, body: () => void): void {
  if (kind === "R") lock.readLock();
  else lock.writeLock();
  body();
  if (kind === "R") lock.readUnlock();
  else lock.writeUnlock();
}

function namesOf(visitors: readonly Visitor[]): string {
  return visitors.map(({ name }) => name).join(" ") || "nobody";
}

class Room {
  /** Those who hold the lock or wait for it, in the order in which they came. */
  line: Visitor[] = [];
  private readonly lock = new FairLock();
  private visitors = 0;

  /** Who should hold the lock: each one that conflicts with nobody ahead of it. */
  get holders(): Visitor[] {
    const writer = this.line.findIndex(({ kind }) => kind === "W");
    return this.line.slice(0, writer < 0 ? this.line.length : Math.max(writer, 1));
  }

  /** One thread comes for each letter. */
  arrive(kinds: string): void {
    for (const kind of kinds.split("") as Kind[]) {
      const name = `${kind}${++this.visitors}`;
      const [isInside, mayLeave] = [new Atomic(false), new Semaphore(0, { name: `${name}'s leave to go` })];
      const stay = (): void => {
        isInside.store(true);
        mayLeave.wait();
      };
      spawn(() => holding(this.lock, kind, stay), { name });
      this.line.push({ kind, name, isInside, mayLeave });
      this.compare(`${name} has come`);
    }
  }

  /** One of the holders unlocks. */
  leave(): void {
    const { holders } = this;
    const leaver = holders[between(0, holders.length - 1)];
    this.line = this.line.filter((visitor) => visitor !== leaver);
    leaver.mayLeave.post();
    this.compare(`${leaver.name} has left`);
  }

  empty(): void {
    while (this.line.length > 0) this.leave();
  }

  private compare(event: string): void {
    quiesce();
    const [wanted, inside] = [this.holders, this.line.filter(({ isInside }) => isInside.load())].map(namesOf);
    expectThat(
      `the lock is held by ${wanted} after ${event}`,
      inside === wanted,
      `it is held by ${inside}. In order of arrival, those present are ${namesOf(this.line)}`,
    );
  }
}

function play(...scenes: string[]): void {
  const room = new Room();
  for (const kinds of scenes) {
    room.arrive(kinds);
    room.empty();
  }
}

export function sharing(): void {
  play("R".repeat(between(18, 24)), "RR");
}

export function exclusion(): void {
  play("WW", "WR", "RRW", "WWW");
}

export function writerFirst(): void {
  play("RWR", "RRWRR");
}

export function readersFirst(): void {
  play("WRW", "WRRRW", "WRWRW");
}

export function crowd(): void {
  const rooms = [new Room(), new Room()];
  times(70, () => {
    const room = rooms[between(0, 1)];
    if (room.line.length > 0 && between(0, 4) < 2) room.leave();
    else room.arrive(between(0, 2) === 0 ? "W" : "R");
  });
  for (const room of rooms) room.empty();
}

/** The main thread is the first of `kinds`. */
function race(...kinds: Kind[]): void {
  const lock = new FairLock();
  // A writer counts for as many as there are threads, so the sum shows any conflict.
  const inside = new Atomic(0);
  const visit = (kind: Kind): void => {
    let found = 0;
    holding(lock, kind, () => {
      const weight = kind === "R" ? 1 : kinds.length;
      found = inside.fetchAndAdd(weight);
      inside.fetchAndAdd(-weight);
    });
    if (kind === "R") expectThat("a reader finds no writer inside", found < kinds.length, "it found one");
    else expectThat("a writer finds nobody inside", found === 0, "it found another thread");
  };
  const others = kinds
    .slice(1)
    .map((kind, index) => spawn(() => visit(kind), { name: `${kind}${index + 2}` }));
  visit(kinds[0]);
  joinAll(others);
}

export function twoReaders(): void {
  race("W", "R", "R");
}

export function twoWriters(): void {
  race("R", "W", "W");
}

export function spurious(): void {
  race("W", "R");
}
