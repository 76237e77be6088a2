// Threads that do as the main thread tells them, and the definition that their priorities are held against.

import { expectEqual, rising, sleepUntil } from "sojourn:test";
import {
  assert,
  Cond,
  coreCount,
  getPriority,
  Mutex,
  type MutexOptions,
  now,
  Semaphore,
  SysError,
  setPriority,
  sleep,
  spawn,
  type Thread,
  work,
} from "sojourn";

/** Time-outs fall only on multiples of this, when the main thread expects them. In milliseconds. */
export const EPOCH = 1000;
const MOST_SHOWN = 12;

export interface Lock extends MutexOptions {
  readonly mutex: Mutex;
  owner: Actor | null;
}

const actors = new Set<Actor>();

export function newLock(name: string, options: MutexOptions = { protocol: "inherit" }): Lock {
  return { ...options, name, mutex: new Mutex({ ...options, name }), owner: null };
}

/** Rising, with room between and around them. */
export function priorities(count: number): number[] {
  return rising(count, 1, 29).map((half) => 2 * half);
}

/** Long enough for a kernel that works out every priority afresh at each change. */
function settle(): void {
  sleep(3);
}

export class Actor {
  readonly thread: Thread<void>;
  /** A recursive mutex is here once for each lock. */
  readonly held: Lock[] = [];
  awaited: Lock | null = null;
  deadline = Infinity;
  /** During a condition wait: the mutex that it has let go of. */
  returnsTo: Lock | null = null;
  private readonly cond = new Cond({ name: "its condition" });
  private readonly cue = new Semaphore(0, { name: "its cue" });
  private action: (() => void) | null = null;

  constructor(
    readonly name: string,
    public base: number,
  ) {
    setPriority(63);
    actors.add(this);
    this.thread = spawn(() => this.obey(), { name, priority: base });
    settle();
  }

  private obey(): void {
    for (;;) {
      this.cue.wait();
      this.action?.();
      this.action = null;
    }
  }

  get isIdle(): boolean {
    return this.action === null;
  }

  tell(action: () => void): void {
    this.action = action;
    this.cue.post();
    settle();
  }

  /** Runs in the actor's own thread. `take` returns false if it gave up. */
  private acquire(lock: Lock, take: () => unknown): void {
    let got = true;
    try {
      got = take() !== false;
    } catch (error) {
      // The last owner was killed, and this thread has the mutex all the same.
      if (!(error instanceof SysError && error.code === "EOWNERDEAD")) throw error;
    }
    this.awaited = null;
    if (!got) return;
    lock.owner = this;
    this.held.push(lock);
  }

  private release(lock: Lock): void {
    this.held.splice(this.held.indexOf(lock), 1);
    if (!this.held.includes(lock)) lock.owner = null;
  }

  /** It gives up at the end of the `epochs`th epoch from now, or with 0 at once. */
  ask(lock: Lock, epochs = Infinity): void {
    this.awaited = lock;
    this.deadline = EPOCH * (Math.floor(now() / EPOCH) + epochs);
    this.tell(() => this.acquire(lock, () => lock.mutex.timedLock(this.deadline - now())));
  }

  lock(lock: Lock, epochs = Infinity): void {
    this.ask(lock, epochs);
    verify(`after ${this.name} asks for ${lock.name}`);
  }

  unlock(lock: Lock): void {
    this.release(lock);
    this.tell(() => lock.mutex.unlock());
    verify(`after ${this.name} unlocks ${lock.name}`);
  }

  /** If it is more urgent than the waiter that its unlock wakes, it gets the mutex back before that one runs. */
  relock(lock: Lock): void {
    this.release(lock);
    this.awaited = lock;
    this.deadline = Infinity;
    this.tell(() => {
      lock.mutex.unlock();
      this.acquire(lock, () => lock.mutex.lock());
    });
    verify(`after ${this.name} unlocks ${lock.name} and asks for it again at once`);
  }

  /** It must have locked the mutex only once. */
  waitOnCondition(lock: Lock): void {
    this.release(lock);
    this.returnsTo = lock;
    this.tell(() => this.acquire(lock, () => this.cond.wait(lock.mutex)));
    verify(`after ${this.name} lets go of ${lock.name} for a condition wait`);
  }

  signal(): void {
    const lock = this.returnsTo;
    this.awaited = lock;
    this.deadline = Infinity;
    this.returnsTo = null;
    this.cond.signal();
    settle();
    verify(`after ${this.name} is signalled, and needs ${lock?.name} again`);
  }

  rebase(base: number): void {
    this.base = base;
    setPriority(base, this.thread.id);
    verify(`after the base priority of ${this.name} is set to ${base}`);
  }

  kill(): void {
    actors.delete(this);
    for (const lock of this.held) lock.owner = null;
    this.thread.kill();
    // Its mutexes get new owners only when those run.
    if (this.held.length > 0) settle();
    verify(`after ${this.name} is killed`);
  }
}

/** The handout's definition. Each thread's own claim is passed down the chain of owners that it waits for. */
function deserved(): Map<Actor, number> {
  const result = new Map<Actor, number>();
  for (const source of actors) {
    let priority = source.base;
    for (const { ceiling = 0 } of source.held) priority = Math.max(priority, ceiling);
    for (let actor: Actor | null = source; actor !== null && (result.get(actor) ?? -1) < priority; ) {
      result.set(actor, priority);
      actor = actor.awaited?.protocol === "inherit" ? actor.awaited.owner : null;
    }
  }
  return result;
}

function describeLock({ name, protocol, ceiling }: Lock): string {
  return protocol === "inherit"
    ? `${name}`
    : `${name} (${ceiling === undefined ? "no protocol" : `ceiling ${ceiling}`})`;
}

function describe({ name, base, held, awaited }: Actor): string {
  const holds = held.length === 0 ? "" : `, holds ${[...new Set(held)].map(describeLock).join(" and ")}`;
  return `${name} has the base ${base}${holds}${awaited === null ? "" : `, waits for ${describeLock(awaited)}`}`;
}

/** A number is not enough: the thread must also run after a rival just above it, and before one just below. */
function expectToRunAt(actor: Actor, priority: number, when: string): void {
  const order: string[] = [];
  for (const level of [priority - 1, priority + 1])
    spawn(() => order.push(`a rival at ${level}`), { name: "rival", priority: level });
  actor.tell(() => order.push(actor.name));
  expectEqual(`the order of running ${when}`, order, [
    `a rival at ${priority + 1}`,
    actor.name,
    `a rival at ${priority - 1}`,
  ]);
}

export function verify(when: string): void {
  const expected = deserved();
  for (const [actor, priority] of expected) {
    const actual = getPriority(actor.thread.id);
    if (actual === priority) continue;
    const scene = (actors.size > MOST_SHOWN ? [actor] : [...actors]).map(describe).join(".\n");
    assert(
      false,
      `expected the priority of ${actor.name} ${when} to be ${priority}, but got ${actual}\n${scene}.`,
    );
  }
  if (coreCount() > 1) return;
  const raised = [...actors].find((actor) => actor.isIdle && expected.get(actor) !== actor.base);
  if (raised !== undefined) expectToRunAt(raised, expected.get(raised) ?? 0, when);
}

/** Goes on to the next epoch. On one core the priorities are read before the threads that time out have run. */
export function passTime(): void {
  const time = EPOCH * (Math.floor(now() / EPOCH) + 1);
  const late = [...actors].filter(({ awaited, deadline }) => awaited !== null && deadline === time);
  sleepUntil(time - 1);
  work(5);
  for (const actor of late) actor.awaited = null;
  verify(
    late.length === 0
      ? "after a pause"
      : `right after ${late.map(({ name }) => name).join(" and ")} timed out`,
  );
  settle();
}

export function endAll(): void {
  for (const { thread } of actors) thread.kill();
}
