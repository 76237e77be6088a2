// The kernel that a lab was written for. A lab's edits name that kernel's files and functions, which the shipped
// kernel is free to change. `shipped` is always the folder in which Sojourn is installed.
import { LoadError } from "../loader/errors.ts";
import type { Lab } from "./lab.ts";
import { SUPPORT } from "./record.ts";
import { below, type Folder, moved, readSources, subfolder, type Tree } from "./tree.ts";
import { zipFolder } from "./zip.ts";

/** The kernel of the first release, laid out as `baseOf` returns it. It never changes. */
export const FROZEN_KERNEL = "labs/kernel-1.zip";
/** The folder in which a lab keeps a kernel of its own, in the same layout. */
export const OWN_KERNEL = "starter";
const PARTS = ["kernel", "userland", SUPPORT];

/** The library takes its types from a kernel's table of system calls, so each kernel comes with a copy that fits. */
export function shippedLibrary(shipped: Folder): Tree {
  return new Map(moved(readSources(shipped, ["userland/lib", "userland/common"]), SUPPORT));
}

export function frozenKernel(shipped: Folder): Tree {
  return readSources(zipFolder(shipped.read(FROZEN_KERNEL), FROZEN_KERNEL), PARTS);
}

/** The lab's kernel/, any userland/ of its own, and below `SUPPORT` the library for an editor. */
export function baseOf(shipped: Folder, { kernel, folder }: Pick<Lab, "kernel" | "folder">): Tree {
  if (kernel === "shipped") return new Map([...readSources(shipped, ["kernel"]), ...shippedLibrary(shipped)]);
  return kernel === 1 ? frozenKernel(shipped) : readSources(subfolder(folder, OWN_KERNEL), PARTS);
}

export function kernelOf(shipped: Folder, lab: Lab): Tree {
  const files = below(baseOf(shipped, lab), "kernel", "userland");
  if (files.has("kernel/main.ts")) return files;
  throw new LoadError(`${lab.folder.name(OWN_KERNEL)} has no kernel/main.ts. "sojourn lab derive" makes it`);
}
