// Timed waits, which share the queue with sleeps but can end early.

import {
  between,
  expectEqual,
  expectThat,
  expectToTake,
  expectWithin,
  joinAll,
  rising,
  settle,
  shuffled,
  spawnMany,
  watch,
} from "sojourn:test";
import {
  Cond,
  Mutex,
  now,
  open,
  Semaphore,
  sleep,
  spawn,
  spawnProcess,
  waitProcess,
  writeFile,
} from "sojourn";

function expectTimeOut(what: string, ms: number, wait: (ms: number) => boolean): void {
  expectEqual(
    `the result of ${what}`,
    expectToTake(`${what}(${ms})`, ms, () => wait(ms)),
    false,
  );
}

export function timeOuts(): void {
  const [mutex, cond, semaphore] = [new Mutex(), new Cond(), new Semaphore(0)];
  expectTimeOut("a semaphore's timedWait", between(2, 30), (ms) => semaphore.timedWait(ms));
  mutex.lock();
  expectTimeOut("a condition's timedWait", between(2, 30), (ms) => cond.timedWait(mutex, ms));
  spawn(() => expectTimeOut("timedLock", between(2, 30), (ms) => mutex.timedLock(ms))).join();
  mutex.unlock();
}

export function wokenEarly(): void {
  const limits = rising(5, 10, 25).map((ms) => 2 * ms);
  const gates = limits.map(() => new Semaphore(0));
  const early = [0, between(2, 4)];
  const waiters = spawnMany("waiter", limits.length, (index) => {
    if (!early.includes(index))
      return expectTimeOut("timedWait", limits[index], (ms) => gates[index].timedWait(ms));
    expectEqual("the result of a timedWait that gets its post", gates[index].timedWait(limits[index]), true);
    expectTimeOut("a second, longer timedWait", 60, (ms) => gates[index].timedWait(ms));
  });
  settle();
  for (const index of shuffled(early)) gates[index].post();
  joinAll(waiters);
}

export function killed(): void {
  const [first, second] = rising(2, 5, 30);
  const victim = watch("victim", () => sleep(first));
  const other = spawn(() => expectToTake(`sleep(${second + 2})`, second + 2, () => sleep(second + 2)), {
    name: "other",
  });
  settle();
  victim.kill();
  other.join();
  expectThat("a killed sleeper never wakes", !victim.done(), "it did");
  expectTimeOut("timedWait", first, (ms) => new Semaphore(0).timedWait(ms));
}

/** The kernel ends a process that waits on its own pipe, but only once no time-out is pending. */
export function stall(): void {
  const ms = between(10, 40);
  writeFile("/tmp/stuck.ts", 'import { pipe, read } from "sojourn"; read(pipe()[0]);');
  const child = spawnProcess("/tmp/stuck.ts", [], { stderr: open("/dev/null", "write") });
  const gate = new Semaphore(0);
  const cancelled = spawn(() => gate.timedWait(10 * ms), { name: "cancelled" });
  const [victim, endless] = [20 * ms, Infinity].map((length) =>
    spawn(() => sleep(length), { name: `sleep(${length})` }),
  );
  spawn(() => sleep(ms), { name: "sleeper" });
  settle();
  victim.kill();
  gate.post();
  cancelled.join();
  expectEqual("how a child that can never run again ends", waitProcess(child).reason, "deadlock");
  expectWithin("the time at which that is found", now(), ms, ms + 5);
  endless.kill();
}

export function photoFinish(): void {
  const gate = new Semaphore(0);
  const waiters = spawnMany("waiter", 2, () => gate.timedWait(5));
  gate.post();
  const takers = joinAll(waiters).filter((got) => got).length;
  expectEqual("the units that were taken or are left, after one post", takers + Number(gate.tryWait()), 1);
}
