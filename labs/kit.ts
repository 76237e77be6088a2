// The "sojourn:test" module: what the tests of every lab share. It is guest code, like the tests.

import { trap } from "sojourn:cpu";
import {
  assert,
  coreCount,
  markTrace,
  SysError,
  sleep,
  spawn,
  type Thread,
  type ThreadOptions,
} from "sojourn";

/** A whole number from `least` to `most`. It follows from the seed, so no answer can be known beforehand. */
export function between(least: number, most: number): number {
  return least + Math.floor(Math.random() * (most - least + 1));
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

/** Gives the other threads a millisecond, which is long enough for them to get as far as they can. */
export function settle(): void {
  sleep(1);
}

/** Makes a system call with no wrapper in between, and with arguments of any type. */
export function call(name: string, ...values: unknown[]): unknown {
  const result = trap(name, ...values);
  const { errorCode, message } = Object(result);
  if (errorCode !== undefined) throw new SysError(errorCode, `${name}: ${message}`);
  return result;
}

/** Compares by content. `what` names the value, as in "the owner's priority". */
export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual === expected) return;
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
