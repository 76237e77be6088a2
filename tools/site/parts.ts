// Packs the parts that the page loads. `sojourn site` writes them to files, and `sojourn web` serves them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { INTERFACE } from "../grade/editor.ts";
import { publicFiles } from "../grade/handout.ts";
import { FROZEN_KERNEL } from "../grade/kernels.ts";
import type { Lab } from "../grade/lab.ts";
import { readGuestCode } from "../grade/programs.ts";
import { moved, readSources, readText, type Tree } from "../grade/tree.ts";
import { EXAMPLES, PART_RECEIVER, type PartName } from "../live/site.ts";
import { Loader } from "../loader/loader.ts";
import { preludeEntry } from "../loader/prelude.ts";
import { CACHE_FOLDER, cacheFileName } from "../platform/cache.ts";
import { hostFolder } from "../platform/folders.ts";
import { compilerVersion, platform, root } from "../platform/installation.ts";
import { namesIn, TASK_SETS } from "../project/demos.ts";
import { DEFAULT_FLAGS } from "../project/flags.ts";
import { jobFor } from "../project/sources.ts";
import { System } from "../system/system.ts";

export const PART_NAMES: readonly PartName[] = ["engine", "files", "compiled", "parser", "types"];
/** Fixed, so that packing twice gives the same bytes. */
const FILE_TIME = new Date(2000, 0, 1);

export interface Example {
  readonly program: string;
  readonly files: Tree;
}

export interface Contents {
  readonly labs: readonly Lab[];
  readonly examples: readonly Example[];
}

/** The zip only bundles. Compressing it as a whole saves more than compressing each file would. */
function packed(files: Iterable<[string, string | Uint8Array]>): Buffer {
  const entries = [...files].map(([path, content]) => [
    path,
    typeof content === "string" ? strToU8(content) : content,
  ]);
  return gzipSync(zipSync(Object.fromEntries(entries), { level: 0, mtime: FILE_TIME }));
}

export function guestCode(): Tree {
  const folder = hostFolder(root, true);
  const sets = namesIn(folder, TASK_SETS, ".csv").map((name) => `${TASK_SETS}/${name}.csv`);
  return new Map([
    ...readGuestCode(folder),
    ...readSources(folder, ["tools/runtime/prelude", INTERFACE]),
    ...sets.map((path): [string, string] => [path, readText(folder, path) ?? ""]),
  ]);
}

function files({ labs, examples }: Contents): Buffer {
  return packed([
    ...guestCode(),
    [FROZEN_KERNEL, readFileSync(join(root, FROZEN_KERNEL))],
    ...labs.flatMap((lab) => moved(publicFiles(lab), `labs/${lab.name}`)),
    ...examples.flatMap((example, index) => moved(example.files, `${EXAMPLES}/${index}`)),
  ]);
}

/** The build's entries for the language's built-ins, the kernel and the shell. The page compiles whatever is missing. */
function compiled(): Buffer {
  const shipped = guestCode();
  const shell = jobFor(shipped, { files: new Map(), program: "", flags: DEFAULT_FLAGS });
  const { kernel, first } = new System(platform).load(shell);
  const prelude = new Loader(platform.compile).load(preludeEntry(platform.readShipped));
  return packed(
    [...prelude, ...kernel, ...first.program].flatMap(({ file: { name, text } }): [string, Uint8Array][] => {
      const entry = join(root, CACHE_FOLDER, cacheFileName(compilerVersion, text, "ts"));
      return shipped.get(name) === text && existsSync(entry) ? [[name, readFileSync(entry)]] : [];
    }),
  );
}

/** Throws a `LoadError` if a lab is damaged, or the shipped kernel does not compile. */
export function partScript(name: PartName, contents: Contents): string {
  const bytes =
    name === "files"
      ? files(contents)
      : name === "compiled"
        ? compiled()
        : readFileSync(join(root, `dist/pages/${name}.gz`));
  return `${PART_RECEIVER}("${name}", "${bytes.toString("base64")}");\n`;
}
