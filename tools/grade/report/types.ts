// The report of `lab grade --json`. Every other form is made from it.

export interface TestReport {
  readonly name: string;
  readonly title: string;
  readonly score: number;
  readonly maxScore: number;
  readonly passed: boolean;
  readonly hidden: boolean;
  /** If the checker ran: whether it searched every state, or stopped at a bound, beyond which a bug may lie. */
  readonly search?: "complete" | "bounded";
  /** What was expected and what happened. Empty for a test that passed, which has none of the fields below. */
  readonly message: string;
  /** The backtrace, panic, timeline or schedule. */
  readonly details?: string;
  /** How the failing machine was set up, as in "run --cores 1 --seed 7". */
  readonly machine?: string;
  /** Reproduces the failure. */
  readonly command?: string;
  /** Why the test could not judge the work, which then has not earned its zero. */
  readonly error?: string;
}

export interface SubmissionReport {
  readonly dir: string;
  /** Null if the folder is of no known lab. */
  readonly lab: string | null;
  readonly score: number;
  readonly maxScore: number;
  readonly tests: readonly TestReport[];
  /** Why no test could judge it. */
  readonly error?: string;
  /** The first few, if it lacks full marks. They cost no points. */
  readonly typeErrors?: readonly string[];
  /** Says which tests were used, if the folder carries a copy of its lab. */
  readonly note?: string;
  /** Files of the overlay in whose place the shipped ones were used. */
  readonly ignored?: readonly string[];
}

export function hasFullMarks({ score, maxScore, error }: SubmissionReport): boolean {
  return error === undefined && score === maxScore;
}
