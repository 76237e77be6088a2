// The kernel that a lab was written for. Its edits name that kernel's files and functions, which the shipped
// kernel is free to change.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import type { Lab } from "./lab.ts";
import { moved, readSources, type Tree } from "./tree.ts";

/** The folder of a student's that holds what only an editor reads. */
export const SUPPORT = ".sojourn";

/** The lab's kernel/, and below `SUPPORT` the library whose types fit that kernel's system calls. */
export function baseOf(root: string, { kernel }: Lab): Tree {
  if (kernel === "shipped") {
    const library = readSources(root, ["userland/lib", "userland/common"]);
    return new Map([...readSources(root, ["kernel"]), ...moved(library, SUPPORT)]);
  }
  const archive = unzipSync(readFileSync(join(root, `labs/kernel-${kernel}.zip`)));
  return new Map(Object.entries(archive).map(([path, bytes]) => [path, strFromU8(bytes)]));
}

export function kernelOf(root: string, lab: Lab): Tree {
  return new Map([...baseOf(root, lab)].filter(([path]) => path.startsWith("kernel/")));
}
