// The lander's tasks, and what can differ from one mission to the next. Times are in milliseconds.

/** The bus runs at 8 Hz. Cycle n begins at (n - 1) * CYCLE, and bc_dist must finish before the next does. */
export const CYCLE = 125;
/** A little over one cycle, so that a single missed feeding is enough. */
export const WATCHDOG = 140;

/**
 * A task is released at `offset + n * period`, up to `jitter` late, and then needs `load` of the CPU.
 *
 * The three slow tasks drift against the bus cycle and first line up in cycle 10: asi_met at 1135, comms at
 * 1140, bc_dist at 1150, camera at 1160. The gaps are wider than the jitter, so no seed changes that order.
 */
export const TASKS = {
  bc_sched: { priority: 60, period: CYCLE, offset: 0, jitter: 0, load: 3 },
  bc_dist: { priority: 55, period: CYCLE, offset: 25, jitter: 0, load: 7 },
  comms: { priority: 45, period: 285, offset: 285, jitter: 2, load: 75 },
  camera: { priority: 40, period: 580, offset: 580, jitter: 2, load: 60 },
  asi_met: { priority: 35, period: 227, offset: 227, jitter: 2, load: 20 },
};

/** One above the mutex's most urgent user, which is safe even on a kernel where a holder's time slice can end. */
export const CEILING = TASKS.bc_dist.priority + 1;

export type TaskName = keyof typeof TASKS;

export const PROTOCOLS = ["none", "inherit", "ceiling"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export interface Workload {
  readonly cycles: number;
  readonly loads: Readonly<Record<TaskName, number>>;
  /** Fixes the jitter, so that two missions can fly the very same workload. */
  readonly seed: number;
}

/** What the supervisor tells the flight software. */
export interface Plan extends Workload {
  readonly protocol: Protocol;
  /** The machine's time when the mission's clock reads 0. That clock runs on through a reset. */
  readonly epoch: number;
}

/** bc_sched's two verdicts on a cycle, as its log lines end. */
export const ON_TIME = "finished on time";
export const MISSED = "missed its deadline: watchdog not fed";

/** When the first cycle at or after `time` begins. */
export function nextCycleStart(time: number): number {
  return Math.max(0, Math.ceil(time / CYCLE)) * CYCLE;
}

/** From 0 to 1. It depends on nothing else, whereas `Math.random` would depend on which task asked first. */
export function noise(seed: number, time: number): number {
  let bits = Math.imul(seed ^ time, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 32;
}
