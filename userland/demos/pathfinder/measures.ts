// Measures a mission from its timeline.
import { type Interval, type Timeline, timeWithin } from "../../../base/timeline/timeline.ts";
import { CYCLE, MISSED, TASKS } from "./plan.ts";

/** Less than this is the cost of switching threads. */
export const LEAST_DELAY_MS = 0.5;

export interface Blocking {
  /** The cycle in which the wait began. */
  readonly cycle: number;
  readonly ms: number;
  /** How long each less urgent task ran meanwhile, the longest first. */
  readonly behind: readonly { name: string; ms: number }[];
}

export interface Measures {
  readonly worst: Blocking | null;
  readonly missedDeadlines: number;
  readonly resets: number;
  /** The first cycle that failed, or else the one with the worst blocking. */
  readonly criticalCycle: number;
}

export function cycleAt(time: number): number {
  return Math.max(0, Math.floor(time / CYCLE)) + 1;
}

/** A cycle, and enough after it to show a reset. */
export function windowAround(cycle: number): Interval {
  return { from: (cycle - 1) * CYCLE, to: cycle * CYCLE + CYCLE / 5 };
}

/** The stretches in which bc_dist had work to do. */
function busyStretches({ threads }: Timeline): Interval[] {
  const stretches: { from: number; to: number }[] = [];
  for (const { spans } of threads.filter(({ name }) => name === "bc_dist")) {
    for (const { from, to, state } of spans) {
      if (state === "asleep") continue;
      const last = stretches.at(-1);
      if (last?.to === from) last.to = to;
      else stretches.push({ from, to });
    }
  }
  return stretches;
}

/**
 * Blocking is the time that less urgent tasks run while bc_dist has work to do. Time spent in `lock` would
 * not do: under a ceiling, bc_dist waits for the CPU instead.
 */
function worstBlocking(timeline: Timeline): Blocking | null {
  const rivals = timeline.threads
    .filter(({ priority }) => priority < TASKS.bc_dist.priority)
    .map(({ name, spans }) => ({ name, runs: spans.filter(({ state }) => state === "running") }));
  let worst: Blocking | null = null;
  for (const stretch of busyStretches(timeline)) {
    const behind = rivals
      .map(({ name, runs }) => ({ name, ms: timeWithin(runs, stretch) }))
      .filter(({ ms }) => ms >= LEAST_DELAY_MS)
      .sort((one, other) => other.ms - one.ms);
    const ms = behind.reduce((total, rival) => total + rival.ms, 0);
    if (ms > (worst?.ms ?? 0)) worst = { cycle: cycleAt(stretch.from), ms, behind };
  }
  return worst;
}

export function measure(timeline: Timeline): Measures {
  const { marks, resets } = timeline;
  const worst = worstBlocking(timeline);
  return {
    worst,
    missedDeadlines: marks.filter(({ text }) => text.endsWith(MISSED)).length,
    resets: resets.length,
    // The watchdog fires early in the cycle after the one that failed.
    criticalCycle: resets.length > 0 ? Math.max(1, cycleAt(resets[0]) - 1) : (worst?.cycle ?? 1),
  };
}
