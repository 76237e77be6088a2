// What a check is asked to do, and what it answers.
import type { CheckReport } from "./report.d.ts";

export interface CheckSettings {
  /** Only the schedules that this policy allows. Without it, any ready thread may take the next step. */
  readonly sched: string | undefined;
  readonly cores: number;
  readonly quantum: number;
  /** Fixes `Math.random`. */
  readonly seed: number;
  readonly memory: "sc" | "tso";
  /** Only for the plain run that a program which reads the clock is also given. */
  readonly clock?: "real" | "ideal";
  readonly inKernel: boolean;
  /** Whether a data race is a bug in itself. */
  readonly races: boolean;
  readonly starvation: boolean;
  /** Whether an unbounded priority inversion is a bug. */
  readonly inversions: boolean;
  readonly spurious: boolean;
  readonly outputs: boolean;
  /** False makes every access and every system call a point at which threads can be switched. */
  readonly reductions: boolean;
  readonly maxStates: number;
}

export const DEFAULT_CHECK: Omit<CheckSettings, "cores" | "quantum" | "seed" | "memory"> = {
  sched: undefined,
  inKernel: false,
  races: true,
  starvation: false,
  inversions: false,
  spurious: false,
  outputs: false,
  reductions: true,
  maxStates: Number.POSITIVE_INFINITY,
};

/** An inversion is a matter of who gets the core, so looking for one needs a policy. */
export function withImplied<Settings extends CheckSettings>(settings: Settings): Settings {
  return settings.inversions && settings.sched === undefined
    ? { ...settings, sched: "fixed", cores: 1 }
    : settings;
}

/** True if the search gives each thread a core of its own, instead of following a policy. */
export function hasOwnCores({ sched, inKernel }: CheckSettings): boolean {
  return sched === undefined && !inKernel;
}

/** The exit status of `check`. */
export function statusFor({ verdict }: CheckReport): number {
  return verdict === "ok" ? 0 : verdict === "incomplete" ? 4 : 1;
}

export type { CheckReport };
export type BugKind = Exclude<CheckReport["verdict"], "ok" | "incomplete">;
export type Finding = Omit<CheckReport, "states" | "outputs">;

/** The search cannot go on, through no bug of the program's. The message completes "The search stopped after N states: ". */
export class SearchStopped extends Error {
  constructor(
    message: string,
    readonly isForMemory = false,
  ) {
    super(message);
  }
}

export interface Progress {
  readonly states: number;
}

/** Send it a reason, as for `SearchStopped`, to stop it early. Throws a `LoadError` on bad flags. */
export type Search<Result = CheckReport> = Generator<Progress, Result, string | undefined>;
