// Sleeps.

import {
  between,
  expectEqual,
  expectToTake,
  expectWithin,
  joinAll,
  measure,
  rising,
  shuffled,
  sleepUntil,
  spawnMany,
  times,
  watch,
} from "sojourn:test";
import { now, sleep, spawn, work } from "sojourn";

function nap(ms: number): void {
  expectToTake(`sleep(${ms})`, ms, () => sleep(ms));
}

export function idle(): void {
  measure(() => times(3, () => nap(between(30, 60))));
}

export function order(): void {
  const lengths = shuffled(rising(8, 2, 30).map((ms) => 2 * ms));
  joinAll(spawnMany("sleeper", lengths.length, (index) => times(2, () => nap(lengths[index]))));
}

export function preempt(): void {
  const load = between(40, 60);
  const start = now();
  const sleeper = spawn(() => times(4, () => nap(between(5, 9))), { name: "sleeper", priority: 50 });
  work(load);
  expectWithin(
    `the time that ${load} ms of work takes beside an urgent sleeper`,
    now() - start,
    load,
    load + 2,
  );
  sleeper.join();
}

/** The deadlines are equal or microseconds apart, so some pass while the handler is at work on others. */
export function crowd(): void {
  const base = between(10, 20);
  const wake = (): void => {
    for (let round = 1; round <= 12; round++) {
      const due = base + 3 * round + between(0, 150) / 2500;
      sleepUntil(due);
      expectWithin("the time of a wake-up in a crowd", now(), due - 0.001, due + 2);
    }
  };
  measure(() => joinAll(spawnMany("sleeper", 4, wake)));
}

export function extremes(): void {
  for (const ms of [0, -between(1, 99)]) expectToTake(`sleep(${ms})`, 0, () => sleep(ms));
  nap(0.0001);
  const endless = watch("endless", () => sleep(Infinity), { priority: 40 });
  nap(between(1000, 2000) * 1000);
  expectEqual("whether sleep(Infinity) has returned", endless.done(), false);
  endless.kill();
}
