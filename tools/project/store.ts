// Where projects are kept: in a browser's storage, or in the folder of `sojourn web`.
import type { Tree } from "../grade/tree.ts";

/** A write is made only if the file is as the page last saw it. Null stands for no file. */
export interface FileWrite {
  readonly path: string;
  readonly text: string | null;
  readonly expected: string | null;
}

/** `found` is the file as it was before. */
export interface WriteResult {
  readonly found: string | null;
}

/** Its message is a whole sentence, for the user. */
export class StoreError extends Error {}

/** `read` and `write` fail with a `StoreError`. */
export interface Store {
  /** Those to offer. */
  projects(): string[];
  isTaken(project: string): boolean;
  read(project: string): Promise<Tree>;
  write(project: string, write: FileWrite): Promise<WriteResult>;
}
