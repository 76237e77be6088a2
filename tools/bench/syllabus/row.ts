// One line of the syllabus: a `sojourn check` command, and the verdict that it must reach.
import type { CheckOptions, CheckReport } from "../../host/api.d.ts";

export type Verdict = CheckReport["verdict"];

export interface Row {
  readonly program: string;
  /** The variant, then the program's own options. */
  readonly argv: readonly string[];
  /** A row that is "ok" and does not set `races` must be so with and without `--no-races`. */
  readonly options?: Pick<CheckOptions, "races" | "starvation" | "spurious" | "memory" | "sched" | "cores">;
  /** Any of these will do. */
  readonly verdicts: readonly Verdict[];
  /** The search must end within this many states. About twice what it takes. */
  readonly maxStates: number;
}
