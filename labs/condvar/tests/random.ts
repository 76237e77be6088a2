// Random workloads, held against a model of the handout's rules.

import { between, expectError, pick, times } from "sojourn:test";
import { Waiters } from "sojourn:test/waiters";
import { Cond, Mutex, Semaphore, sleep } from "sojourn";

const STEPS = 150;

class Counted {
  readonly semaphore: Semaphore;
  /** What the count should be. */
  units = between(0, 2);

  constructor(readonly name: string) {
    this.semaphore = new Semaphore(this.units, { name });
  }

  wait(ms: number): boolean {
    return this.semaphore.timedWait(ms);
  }
}

export function randomSemaphores(): void {
  const waiters = new Waiters();
  const all = [new Counted("semaphore A"), new Counted("semaphore B")];

  const wait = (queue: Counted): void => {
    waiters.add(queue);
    if (queue.units > 0) queue.units -= waiters.serve(queue, 1);
  };
  const post = (queue: Counted): void => {
    const count = between(1, 3);
    waiters.note(`${queue.name} gets ${count} ${count === 1 ? "post" : "posts"}`);
    times(count, () => queue.semaphore.post());
    queue.units += count - waiters.serve(queue, count);
    if (between(0, 1) === 0) waiters.holdUp();
  };
  const tryWait = (queue: Counted): void => {
    const { name, units } = queue;
    waiters.note(`the main thread calls tryWait on ${name}`);
    const got = queue.semaphore.tryWait();
    waiters.expectThat(
      `tryWait on ${name}, which has ${units} units, returns ${!got}`,
      got === units > 0,
      `it returned ${got}`,
    );
    if (got) queue.units--;
  };
  // A latecomer may or may not get the unit first. If it does, the waiter goes on waiting, until the same deadline.
  const overtake = (queue: Counted): void => {
    if (!waiters.isNewestFirst(queue)) return;
    queue.semaphore.post();
    const got = queue.semaphore.tryWait();
    waiters.note(`${queue.name} gets a post, and a tryWait right after it returns ${got}`);
    if (!got) waiters.serve(queue, 1);
    if (between(0, 1) === 0) waiters.holdUp();
  };

  const actions = [...times(5, () => wait), post, tryWait, overtake, overtake, (): void => waiters.disturb()];
  times(STEPS, () => waiters.step(() => pick(actions)(waiters.choose(all))));
  const [last] = all;
  while (last.units > 0) waiters.step(() => tryWait(last));
  waiters.finish(last, (count) => times(count, () => last.semaphore.post()));
}

class Monitor {
  readonly cond: Cond;

  constructor(
    readonly name: string,
    readonly mutex: Mutex,
  ) {
    this.cond = new Cond({ name });
  }

  wait(ms: number): boolean {
    const { cond, mutex } = this;
    const depth = between(1, 3);
    times(depth, () => mutex.lock());
    const result = cond.timedWait(mutex, ms);
    times(depth, () => mutex.unlock());
    expectError(`unlock number ${depth + 1}, after ${depth} locks and a wait,`, "EPERM", () =>
      mutex.unlock(),
    );
    return result;
  }
}

export function randomConditions(): void {
  const waiters = new Waiters();
  const [shared, own] = ["M", "N"].map((name) => new Mutex({ name, recursive: true }));
  const all = [shared, shared, own].map((mutex, index) => new Monitor(`condition ${"ABC"[index]}`, mutex));

  const wait = (queue: Monitor): void => waiters.add(queue);
  const signal = (queue: Monitor): void => {
    const isBroadcast = between(0, 3) === 0;
    waiters.note(`${queue.name} gets a ${isBroadcast ? "broadcast" : "signal"}`);
    if (isBroadcast) queue.cond.broadcast();
    else queue.cond.signal();
    waiters.serve(queue, isBroadcast ? Infinity : 1);
  };
  const signalAndGoOn = (queue: Monitor): void => {
    times(between(1, 2), () => signal(queue));
    if (between(0, 1) === 0) waiters.holdUp();
    else wait(queue);
  };
  const signalWithMutex = (queue: Monitor): void => {
    waiters.note(`the main thread holds the mutex of ${queue.name} for a while`);
    queue.mutex.lock();
    signal(queue);
    // The waiter now runs, and finds the mutex taken.
    sleep(1);
    waiters.holdUp();
    queue.mutex.unlock();
  };
  const waitWithout = (queue: Monitor): void =>
    expectError("a wait without the mutex", "EPERM", () =>
      queue.cond.timedWait(queue.mutex, pick([0, 1, Infinity])),
    );

  const actions = [
    ...times(6, () => wait),
    signalAndGoOn,
    signalAndGoOn,
    signalWithMutex,
    waitWithout,
    (): void => waiters.disturb(),
  ];
  times(STEPS, () => waiters.step(() => pick(actions)(waiters.choose(all))));
  waiters.finish(all[0], () => all[0].cond.broadcast());
}
