// Lays a user's own files over the shipped userland: an `--overlay`, a lab folder, or a submission.
import type { Files, Userland } from "../machine/firmware.ts";

const INDEX = "userland/lib/index.ts";
/** What this file of an overlay exports, programs can import from "sojourn". */
export const EXTENSIONS = "userland/lib/extensions.ts";

/** An overlay may import these files, or stand in for them, under either path. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["userland/common/encoding.ts", "base/text/encoding.ts"],
  ["userland/common/spelling.ts", "base/text/spelling.ts"],
  ["userland/common/width.ts", "base/text/width.ts"],
  ["userland/trace/text.ts", "base/text/layout.ts"],
  ["userland/trace/inversions.ts", "base/trace/inversions.ts"],
  ["userland/trace/model.ts", "base/timeline/build.ts"],
  ...["axis", "cells", "drawing", "recorder", "report", "rows", "timeline"].map((name): [string, string] => [
    `userland/trace/${name}.ts`,
    `base/timeline/${name}.ts`,
  ]),
]);

/** The text of a module, two folders deep, that is another module under a second name. */
function reexport(path: string): string {
  return `export * from "../../${path}";\n`;
}

/** The files that give each alias its meaning, for an editor. */
export function aliasFiles(): [path: string, text: string][] {
  return [...ALIASES].map(([alias, path]) => [alias, reexport(path)]);
}

/** Of an index's `export *` lines the last wins, so those of `trusted` files go behind all that an overlay can export. */
function indexWith(index: string, isExtended: boolean, trusted: readonly string[]): string {
  if (!isExtended && trusted.length === 0) return index;
  const lineFor = (path: string): string => `export * from "./${path.slice(path.lastIndexOf("/") + 1)}";`;
  const last = trusted.map(lineFor);
  const lines = index.split(/\r?\n/);
  return [
    ...lines.filter((line) => !last.includes(line)),
    ...(isExtended ? [lineFor(EXTENSIONS)] : []),
    ...lines.filter((line) => last.includes(line)),
  ].join("\n");
}

/** Paths in both sets of files begin at the project's root. The overlay cannot stand in for a `trusted` one. */
export function withOverlay(
  readShipped: Files["read"],
  overlay: Files | undefined,
  trusted: readonly string[] = [],
): Userland {
  const readOwn = (path: string): string | undefined =>
    path.startsWith("userland/") && !trusted.includes(path) ? overlay?.read(path) : undefined;
  const readAlias = (path: string): string | undefined => {
    for (const [alias, target] of ALIASES) {
      if (path === alias) return reexport(target);
      if (path === target && readOwn(alias) !== undefined) return reexport(alias);
    }
    return undefined;
  };
  return {
    read(path: string): string | undefined {
      if (!/^(userland|base)\//.test(path)) return undefined;
      const text = readOwn(path) ?? readAlias(path) ?? readShipped(path);
      if (path !== INDEX || text === undefined) return text;
      return indexWith(text, readOwn(EXTENSIONS) !== undefined, trusted);
    },
    name: (path) => (overlay === undefined || readOwn(path) === undefined ? path : overlay.name(path)),
    isShipped: (path) => readOwn(path) === undefined,
  };
}
