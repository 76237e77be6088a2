// What `sojourn check --json` prints.

export interface CheckReport {
  readonly verdict:
    | "ok"
    | "incomplete"
    | "assertion"
    | "exception"
    | "panic"
    | "race"
    | "deadlock"
    | "livelock"
    | "starvation"
    | "inversion"
    | "exit";
  /** One sentence. */
  readonly message: string;
  readonly states: number;
  readonly schedule: readonly { readonly thread: string; readonly file: string; readonly line: number }[];
  /** Every distinct standard output, sorted, if `outputs` was set. */
  readonly outputs?: readonly string[];
  /** All that the command prints without `--json`. */
  readonly text: string;
}
