// What inheritance is for: a bound on how long an urgent thread waits.

import {
  between,
  expectEqual,
  expectThat,
  expectWithin,
  joinAll,
  sleepUntil,
  spawnMany,
  times,
} from "sojourn:test";
import { coreCount, getPriority, gettid, Mutex, now, setPriority, spawn, work } from "sojourn";

const CYCLE = 125;

function hold(mutex: Mutex, ms: number): void {
  mutex.lock();
  work(ms);
  mutex.unlock();
}

/** The lander's tasks, lined up in every cycle as they were in the one that reset it. Each core has two of medium priority. */
export function pathfinder(): void {
  setPriority(60);
  const bus = new Mutex({ name: "bus", protocol: "inherit" });
  const weatherLoad = between(15, 25);
  const everyCycle = (offset: number, job: () => void): unknown =>
    times(2, (cycle) => {
      sleepUntil(cycle * CYCLE + offset);
      job();
    });
  const distribute = (): void => {
    const due = Math.floor(now() / CYCLE) * CYCLE + 15;
    hold(bus, 7);
    expectWithin("the milliseconds that bc_dist needs for its 7 ms of work", now() - due, 7, 7 + weatherLoad);
  };
  joinAll([
    spawn(() => everyCycle(5, () => hold(bus, weatherLoad)), { name: "asi_met", priority: 35, cpu: 0 }),
    ...spawnMany(
      "comms",
      coreCount(),
      () => everyCycle(10, () => work(between(60, 75))),
      (cpu) => ({ priority: 45, cpu }),
    ),
    ...spawnMany(
      "camera",
      coreCount(),
      () => everyCycle(12, () => work(5)),
      (cpu) => ({ priority: 40, cpu }),
    ),
    spawn(() => everyCycle(15, distribute), { name: "bc_dist", priority: 55, cpu: coreCount() - 1 }),
  ]);
}

/** The time-out can come at any moment: before the unlock, after it, or between it and the heir's waking. */
export function everySchedule(): void {
  const mutex = new Mutex({ name: "mutex", protocol: "inherit" });
  const owner = gettid();
  const wait = (ms: number): void => {
    if (mutex.timedLock(ms)) mutex.unlock();
    else
      expectThat(
        "a waiter that times out takes its priority back",
        getPriority(owner) !== 35,
        "the owner still has its 35",
      );
  };
  mutex.lock();
  const waiters = [
    spawn(() => wait(5), { name: "hasty", priority: 35 }),
    spawn(() => wait(Infinity), { name: "patient", priority: 40 }),
  ];
  mutex.unlock();
  expectEqual("the owner's priority after its unlock", getPriority(), 31);
  joinAll(waiters);
}
