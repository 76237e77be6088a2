// Where modules come from, and how an import names one.
import type { Value } from "../runtime/values.ts";

/** A tree of source files, with `/` between the parts of a path. */
export interface Volume {
  /** The file's text, or undefined if there is no such file. */
  read(path: string): string | undefined;
  /** How messages name the file. */
  name(path: string): string;
  /** Library code is left out of backtraces. */
  isLibrary(path: string): boolean;
  /** See `SourceFile`. */
  isWrapper?(path: string): boolean;
  /**
   * An index has no code. What it re-exports by name is loaded only if some file imports that name, so a
   * program pays for no more of the library than it uses. Of its `export *` lines, the last that has a name wins.
   */
  isIndex?(path: string): boolean;
  /** What its files can import by name. */
  readonly packages: ReadonlyMap<string, Location | NativeModule>;
}

export interface Location {
  readonly volume: Volume;
  readonly path: string;
}

/** A module that the host provides. */
export interface NativeModule {
  readonly values: Readonly<Record<string, Value>>;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The paths that a relative import may mean, in the order in which they are tried. */
export function candidatesFor(importer: string, specifier: string): string[] {
  const parts = importer.split("/").slice(0, -1);
  // Nothing lies above the root of an absolute path, which on Windows is a drive.
  const rootLength = /^(\w:)?\//.test(importer) ? 1 : 0;
  for (const part of specifier.split("/")) {
    if (part === ".." && parts.length > rootLength) parts.pop();
    else if (part !== ".." && part !== "." && part !== "") parts.push(part);
  }
  const path = parts.join("/");
  if (/\.m?ts$/i.test(path)) return [path];
  // TypeScript lets `./x.js` stand for `./x.ts`.
  if (/\.m?js$/i.test(path)) return [path, path.replace(/js$/, "ts").replace(/JS$/, "TS")];
  return [".ts", ".js", "/index.ts", "/index.js", ".TS", ".JS"].map((ending) => path + ending);
}
