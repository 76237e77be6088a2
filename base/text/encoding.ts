// Notices code that was saved in an encoding which nothing in it announces. Guessing would misread it silently.

export interface Misreading {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly cause: string;
}

const NO_MARK = "this is not text, or is UTF-16 without a byte-order mark. Save it as UTF-8";
const CODE_PAGE =
  "a character here is not UTF-8, so the file is probably in a legacy code page. Save it as UTF-8";

export function splitLines(text: string): string[] {
  return text.replaceAll("\r\n", "\n").replaceAll("\r", "\n").split("\n");
}

/** Decoding leaves a NUL beside each ASCII character of unmarked UTF-16, and U+FFFD for a byte that it cannot read. */
export function findMisreading(text: string): Misreading | null {
  const hasNul = text.includes("\0");
  const offset = text.indexOf(hasNul ? "\0" : "\ufffd");
  if (offset < 0) return null;
  const lines = splitLines(text.slice(0, offset + 1));
  return { line: lines.length, column: lines[lines.length - 1].length, cause: hasNul ? NO_MARK : CODE_PAGE };
}
