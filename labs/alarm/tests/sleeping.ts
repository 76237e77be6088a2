// Sleeps.

import {
  between,
  expectThat,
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
import { now, sleep, spawn, spawnProcess, waitProcess, work, writeFile } from "sojourn";

function nap(ms: number): void {
  expectToTake(`sleep(${ms})`, ms, () => sleep(ms));
}

export function idle(): void {
  // While this child waits for its watchdog, no time-out is pending at all.
  writeFile(
    "/tmp/idle.ts",
    'import { pipe, read, startWatchdog } from "sojourn"; startWatchdog(100000); read(pipe()[0]);',
  );
  const child = spawnProcess("/tmp/idle.ts");
  nap(5);
  measure(() => {
    for (const ms of [between(30, 60), between(30, 60), between(40, 60) * 1000]) nap(ms);
    waitProcess(child);
  });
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
  // On one core, a sleep that blocks for no time lets this thread have a turn.
  const rival = spawn(() => work(5), { name: "rival" });
  for (const ms of [0, -between(1, 99)]) expectToTake(`sleep(${ms})`, 0, () => sleep(ms));
  rival.join();
  for (const ms of [0.0001, ...times(8, () => between(1, 150) / 100)]) nap(ms);
  const endless = watch("endless", () => sleep(Infinity), { priority: 40 });
  nap(between(1000, 2000) * 1000);
  expectThat("sleep(Infinity) never returns", !endless.done(), "it did");
  endless.kill();
}
