// What a check is asked to do, and what it answers.

export interface CheckSettings {
  /** Only the schedules that this policy allows. Without it, any ready thread may take the next step. */
  readonly sched: string | undefined;
  readonly cores: number;
  readonly quantum: number;
  /** Fixes `Math.random`. */
  readonly seed: number;
  readonly memory: "sc" | "tso";
  readonly inKernel: boolean;
  /** Whether a data race is a bug in itself. */
  readonly races: boolean;
  readonly starvation: boolean;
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
  spurious: false,
  outputs: false,
  reductions: true,
  maxStates: Number.POSITIVE_INFINITY,
};

/** True if the search gives each thread a core of its own, instead of following a policy. */
export function hasOwnCores({ sched, inKernel }: CheckSettings): boolean {
  return sched === undefined && !inKernel;
}

export type BugKind = "assertion" | "exception" | "panic" | "race" | "deadlock" | "livelock" | "starvation";

export interface CheckReport {
  readonly verdict: "ok" | "incomplete" | BugKind;
  /** One sentence. */
  readonly message: string;
  readonly states: number;
  readonly schedule: readonly { readonly thread: string; readonly file: string; readonly line: number }[];
  /** Every distinct standard output, sorted, if they were asked for. */
  readonly outputs?: readonly string[];
  /** All that the command prints. */
  readonly text: string;
}

export type Finding = Omit<CheckReport, "states" | "outputs">;

/** The search cannot go on, through no bug of the program's. The message completes "The search stopped after N states: ". */
export class SearchStopped extends Error {}
