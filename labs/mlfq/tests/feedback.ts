// The rules of the queue, as threads feel them. The quantum is 10 ms.

import {
  between,
  computeUntil,
  expectToTake,
  expectWithin,
  joinAll,
  sleepUntil,
  spawnMany,
  times,
} from "sojourn:test";
import { coreCount, now, sleep, spawn, type Thread, work, yieldCpu } from "sojourn";

const BOOST = 500;

/** Threads that only compute. Their priorities must not matter. */
function hogs(count: number, end: number): Thread<number>[] {
  return spawnMany(
    "hog",
    count,
    () => computeUntil(end),
    () => ({ priority: between(32, 63) }),
  );
}

function expectToWakeAt(time: number, who: string): void {
  sleepUntil(time);
  expectWithin(`the time at which ${who} runs again`, now(), time - 0.001, time + 1);
}

export function newcomer(): void {
  const threads = hogs(2 * coreCount(), 400);
  for (const arrival of [between(100, 200), between(250, 350)]) {
    const ms = between(3, 8);
    expectToWakeAt(arrival, "a thread that sleeps among hogs that have sunk");
    expectToTake(`a new job of ${ms} ms`, ms, () =>
      spawn(() => work(ms), { name: "job", priority: 1 }).join(),
    );
  }
  joinAll(threads);
}

/** Wakes every `period` until `end`, does next to nothing, and returns how late it was each time. */
function typeKeys(period: number, end: number): number[] {
  return times(Math.floor(end / period), (index) => {
    const due = (index + 1) * period;
    sleepUntil(due);
    return now() - due;
  });
}

export function interactive(): void {
  const threads = hogs(2, 3 * BOOST);
  const delays = typeKeys(between(17, 29), 3 * BOOST);
  const prompt = (100 * delays.filter((ms) => ms < 1).length) / delays.length;
  expectWithin("the percentage of wake-ups that get the core within 1 ms", prompt, 80, 100);
  joinAll(threads);
}

export function equals(): void {
  const span = 4 * BOOST;
  const threads = hogs(3, span);
  typeKeys(between(5, 8), span);
  for (const used of joinAll(threads))
    expectWithin(
      `the CPU time of one of three hogs in ${span} ms, with frequent preemption,`,
      used,
      span / 4,
      span / 2,
    );
}

function expectNoGain(trick: string, pause: () => void): void {
  const span = 2 * BOOST;
  const [hog] = hogs(1, span);
  const used = spawn(() => computeUntil(span, between(6, 9), pause), { name: "gamer" }).join();
  expectWithin(
    `the CPU time, out of ${span} ms, of a thread that ${trick} before each slice ends`,
    used,
    50,
    0.6 * span,
  );
  hog.join();
}

export function gamingBySleep(): void {
  expectNoGain("sleeps briefly", () => sleep(0.05));
}

export function gamingByYield(): void {
  expectNoGain("yields", yieldCpu);
}

/** Short jobs follow each other with no gap, and none of them ever uses up a slice. */
export function starvation(): void {
  const end = 4 * BOOST;
  const job = (): void => {
    if (now() < end) spawn(job, { name: "job" });
    work(between(4, 8));
  };
  const starve = (): void => {
    work(40);
    spawn(job, { name: "job" });
    let used = 0;
    for (let last = now(); last < end; last = now()) {
      work(1);
      used++;
      expectWithin(
        "the milliseconds for which a long job is kept off the core",
        now() - last - 1,
        -1,
        BOOST + 60,
      );
    }
    expectWithin(
      `what the long job gets in ${end} ms of short ones, with a boost every ${BOOST},`,
      used,
      15,
      120,
    );
  };
  spawn(starve, { name: "long job" }).join();
}

export function reformed(): void {
  const threads = hogs(2, 2 * BOOST);
  computeUntil(between(200, 300));
  const due = BOOST + between(150, 350);
  expectToWakeAt(due, "a thread that sank, and then slept through the boost,");
  expectToTake("the 5 ms of work that follow", 5, () => work(5));
  joinAll(threads);
}
