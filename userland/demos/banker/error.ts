// How the reader of a table says what is wrong with it.

export class TableError extends Error {
  constructor(
    /** Null if no one line is at fault. */
    readonly line: number | null,
    message: string,
  ) {
    super(message);
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
