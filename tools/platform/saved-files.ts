// Saved runs and figures on the host's disk.
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { LoadError } from "../loader/errors.ts";
import { markedEncoding } from "../loader/text.ts";
import { parseSavedRun, type SavedRun } from "../saved/format.ts";

const LARGEST_FILE = 400 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ERR_ENCODING_INVALID_ENCODED_DATA: "it is neither UTF-8 nor UTF-16, so it is no saved run, or is damaged",
  ENOSPC: "the disk is full",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Throws a `LoadError`. */
export function readSavedRun(path: string): SavedRun {
  let text: string;
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new Error("it is not a file");
    if (status.size > LARGEST_FILE) throw new Error("it is larger than any saved run");
    const bytes = readFileSync(path);
    text = new TextDecoder(markedEncoding(bytes), { fatal: true }).decode(bytes);
  } catch (error) {
    throw new LoadError(`${path} cannot be read: ${causeOf(error)}`);
  }
  return parseSavedRun(text, path);
}

/** A file that `flag` names. It is written whole or not at all. Both steps throw a `LoadError` if it cannot be. */
export class OutputFile {
  private readonly draft: string;

  /** Tries the place out at once, so that a long run is not lost to a slip in its name. */
  constructor(
    private readonly flag: string,
    readonly path: string,
  ) {
    this.draft = `${path}.${process.pid}.draft`;
    this.attempt(() => {
      if (/\.m?[jt]s$/i.test(path)) throw new Error("that is a name for a program");
      if (path === "" || statSync(path, { throwIfNoEntry: false })?.isFile() === false)
        throw new Error("it is not a file");
      writeFileSync(this.draft, "");
    });
  }

  write(text: string): void {
    this.attempt(() => {
      const descriptor = openSync(this.draft, "w");
      try {
        writeFileSync(descriptor, text);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(this.draft, this.path);
    });
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new LoadError(`${this.flag}: ${this.path} cannot be written: ${causeOf(error)}`);
    } finally {
      if (existsSync(this.draft)) rmSync(this.draft);
    }
  }
}
