// The paths of a project's files. A project is a folder of text files, such as `lab start` or `copy` makes.
import * as v from "valibot";
import { LAB_FILE } from "../grade/record.ts";
import { isSource, type Tree } from "../grade/tree.ts";
import { candidatesFor } from "../loader/volume.ts";

export const KERNEL = "kernel/";
export const OVERLAY = "userland/";
/** A project that has this file has a kernel of its own. */
export const KERNEL_MAIN = `${KERNEL}main.ts`;
export const LARGEST_FILE = 2 ** 20;
export const MOST_FILES = 2000;
/** In characters, for all files together. */
export const LARGEST_PROJECT = 8 * 2 ** 20;

const LONGEST_PATH = 200;
const DATA_FILE = /\.(csv|txt|md)$/i;
const RELATIVE_IMPORT = /\b(?:from|import)\s*(["'])(\.\.?\/[^"'\n]*)\1/g;

/** A name must also suit Windows, and a folder that a tool would hide or run code from is not the page's to write. */
export function objectionToName(name: string): string | undefined {
  if (name === "" || name.length > LONGEST_PATH) return `a name must have 1 to ${LONGEST_PATH} characters`;
  if (/[\p{Cc}\p{Cs}/\\:*?"<>|]/u.test(name))
    return 'a name cannot hold / \\ : * ? " < > | or a control character';
  if (/^[. ]|[. ]$/.test(name)) return "a name cannot begin or end with a dot or a space";
  return /^(node_modules|__MACOSX)$/i.test(name) ? `${name} is a name for other tools` : undefined;
}

/** Why a project cannot have a file at `path`, if it cannot. */
export function objectionToPath(path: string): string | undefined {
  if (path.length > LONGEST_PATH) return `a path may have at most ${LONGEST_PATH} characters`;
  const parts = path.split("/");
  const isKnown = isSource(path) || DATA_FILE.test(path) || parts.at(-1) === LAB_FILE;
  return (
    parts.map(objectionToName).find((objection) => objection !== undefined) ??
    (isKnown ? undefined : "a file's name must end in .ts, .js, .csv, .txt or .md")
  );
}

export const PATH = v.pipe(
  v.string(),
  v.check((path) => objectionToPath(path) === undefined),
);
/** "" stands for none. */
export const PROGRAM = v.union([v.literal(""), PATH]);
/** "" stands for the folder of `sojourn web`. */
export const PROJECT = v.pipe(
  v.string(),
  v.check((name) => name === "" || objectionToName(name) === undefined),
);

export function isSystemFile(path: string): boolean {
  return path.startsWith(KERNEL) || path.startsWith(OVERLAY);
}

/** The first of `name`, `name-2`, `name-3` and so on that is free. The number goes before a file's ending. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = name.replace(/(?=(\.\w+)?$)/, `-${count}`);
  return free;
}

/** The files that one imports directly. It goes by the text alone, so a comment can add to them. */
export function importsOf(files: Tree, path: string): string[] {
  return [...(files.get(path) ?? "").matchAll(RELATIVE_IMPORT)].flatMap(
    ([, , specifier]) => candidatesFor(path, specifier).find((candidate) => files.has(candidate)) ?? [],
  );
}

/** A program, what it imports, and the data files that any of those or its arguments name. */
export function neededBy(files: Tree, program: string, args = ""): Tree {
  const paths = new Set([program]);
  for (const importer of paths) for (const imported of importsOf(files, importer)) paths.add(imported);
  const texts = [args, ...[...paths].map((path) => files.get(path) ?? "")];
  const data = [...files.keys()].filter(
    (path) => DATA_FILE.test(path) && texts.some((text) => text.includes(path)),
  );
  return new Map(
    [...paths, ...data].flatMap((path) => (files.has(path) ? [[path, files.get(path) ?? ""]] : [])),
  );
}

/** A file that can be run by itself: a task set, or code that nothing else imports. */
export function isProgram(files: Tree, path: string): boolean {
  if (!files.has(path) || isSystemFile(path)) return false;
  if (!isSource(path)) return /\.csv$/i.test(path);
  return ![...files.keys()].some((other) => other !== path && importsOf(files, other).includes(path));
}
