// Writes a demo's files into the user's own folder.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { demoFiles, SUPPORT } from "../project/demos.ts";
import { readText, statusOf } from "./files.ts";
import { hostFolder } from "./folders.ts";

export interface Copy {
  /** The file to run. */
  readonly main: string;
  readonly written: readonly string[];
  /** Support files that were there already, with another text. */
  readonly kept: readonly string[];
}

/** Never overwrites a file. Throws a `LoadError`, before it writes any, if one of the demo's own is in the way. */
export function copyDemo(root: string, name: string, folder: string): Copy {
  const files = demoFiles(hostFolder(root, true), name);
  const paths = [...files.keys()];
  const missing = paths.filter((path) => !existsSync(join(folder, path)));
  const kept = paths.filter(
    (path) => !missing.includes(path) && readText(join(folder, path)) !== files.get(path),
  );
  const isFile = (path: string): boolean => statusOf(join(folder, path))?.isDirectory() === false;
  const obstacle =
    kept.find((path) => !path.startsWith(`${SUPPORT}/`)) ??
    paths.map((path) => posix.dirname(path).split("/")[0]).find(isFile);
  if (obstacle !== undefined)
    throw new LoadError(
      `${obstacle} is already here, and differs. Nothing was changed: rename it, or use another folder`,
    );
  for (const path of missing) {
    try {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), files.get(path) ?? "", { flag: "wx" });
    } catch (error) {
      throw new LoadError(`cannot write ${path} in this folder (${(error as NodeJS.ErrnoException).code})`);
    }
  }
  return { main: paths[0], written: missing, kept };
}
