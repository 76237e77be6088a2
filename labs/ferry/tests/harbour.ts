// The dock is held against a model of the rules. After each event the threads come to rest, and the two must agree.
import { Dock } from "sojourn:submission";
import { between, expectEqual, expectThat, joinAll, quiesce, spawnMany, times } from "sojourn:test";
import { Atomic, Semaphore, spawn } from "sojourn";

const LOADING = -1;

class Harbour {
  // What the rules say: who waits, who has a seat but still stands, and how many seats were ever given out.
  waiting = 0;
  standing = 0;
  ferry: { readonly seats: number; taken: number } | null = null;
  private given = 0;
  private passengers = 0;
  // What the threads do.
  private readonly dock = new Dock();
  private readonly maySit = new Semaphore(0, { name: "the test's leave to sit down" });
  private readonly seatsGot = new Atomic(0);
  private readonly result = new Atomic(LOADING);

  arrive(count = 1): void {
    const passenger = (): void => {
      this.dock.waitForSeat();
      this.seatsGot.fetchAndAdd(1);
      this.maySit.wait();
      this.dock.sitDown();
    };
    times(count, () => spawn(passenger, { name: `passenger ${++this.passengers}` }));
    this.waiting += count;
    this.compare(`passenger ${this.passengers} has come`);
  }

  load(seats: number): void {
    this.result.store(LOADING);
    spawn(() => this.result.store(this.dock.load(seats)), { name: "ferry" });
    this.ferry = { seats, taken: 0 };
    this.compare(`load(${seats}) was called`);
  }

  seat(count = this.standing): void {
    for (let left = count; left > 0; left--) {
      this.maySit.post();
      this.standing--;
      this.compare("a passenger has sat down");
    }
  }

  /** Takes everyone away, so that the test can end. */
  close(): void {
    this.seat();
    this.load(this.waiting);
    this.seat();
  }

  private compare(event: string): void {
    quiesce();
    const { ferry } = this;
    if (ferry !== null) {
      const boarding = Math.min(this.waiting, ferry.seats - ferry.taken);
      ferry.taken += boarding;
      this.waiting -= boarding;
      this.standing += boarding;
      this.given += boarding;
    }
    const got = this.seatsGot.load();
    const where = ferry === null ? "No ferry is there" : `The ferry has ${ferry.seats} seats`;
    expectThat(
      `${this.given} passengers in all have got a seat after ${event}`,
      got === this.given,
      `${got} have. ${where}`,
    );
    if (ferry === null) return;
    const result = this.result.load();
    if (this.standing > 0) {
      expectThat(
        "the ferry stays until all its passengers sit",
        result === LOADING,
        `it left with ${this.standing} standing`,
      );
      return;
    }
    expectThat(
      `the ferry leaves after ${event}`,
      result !== LOADING,
      `it stays, with ${ferry.taken} of ${ferry.seats} seats taken and nobody standing`,
    );
    expectEqual(`the result of load(${ferry.seats})`, result, ferry.taken);
    this.ferry = null;
  }
}

export function noWait(): void {
  const harbour = new Harbour();
  harbour.load(between(1, 9));
  harbour.arrive();
  harbour.load(0);
  harbour.close();
}

export function full(): void {
  const harbour = new Harbour();
  const seats = between(2, 5);
  harbour.arrive(2 * seats + 1);
  times(3, () => {
    harbour.load(seats);
    harbour.seat();
  });
}

export function boarding(): void {
  const harbour = new Harbour();
  const count = between(18, 24);
  harbour.arrive(count);
  harbour.load(count + between(0, 3));
  harbour.seat();
}

export function latecomer(): void {
  const harbour = new Harbour();
  harbour.arrive();
  harbour.load(between(3, 6));
  harbour.arrive();
  harbour.seat();
  harbour.arrive();
  harbour.load(2);
  harbour.arrive(2);
  harbour.close();
}

export function busyDay(): void {
  const harbours = [new Harbour(), new Harbour()];
  times(60, () => {
    const harbour = harbours[between(0, 1)];
    if (between(0, 2) === 0) harbour.arrive(between(1, 3));
    else if (harbour.ferry === null) harbour.load(between(0, 5));
    else harbour.seat(1);
  });
  for (const harbour of harbours) harbour.close();
}

/** The passengers race with the first ferry. The later ones find whoever is left waiting. */
export function everySchedule(): void {
  const dock = new Dock();
  const boarded = new Atomic(0);
  const passengers = spawnMany("passenger", 2, () => {
    dock.waitForSeat();
    boarded.fetchAndAdd(1);
    dock.sitDown();
  });
  const first = dock.load(1);
  expectThat("a ferry with one seat takes at most one passenger", first <= 1, `it took ${first}`);
  expectEqual("the number of passengers who have a seat as the first ferry leaves", boarded.load(), first);
  quiesce();
  expectEqual(
    "the number of passengers who have a seat before the second ferry comes",
    boarded.load(),
    first,
  );
  expectEqual("the result of load(3), for all who are left,", dock.load(3), 2 - first);
  expectEqual("the number of passengers who have a seat as the second ferry leaves", boarded.load(), 2);
  joinAll(passengers);
}
