// Folders of text files, held in memory. Starters are made, and submissions graded, without touching a disk.
import { existsSync, mkdirSync, readdirSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { isInside, readText } from "../platform/files.ts";

const MOST_ENTRIES = 2000;
const MOST_BYTES = 8 * 2 ** 20;

/** Texts by path, with `/` between the parts. */
export type Tree = ReadonlyMap<string, string>;

/**
 * The source files in some `folders` of `base`, which may be a student's. A link that leads out of `base` counts
 * as no file at all, and a tree that is too large is refused before it is read.
 */
export function readSources(base: string, folders: readonly string[]): Tree {
  const top = realpathSync(base);
  const tree = new Map<string, string>();
  let [entries, bytes] = [0, 0];
  const visit = (path: string, ancestors: readonly string[]): void => {
    const real = resolved(join(top, path));
    if (real === undefined || !isInside(top, real) || ancestors.includes(real)) return;
    if (++entries > MOST_ENTRIES) throw new LoadError(`${base} has more than ${MOST_ENTRIES} files`);
    const status = statSync(real);
    if (status.isDirectory()) {
      const names = readdirSync(real).filter((name) => !name.startsWith(".") && name !== "node_modules");
      for (const name of names.sort()) visit(`${path}/${name}`, [...ancestors, real]);
    } else if (/\.m?[jt]s$/.test(path)) {
      bytes += status.size;
      if (bytes > MOST_BYTES)
        throw new LoadError(`${base} has more than ${MOST_BYTES / 2 ** 20} MiB of source`);
      const text = readText(real);
      if (text !== undefined) tree.set(path, text);
    }
  };
  for (const folder of folders) visit(folder, [top]);
  return tree;
}

/** The guest code that tests are run with, by its paths from `root`. */
export function readShipped(root: string): Tree {
  return readSources(root, ["base", "userland", "labs/kit.ts"]);
}

function resolved(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

export function moved<Content>(files: Iterable<[string, Content]>, folder: string): [string, Content][] {
  return [...files].map(([path, content]) => [`${folder}/${path}`, content]);
}

/** Node's own recursive `mkdirSync` never returns where a file system answers "no such file", as /proc does. */
function makeFolder(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  mkdirSync(path);
}

/** Refuses a folder that holds anything but a repository's own data, so that no work is ever overwritten. */
export function writeNewFolder(folder: string, files: Iterable<[string, string | Uint8Array]>): void {
  const status = statSync(folder, { throwIfNoEntry: false });
  if (status && !(status.isDirectory() && readdirSync(folder).every((name) => name === ".git")))
    throw new LoadError(
      `${folder} already exists and is not an empty folder. Nothing was changed: name a new one`,
    );
  for (const [path, content] of files) {
    makeFolder(dirname(resolve(folder, path)));
    writeFileSync(join(folder, path), content, { flag: "wx" });
  }
}
