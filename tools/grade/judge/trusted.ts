// The part of userland that a submission cannot replace while it is graded.
import { readdirSync } from "node:fs";
import { join } from "node:path";

const LIBRARY = "userland/lib";

/** The shipped wrappers of system calls. Tests observe the kernel through them. */
export function trustedFiles(root: string): string[] {
  return readdirSync(join(root, LIBRARY))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${LIBRARY}/${name}`);
}
