// What a judge says about a test.

/** Fixed, so that a report is the same wherever it is made. */
export const PAGE = { width: 100, colour: false, full: false };

/** Every test is bounded in steps and states. This only ends one that hangs all the same. */
export const BACKSTOP_MS = 10 * 60_000;
export const TOO_LATE = "the emulator gave no answer in the time allowed";

const LONGEST_LINE = 300;
const MOST_LINES = 120;

export interface Finding {
  /** One line: what was expected, and what happened. */
  readonly message: string;
  /** The backtrace, panic, timeline or schedule. */
  readonly details: string;
  /** The command and flags that run the test's program in the same way, as in ["run", "--cores", "1"]. */
  readonly words?: readonly string[];
  /** One line, if the test could not judge the work at all: why not. */
  readonly error?: string;
}

export interface Result {
  /** Null if the test passes. */
  readonly finding: Finding | null;
  /** If the checker ran: whether it searched every state, or stopped at a bound. */
  readonly search?: "complete" | "bounded";
}

/** The result of a test that came to no end, for a cause outside the emulated machine. */
export function unjudged(cause: string): Result {
  return { finding: { message: `expected the test to end, but ${cause}`, details: "", error: cause } };
}

/** A submission's words end up on an instructor's terminal, so they are kept short and free of control characters. */
export function printable(text: string): string {
  const lines = text.split("\n");
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES / 2, lines.length - MOST_LINES, "...");
  return lines.map((line) => line.slice(0, LONGEST_LINE).replace(/\p{Cc}/gu, "?")).join("\n");
}
