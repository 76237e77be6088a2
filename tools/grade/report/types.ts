// The report of `lab grade --json`. Every other form is made from it.

export interface TestReport {
  readonly name: string;
  readonly title: string;
  readonly score: number;
  readonly maxScore: number;
  readonly passed: boolean;
  readonly hidden: boolean;
  /** What was expected and what happened. Empty for a test that passed, which has none of the fields below. */
  readonly message: string;
  /** The backtrace, panic, timeline or schedule. */
  readonly details?: string;
  /** How the failing machine was set up, as in "run --cores 1 --seed 7". */
  readonly machine?: string;
  /** Reproduces the failure. */
  readonly command?: string;
}

export interface SubmissionReport {
  readonly dir: string;
  /** Null if the folder is of no known lab. */
  readonly lab: string | null;
  readonly score: number;
  readonly maxScore: number;
  readonly tests: readonly TestReport[];
  /** Why no test was run. */
  readonly error?: string;
  /** Files of the overlay in whose place the shipped ones were used. */
  readonly ignored?: readonly string[];
}

export function hasFullMarks({ score, maxScore, error }: SubmissionReport): boolean {
  return error === undefined && score === maxScore;
}
