// Threads that take one lock over and over for a set time: what they get done, and what it costs.
import { assert, type Lock, now, work } from "sojourn";
import { runTeam } from "./team.ts";

export interface Scene {
  readonly cores: number;
  readonly threads: number;
  /** The work inside the lock. */
  readonly holdMs: number;
  /** The work between an unlock and the next lock, on average. */
  readonly restMs: number;
  readonly ms: number;
}

export type Outcome = {
  readonly turns_per_s: number;
  /** Jain's index of the threads' turns: 1 if all had as many, and 1 / threads if one had them all. */
  readonly fairness: number;
  /** The most turns that others took while one thread waited. In order of arrival, it is below `threads`. */
  readonly passed: number;
  /** The CPU time that went on anything but work, in percent of all that the cores had. */
  readonly wasted_percent: number;
  readonly bus_per_turn: number;
};

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** From 0 to 1. Equal rests would let threads fall into step, and random ones would differ from lock to lock. */
function scattered(position: number): number {
  return (position * position * GOLDEN_RATIO) % 1;
}

export function contend(lock: Lock, { cores, threads, holdMs, restMs, ms }: Scene): Outcome {
  /** The turn at which each thread asked, or Infinity if it is not waiting. */
  const askedAt = new Array<number>(threads).fill(Infinity);
  const shares = new Array<number>(threads).fill(0);
  const workedMs = new Array<number>(threads).fill(0);
  // The lock under test guards these.
  let turns = 0;
  let passed = 0;
  let isHeld = false;

  const costs = runTeam({ threads, cores, limitMs: ms }, ({ index, start }) => {
    const end = start + ms;
    while (now() < end) {
      askedAt[index] = turns;
      lock.lock();
      assert(!isHeld, "two threads hold the lock");
      passed = Math.max(passed, turns - askedAt[index]);
      askedAt[index] = Infinity;
      if (now() < end) {
        isHeld = true;
        turns++;
        shares[index]++;
        work(holdMs);
        workedMs[index] += holdMs;
        isHeld = false;
      }
      lock.unlock();
      const rest = 2 * restMs * scattered(shares[index] * threads + index);
      work(rest);
      workedMs[index] += rest;
    }
  });

  const wastedMs = workedMs.reduce((left, worked) => left - worked, costs.cpuMs);
  return {
    turns_per_s: (1000 * turns) / ms,
    fairness: turns ** 2 / (threads * shares.reduce((sum, share) => sum + share ** 2, 0)) || 0,
    passed: Math.max(passed, turns - Math.min(...askedAt)),
    wasted_percent: (100 * Math.max(0, wastedMs)) / (cores * costs.ms),
    bus_per_turn: costs.transactions / Math.max(1, turns),
  };
}
