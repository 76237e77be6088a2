// The "sojourn:test" module: what the tests of every lab share. It is guest code, like the tests.

import { trap } from "sojourn:cpu";
import {
  assert,
  coreCount,
  markTrace,
  now,
  SysError,
  setAffinity,
  sleep,
  spawn,
  type Thread,
  type ThreadOptions,
  work,
} from "sojourn";

/** The clock's resolution, and how late a thread may run after its wake-up is due, in milliseconds. */
const TICK = 0.0001;
const LATENESS = 0.9;

/** A whole number from `least` to `most`. It follows from the seed, so no answer can be known beforehand. */
export function between(least: number, most: number): number {
  return least + Math.floor(Math.random() * (most - least + 1));
}

export function pick<Item>(items: readonly Item[]): Item {
  return items[between(0, items.length - 1)];
}

export function shuffled<Item>(items: readonly Item[]): Item[] {
  const rest = [...items];
  return items.map(() => rest.splice(between(0, rest.length - 1), 1)[0]);
}

/** `count` different numbers from `least` to `most`, rising. */
export function rising(count: number, least: number, most: number): number[] {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(between(least, most));
  return [...chosen].sort((left, right) => left - right);
}

export function times<Result>(count: number, make: (index: number) => Result): Result[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Starts `count` threads, named `name 1`, `name 2` and so on. */
export function spawnMany<Result>(
  name: string,
  count: number,
  body: (index: number) => Result,
  options: (index: number) => ThreadOptions = () => ({}),
): Thread<Result>[] {
  return times(count, (index) =>
    spawn(() => body(index), { name: `${name} ${index + 1}`, ...options(index) }),
  );
}

/** Spreads the threads of `spawnMany` over the cores. */
export function oneForEachCore(index: number): ThreadOptions {
  return { cpu: index % coreCount() };
}

export function joinAll<Result>(threads: readonly Thread<Result>[]): Result[] {
  return threads.map((thread) => thread.join());
}

/** Gives the other threads a millisecond, which is long enough for them to get as far as they can. Not under the checker. */
export function settle(): void {
  sleep(1);
}

/**
 * Returns once every other thread has ended or waits with no time-out, however long that takes. Unlike `settle`, it
 * means the same under the checker. A thread that polls for ever keeps it from returning, and fails the test.
 */
export function quiesce(): void {
  call("quiesce");
}

/** Makes a system call with no wrapper in between, and with arguments of any type. */
export function call(name: string, ...values: unknown[]): unknown {
  const result = trap(name, ...values);
  const { errorCode, message } = Object(result);
  if (errorCode !== undefined) throw new SysError(errorCode, `${name}: ${message}`);
  return result;
}

/** `claim` is a sentence, as in "one post lets one waiter through". `seen` adds the values that matter. */
export function expectThat(claim: string, isTrue: boolean, seen = "that is not so"): void {
  if (!isTrue) assert(false, `expected that ${claim}, but ${seen}`);
}

/** Compares by content. `what` names the value, as in "the owner's priority". */
export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual === expected) return;
  if (what.startsWith("whether ") && typeof actual === "boolean" && typeof expected === "boolean") {
    const claim = what.slice("whether ".length);
    assert(
      false,
      expected ? `expected that ${claim}, but that is not so` : `expected it to be untrue that ${claim}`,
    );
  }
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  assert(got === wanted, `expected ${what} to be ${wanted}, but got ${got}`);
}

export function expectWithin(what: string, actual: number, least: number, most: number): void {
  if (actual >= least && actual <= most) return;
  const [got, low, high] = [actual, least, most].map((number) => Math.round(number * 1000) / 1000);
  const range = most === Infinity ? `at least ${low}` : `from ${low} to ${high}`;
  assert(false, `expected ${what} to be ${range}, but got ${got}`);
}

export function expectError(what: string, code: string, action: () => unknown): void {
  let outcome = "it succeeded";
  try {
    action();
  } catch (error) {
    if (!(error instanceof SysError)) throw error;
    if (error.code === code) return;
    outcome = `got ${error.message}`;
  }
  assert(false, `expected ${what} to fail with ${code}, but ${outcome}`);
}

/** Marks the span to which the test's `atMost` and `onlyCalls` apply. The grader does the counting. */
export function measure(body: () => void): void {
  markTrace("measuring begins");
  body();
  markTrace("measuring ends");
}

/** Something that the student adds to the "sojourn" module, which the caller has imported whole. */
export function extension<Type>(sojourn: object, name: string): Type {
  const found = (sojourn as Record<string, Type | undefined>)[name];
  assert(found !== undefined, `expected userland/lib/extensions.ts to export ${name}, but it does not`);
  return found;
}

export interface Lock {
  lock(): void;
  unlock(): void;
}

/** Has `count` threads pass through `lock`, `rounds` times each, and fails if two are ever inside together. */
export function contend(lock: Lock, count: number, rounds: number, inside: () => void = () => {}): void {
  let entries = 0;
  const enter = (): void => {
    for (let round = 0; round < rounds; round++) {
      lock.lock();
      const before = entries;
      inside();
      entries = before + 1;
      lock.unlock();
    }
  };
  const others = spawnMany("rival", count - 1, enter);
  enter();
  joinAll(others);
  expectEqual("a count that the lock guards", entries, count * rounds);
}

/** Sleeps until the clock reads `time`. */
export function sleepUntil(time: number): void {
  sleep(time - now());
}

/** Computes until the clock reads `time`, and returns the CPU time that it got. `pause` comes after each `burst`. */
export function computeUntil(time: number, burst = 1, pause: () => void = () => {}): number {
  let used = 0;
  for (; now() < time; used += burst) {
    work(burst);
    pause();
  }
  return used;
}

/** Runs `wait`, which should block for `ms` and then return at once. */
export function expectToTake<Result>(what: string, ms: number, wait: () => Result): Result {
  const start = now();
  const result = wait();
  const took = now() - start;
  if (took < ms - TICK || took > ms + LATENESS)
    assert(
      false,
      `expected ${what} to take ${ms} ms, or up to ${LATENESS} more, but it took ${took.toFixed(3)}`,
    );
  return result;
}

/** Starts a thread, and says at any time whether it has got through `body`. */
export function watch(
  name: string,
  body: () => unknown,
  options: ThreadOptions = {},
): Thread<void> & { done(): boolean } {
  let done = false;
  const thread = spawn(
    () => {
      body();
      done = true;
    },
    { name, ...options },
  );
  return { ...thread, done: () => done };
}

/** Checks that threads which block in `wait` are woken by `wake` one at a time: by priority, and then by arrival. */
export function expectWakeOrder(wait: () => void, wake: () => void): void {
  const levels = rising(3, 5, 60);
  const priorities = shuffled([...levels, ...levels]);
  const woken: number[] = [];
  const waiters = priorities.map((priority, index) => {
    const waiter = spawn(
      () => {
        wait();
        woken.push(index + 1);
      },
      { name: `waiter ${index + 1}`, priority },
    );
    settle();
    return waiter;
  });
  const order = times(priorities.length, (index) => index + 1).sort(
    (left, right) => priorities[right - 1] - priorities[left - 1],
  );
  for (let count = 1; count <= order.length; count++) {
    wake();
    settle();
    expectEqual(`the waiters that are awake after wake-up ${count}`, woken, order.slice(0, count));
  }
  joinAll(waiters);
}

/** Starts `body` on the last core, and keeps the caller on the first. Pinned threads make a search far smaller. */
export function spawnAcross(name: string, body: () => unknown): Thread<unknown> {
  setAffinity(0);
  return spawn(body, { name, cpu: coreCount() - 1 });
}
