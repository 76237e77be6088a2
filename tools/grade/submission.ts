// Reads a folder that is to be graded. Nothing in it is trusted: it may name its lab, but cannot supply one.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { isInside } from "../platform/files.ts";
import { LAB_FILE, readLabRecord } from "../platform/lab-folder.ts";
import type { Lab } from "./lab.ts";
import { readSources, type Tree } from "./tree.ts";

export type Submission =
  | { readonly dir: string; readonly lab: Lab; readonly work: Tree }
  | { readonly dir: string; readonly lab: Lab | undefined; readonly error: string };

/** The words for an error that is the user's to mend: a `LoadError`, or a file that cannot be had. Throws any other. */
export function explanationOf(error: unknown): string {
  if (error instanceof LoadError) return error.message;
  if (!(error instanceof Error && "syscall" in error)) throw error;
  const { path, message } = error as NodeJS.ErrnoException;
  return `${path ?? "sojourn"}: ${message.replace(/^\w+: |, \w+( '.*)?$/g, "")}`;
}

function labOf(dir: string, installed: readonly Lab[], required: Lab | undefined): Lab {
  if (!existsSync(dir)) throw new LoadError(`${dir}: there is no such folder`);
  const record = join(dir, LAB_FILE);
  if (existsSync(record) && !isInside(realpathSync(dir), realpathSync(record)))
    throw new LoadError(`${record} is a link that leads out of the folder`);
  const { lab: name } = readLabRecord(dir);
  if (required && required.name !== name)
    throw new LoadError(`${dir} is a folder of the lab "${name}", not of "${required.name}"`);
  const lab = required ?? installed.find((candidate) => candidate.name === name);
  if (lab) return lab;
  throw new LoadError(
    `${dir} is a folder of the lab "${name}", which is not installed. Give the lab's own folder with --lab`,
  );
}

/** With `required`, a folder of any other lab is an error. */
export function readSubmission(
  dir: string,
  installed: readonly Lab[],
  required: Lab | undefined,
): Submission {
  let lab = required;
  try {
    lab = labOf(dir, installed, required);
    return { dir, lab, work: readSources(dir, ["kernel", "userland"]) };
  } catch (error) {
    return { dir, lab, error: explanationOf(error) };
  }
}
