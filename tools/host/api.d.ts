// The "sojourn/host" module: `sojourn run --json` and `sojourn check --json` as functions, for tests and graders.
// Options have the names and the defaults of the flags. Both functions throw an Error, with the message that the
// command would print, if an option is wrong or the program does not compile.
import type { CheckReport } from "../check/report.d.ts";
import type { RunReport } from "../system/report.d.ts";

export type { CheckReport, RunReport };

export interface MachineOptions {
  /** The program's arguments. */
  readonly argv?: readonly string[];
  /** All of standard input. Default: none. */
  readonly input?: string;
  /** The folder that paths start from, and that is mounted at /host. Default: the current one. */
  readonly directory?: string;
  readonly cores?: number;
  readonly seed?: number;
  readonly sched?: string;
  readonly quantum?: number;
  readonly memory?: "sc" | "tso";
  readonly clock?: "real" | "ideal";
  /** The folder of another kernel. */
  readonly kernel?: string;
  /** A folder whose files stand in for those of userland/, or add to them. */
  readonly overlay?: string;
}

export interface RunOptions extends MachineOptions {
  /** In virtual milliseconds. */
  readonly maxTime?: number;
}

export interface CheckOptions extends MachineOptions {
  readonly inKernel?: boolean;
  /** False is `--no-races`. */
  readonly races?: boolean;
  readonly starvation?: boolean;
  readonly inversions?: boolean;
  readonly spurious?: boolean;
  readonly outputs?: boolean;
  /** False is `--no-reductions`. */
  readonly reductions?: boolean;
  readonly maxStates?: number;
  /** In seconds. */
  readonly timeout?: number;
  readonly full?: boolean;
}

/** `program` is a .ts or .js file, or the name of a built-in program. */
export function run(program: string | URL, options?: RunOptions): RunReport;
export function check(program: string | URL, options?: CheckOptions): CheckReport;
