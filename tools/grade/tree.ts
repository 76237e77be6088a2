// Source files in memory, and the folders that they are read from: one on a disk, or one inside a zip.
import { LoadError } from "../loader/errors.ts";
import { decodeText, markedEncoding } from "../loader/text.ts";

const MOST_ENTRIES = 2000;
const MOST_BYTES = 8 * 2 ** 20;

/** Texts by path, with `/` between the parts. */
export type Tree = ReadonlyMap<string, string>;

/** Its paths have `/` between the parts, and "" is the folder itself. */
export interface Folder {
  /** How messages name a path. */
  name(path: string): string;
  /** The sorted names in a folder. Undefined for anything else. */
  list(path: string): string[] | undefined;
  /** The bytes in a file. Undefined for anything else. */
  size(path: string): number | undefined;
  read(path: string): Uint8Array;
}

export function pathIn(folder: string, name: string): string {
  return folder === "" || name === "" ? folder + name : `${folder}/${name}`;
}

export function subfolder(folder: Folder, base: string): Folder {
  return {
    name: (path) => folder.name(pathIn(base, path)),
    list: (path) => folder.list(pathIn(base, path)),
    size: (path) => folder.size(pathIn(base, path)),
    read: (path) => folder.read(pathIn(base, path)),
  };
}

/** Files in memory, as a folder that messages call `name`. */
export function memoryFolder(files: ReadonlyMap<string, string | Uint8Array>, name = ""): Folder {
  const read = (path: string): Uint8Array => {
    const content = files.get(path) ?? "";
    return typeof content === "string" ? new TextEncoder().encode(content) : content;
  };
  return {
    name: (path) => pathIn(name, path),
    list(path: string): string[] | undefined {
      const prefix = path === "" ? "" : `${path}/`;
      const inside = [...files.keys()].filter((file) => file.startsWith(prefix));
      const names = new Set(inside.map((file) => file.slice(prefix.length).split("/")[0]));
      return names.size > 0 || path === "" ? [...names].sort() : undefined;
    },
    size: (path) => (files.has(path) ? read(path).length : undefined),
    read,
  };
}

/** The names in a folder, less those that editors, package managers and archivers leave there. */
export function visibleNames(folder: Folder, path: string): string[] {
  return (folder.list(path) ?? []).filter((name) => !/^(\.|node_modules$|__MACOSX$)/.test(name));
}

export function isSource(path: string): boolean {
  return /\.m?[jt]s$/i.test(path);
}

/**
 * Text that is neither UTF-8 nor marked UTF-16 is taken as Latin-1. That may misspell a name in a comment, which
 * is no reason to withhold a grade. Nor is the U+FFFD that an editor has put in the place of such a letter.
 */
export function textOf(bytes: Uint8Array): string {
  let text = decodeText(bytes);
  if (text.includes("\ufffd") && markedEncoding(bytes) === undefined) {
    try {
      new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    }
  }
  return text.replace(/\r\n?/g, "\n").replaceAll("\ufffd", "?");
}

/** Undefined if there is no such file. */
export function readText(folder: Folder, path: string): string | undefined {
  const size = folder.size(path);
  if (size === undefined) return undefined;
  if (size > MOST_BYTES)
    throw new LoadError(`${folder.name(path)} is larger than ${MOST_BYTES / 2 ** 20} MiB`);
  return textOf(folder.read(path));
}

/** The source files at or below `paths`. The folder may be a student's, so one that is too large is refused. */
export function readSources(folder: Folder, paths: readonly string[]): Tree {
  const tree = new Map<string, string>();
  let [entries, bytes] = [0, 0];
  const visit = (path: string): void => {
    if (++entries > MOST_ENTRIES)
      throw new LoadError(`${folder.name("")} has more than ${MOST_ENTRIES} files`);
    const size = folder.size(path);
    if (size === undefined) for (const name of visibleNames(folder, path)) visit(pathIn(path, name));
    else if (isSource(path)) {
      bytes += size;
      if (bytes > MOST_BYTES)
        throw new LoadError(`${folder.name("")} has more than ${MOST_BYTES / 2 ** 20} MiB of source`);
      tree.set(path, textOf(folder.read(path)));
    }
  };
  for (const path of paths) visit(path);
  return tree;
}

export function moved<Content>(files: Iterable<[string, Content]>, folder: string): [string, Content][] {
  return [...files].map(([path, content]) => [`${folder}/${path}`, content]);
}

/** The files that lie below one of `folders`. */
export function below(tree: Tree, ...folders: string[]): Tree {
  return new Map([...tree].filter(([path]) => folders.some((folder) => path.startsWith(`${folder}/`))));
}

export function isSameTree(one: Tree, other: Tree): boolean {
  return one.size === other.size && [...one].every(([path, text]) => other.get(path) === text);
}

export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
