// Many cores in the kernel at once. A lock that fails shows as a panic, a deadlock or a wrong count.

import {
  between,
  contend,
  expectEqual,
  expectThat,
  expectWithin,
  joinAll,
  oneForEachCore,
  shuffled,
  spawnAcross,
  spawnMany,
  times,
} from "sojourn:test";
import {
  coreCount,
  getcpu,
  gettid,
  Mutex,
  now,
  open,
  Semaphore,
  SysError,
  setAffinity,
  sleep,
  spawn,
  work,
  yieldCpu,
} from "sojourn";

function expectUnits(semaphore: Semaphore, posts: number): void {
  let count = 0;
  while (semaphore.tryWait()) count++;
  expectEqual("the units in a semaphore that all threads posted to", count, posts);
}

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
  expectUnits(units, threads * rounds);
}

/** A kernel that leaves cores off needs no lock, so each test first sees that they are in use. */
function expectCores(least: number): void {
  expectThat(`the kernel uses at least ${least} cores`, coreCount() >= least, `it uses ${coreCount()}`);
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

/** Every core asks for the lock at the same moment. Threads start and end one at a time, which costs the host far less. */
export function manyCores(): void {
  expectEqual("the cores in use", coreCount(), 64);
  setAffinity(0);
  const units = new Semaphore(0);
  const time = now() + 100;
  const body = (cpu: number): number => {
    work(time - now());
    units.post();
    work(time + 50 + 2 * cpu - now());
    return getcpu();
  };
  const places = shuffled(times(63, (index) => index + 1));
  const threads = places.map((cpu) => {
    work(0.5);
    return spawn(() => body(cpu), { name: `thread on core ${cpu}`, cpu });
  });
  // The kernel takes long to make this file, so the others all queue up behind the call.
  work(time - 0.1 - now());
  open("/proc/threads", "read");
  units.post();
  work(200);
  expectEqual("the cores that pinned threads ran on", joinAll(threads), places);
  expectUnits(units, 64);
}

/** Pinning a running thread interrupts its core. Time slices would too, but the checker can end them without limit. */
export function everyOrder(): void {
  expectThat("the kernel uses 2 cores", coreCount() === 2, `it uses ${coreCount()}`);
  const other = spawnAcross("other", gettid);
  try {
    setAffinity(1, other.id);
  } catch (error) {
    if (!(error instanceof SysError && error.code === "ESRCH")) throw error;
  }
  expectEqual("the id that the other thread got", other.join(), other.id);
}
