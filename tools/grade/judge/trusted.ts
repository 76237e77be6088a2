// The part of userland that a submission cannot replace while it is graded.
import type { Tree } from "../tree.ts";

const LIBRARY = "userland/lib";

/** The files that lie directly in `folder`. */
export function namesIn(tree: Tree, folder: string): string[] {
  return [...tree.keys()]
    .filter((path) => path.startsWith(`${folder}/`) && !path.includes("/", folder.length + 1))
    .map((path) => path.slice(folder.length + 1));
}

/** The shipped wrappers of system calls. Tests observe the kernel through them. */
export function trustedFiles(shipped: Tree): string[] {
  return namesIn(shipped, LIBRARY).map((name) => `${LIBRARY}/${name}`);
}
