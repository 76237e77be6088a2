// Many cores in the kernel at once. A lock that fails shows as a panic, a deadlock or a wrong count.

import {
  between,
  contend,
  expectEqual,
  expectWithin,
  joinAll,
  oneForEachCore,
  spawnMany,
  times,
} from "sojourn:test";
import { coreCount, getcpu, gettid, Mutex, now, Semaphore, sleep, spawn, work, yieldCpu } from "sojourn";

/** Threads that enter the kernel all the time, by calls of their own and by interrupts. */
function bustle(threads: number, rounds: number): void {
  const units = new Semaphore(0);
  const body = (): void => {
    for (let round = 0; round < rounds; round++) {
      units.post();
      [yieldCpu, gettid, (): void => sleep(between(1, 20) / 1000), (): void => work(0.03)][between(0, 3)]();
    }
  };
  joinAll(spawnMany("poster", threads, body, oneForEachCore));
  let count = 0;
  while (units.tryWait()) count++;
  expectEqual("the units in a semaphore that all threads posted to", count, threads * rounds);
}

/** A kernel that leaves cores off needs no lock, so each test first sees that they are in use. */
function expectCores(least: number): void {
  expectEqual(`whether the kernel uses at least ${least} cores`, coreCount() >= least, true);
  const ms = between(3, 6);
  const compute = (): number => {
    work(ms);
    return getcpu();
  };
  const start = now();
  const places = joinAll(spawnMany("worker", least, compute, oneForEachCore));
  expectWithin(`the time for ${ms} ms of work on each of ${least} cores`, now() - start, ms, 1.9 * ms);
  expectEqual(
    "the cores that pinned threads ran on",
    places,
    times(least, (index) => index),
  );
}

export function oneCore(): void {
  bustle(3, 40);
}

export function parallel(): void {
  expectCores(4);
}

export function mutex(): void {
  expectCores(2);
  contend(new Mutex(), coreCount() + 1, between(15, 20));
}

export function interrupts(): void {
  expectCores(2);
  bustle(coreCount() + 2, 20);
}

export function manyCores(): void {
  expectEqual("the cores in use", coreCount(), 64);
  const first = between(0, 7);
  const places = times(8, (index) => first + 8 * index);
  const callers = places.map((cpu) => spawn(() => times(5, getcpu)[4], { cpu }));
  expectEqual("the cores that pinned threads ran on", joinAll(callers), places);
}

export function everyOrder(): void {
  const other = spawn(gettid, { name: "other", cpu: 1 });
  expectEqual("the id that the other thread got", other.join(), other.id);
}
