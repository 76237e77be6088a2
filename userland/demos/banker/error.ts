// How the reader of a table says what is wrong with it.

export { counted } from "../../../base/text/layout.ts";

export class TableError extends Error {
  constructor(
    /** Null if no one line is at fault. */
    readonly line: number | null,
    message: string,
  ) {
    super(message);
  }
}
