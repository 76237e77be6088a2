// Finds an instructor's examples on the host. All of them will be public, so nothing comes along that they do not need.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { MANIFEST } from "../grade/lab.ts";
import { LAB_FILE } from "../grade/record.ts";
import { LoadError } from "../loader/errors.ts";
import { statusOf } from "../platform/files.ts";
import { hostFolder } from "../platform/folders.ts";
import { createSystem } from "../platform/installation.ts";
import { readProject } from "../project/archive.ts";
import { DEFAULT_FLAGS } from "../project/flags.ts";
import { isProgram, neededBy, objectionToPath } from "../project/paths.ts";
import { jobFor } from "../project/sources.ts";
import { type Example, guestCode } from "./parts.ts";

/** A lab's own folder may hold hidden tests and a solution, and a working folder is a solution. */
function refuseLabFile(path: string): void {
  for (let folder = dirname(realpathSync(path)); folder !== dirname(folder); folder = dirname(folder)) {
    if ([MANIFEST, LAB_FILE].some((name) => existsSync(join(folder, name))))
      throw new LoadError(
        `--example: ${path} is part of the lab in ${folder}, so it may be private. To publish it, copy it out of there`,
      );
  }
}

/** `path` is a program, or a folder whose programs are each an example. Throws a `LoadError`. */
export function examplesAt(path: string): Example[] {
  const status = statusOf(path);
  if (status === undefined) throw new LoadError(`--example: ${path}: there is no such file or folder`);
  const home = status.isDirectory() ? path : dirname(path);
  const { files } = readProject(hostFolder(home));
  const programs = status.isDirectory()
    ? [...files.keys()].filter((name) => !name.includes("/") && isProgram(files, name))
    : [basename(path)];
  if (programs.length === 0) throw new LoadError(`--example: ${path} has no .ts, .js or .csv file`);
  return programs.map((program) => {
    if (!files.has(program))
      throw new LoadError(
        `--example: ${path}: ${objectionToPath(program) ?? "it is too large, or is a link that leads out of its folder"}`,
      );
    const example = { program, files: neededBy(files, program) };
    for (const name of example.files.keys()) refuseLabFile(join(home, name));
    // A student should not be the first to learn that it does not compile, or imports from outside its folder.
    createSystem().load(jobFor(guestCode(), { ...example, flags: DEFAULT_FLAGS }));
    return example;
  });
}
