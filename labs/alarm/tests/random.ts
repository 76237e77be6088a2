// Timed waits of every kind and length, which are woken early or killed at random. Each is held to its deadline.

import { between, expectThat, expectWithin, joinAll, pick, shuffled, spawnMany, times } from "sojourn:test";
import { Cond, Mutex, now, Semaphore, setPriority, sleep, spawn, type Thread } from "sojourn";

const TICK = 0.0001;
const LATENESS = 0.9;

/** Seldom a whole number of milliseconds. */
function lengthAround(scale: number): number {
  return (scale * between(1000, 20_000)) / 10_000 + between(0, 99) / 100;
}

class Waiter {
  readonly thread: Thread<void>;
  private readonly gate = new Semaphore(0);
  private readonly cond = new Cond();
  /** When its present wait is due to end. */
  private deadline = Infinity;
  private posts = 0;

  constructor(name: string, scale: number, taken: Mutex) {
    const mutex = new Mutex();
    const waits: [string, (ms: number) => unknown][] = [
      ["sleep", sleep],
      ["a semaphore's timedWait", (ms): unknown => this.gate.timedWait(ms) && this.posts-- > 0],
      ["a condition's timedWait", (ms): unknown => this.cond.timedWait(mutex, ms)],
      ["timedLock", (ms): unknown => taken.timedLock(ms)],
    ];
    const body = (): void => {
      mutex.lock();
      for (let count = 0; count < 10; count++) {
        const [[what, wait], ms] = [pick(waits), lengthAround(scale)];
        const start = now();
        this.deadline = start + ms;
        const wasWoken = wait(ms);
        const took = now() - start;
        if (!wasWoken && (took < ms - TICK || took > ms + LATENESS))
          expectWithin(`the milliseconds that ${what}(${ms.toFixed(3)}) takes`, took, ms, ms + LATENESS);
      }
      this.deadline = Infinity;
    };
    this.thread = spawn(body, { name, priority: 31 });
  }

  wake(): void {
    this.posts++;
    this.gate.post();
    this.cond.signal();
  }

  expectNotOverdue(): void {
    const late = now() - this.deadline;
    if (late > 10)
      expectThat("a wait ends at its deadline", false, `one is still going ${late.toFixed(1)} ms after it`);
  }
}

function mixedWaits(scale: number, taken: Mutex): void {
  let started = 0;
  const start = (): Waiter => new Waiter(`waiter ${++started}`, scale, taken);
  const waiters = times(4, start);
  for (let step = 0; step < 12; step++) {
    sleep(lengthAround(scale / 2));
    const index = between(0, waiters.length - 1);
    waiters[index].expectNotOverdue();
    if (between(0, 3) > 0) waiters[index].wake();
    else {
      waiters[index].thread.kill();
      waiters[index] = start();
    }
  }
  joinAll(waiters.map(({ thread }) => thread));
}

/** The queue has no limit, and nor has the number of waits that end together. */
function manySleepers(): void {
  const first = now() + 1000;
  const deadlines = shuffled(times(70, (index) => first + (index < 45 ? 10 * index : 500)));
  const nap = (index: number): void => {
    const due = deadlines[index];
    sleep(due - now());
    // Each thread of a crowd takes a little time to run.
    const slack = due < first + 500 ? 3 : 50;
    expectWithin(
      `the time at which one of ${deadlines.length} sleepers wakes`,
      now(),
      due - 0.001,
      due + slack,
    );
  };
  joinAll(spawnMany("sleeper", deadlines.length, nap, () => ({ priority: 31 })));
}

export function randomWaits(): void {
  setPriority(40);
  const taken = new Mutex();
  taken.lock();
  for (const scale of [10, 30, 1000, 100_000, 1_000_000_000]) mixedWaits(scale, taken);
  manySleepers();
}
