// The host's folders, for the grader: reading one that may be a student's, writing a new one, and finding several.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { Folder } from "../grade/tree.ts";
import { LoadError } from "../loader/errors.ts";
import { isInside, statusOf } from "./files.ts";

/** The words for an error that is the user's to mend: a `LoadError`, or a file that cannot be had. Throws any other. */
export function explanationOf(error: unknown): string {
  if (error instanceof LoadError) return error.message;
  if (!(error instanceof Error && "syscall" in error)) throw error;
  const { path, message } = error as NodeJS.ErrnoException;
  return `${path ?? "sojourn"}: ${message.replace(/^\w+: |, \w+( '.*)?$/g, "")}`;
}

function resolved(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** A device, a pipe or a circular link counts as no file. So does a link out of `base`, unless that is trusted. */
export function hostFolder(base: string, isTrusted = false): Folder {
  const top = resolved(base);
  const locate = (path: string): string | undefined => {
    const real = top && resolved(join(top, path));
    return top && real && (isTrusted || isInside(top, real)) ? real : undefined;
  };
  const isOwnAncestor = (path: string, real: string): boolean =>
    path !== "" &&
    path.split("/").some((_, count, parts) => locate(parts.slice(0, count).join("/")) === real);
  return {
    name: (path) => (path === "" ? base : join(base, path)),
    list(path: string): string[] | undefined {
      const real = locate(path);
      return real && statusOf(real)?.isDirectory() && !isOwnAncestor(path, real)
        ? readdirSync(real).sort()
        : undefined;
    },
    size(path: string): number | undefined {
      const status = statusOf(locate(path) ?? "");
      return status?.isFile() ? status.size : undefined;
    },
    read: (path) => readFileSync(join(base, path)),
  };
}

/** Node's own recursive `mkdirSync` never returns where a file system answers "no such file", as /proc does. */
export function makeFolder(path: string): void {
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

/** The paths that `*` and `?` stand for, since the shells of Windows leave that to the program. With none, `pattern`. */
export function expandWildcards(pattern: string): string[] {
  if (!/[*?]/.test(pattern) || existsSync(pattern)) return [pattern];
  let paths = [""];
  for (const [, part, slash] of pattern.matchAll(sep === "/" ? /([^/]*)(\/|$)/g : /([^/\\]*)([/\\]|$)/g)) {
    const shape = part
      .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
      .replaceAll("?", ".")
      .replace(/\*+/g, ".*");
    const matcher = new RegExp(
      `^${part.startsWith(".") ? "" : "(?!\\.)"}${shape}$`,
      sep === "/" ? "su" : "sui",
    );
    const namesIn = (path: string): string[] =>
      (hostFolder(path || ".").list("") ?? []).filter((name) => matcher.test(name));
    paths = paths.flatMap((path) =>
      (/[*?]/.test(part) ? namesIn(path) : [part]).map((name) => path + name + slash),
    );
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}
