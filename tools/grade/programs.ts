// Makes a whole program of a test. It is the same one whether the grader runs it or a student does.
import { createHash } from "node:crypto";
import { join, posix } from "node:path";
import { readLabFile } from "./lab.ts";
import { functionOf, isHidden, type Test } from "./manifest.ts";
import type { Tree } from "./tree.ts";

/** Every test's process has this name and no arguments, so that neither tells a kernel which test it is. */
export const ENTRY = "main.ts";
export const KIT = "kit.ts";

/** One test of one submission. It is plain data, since it is sent to another process. */
export interface Task {
  readonly test: Test;
  readonly programs: Tree;
  /** The submission's kernel/ and userland/. */
  readonly work: Tree;
  readonly seed: number;
}

export function readKit(root: string): string {
  return readLabFile(join(root, "labs"), KIT);
}

function digest(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** The machine's seed for one run. It is the same for every submission. */
export function machineSeed({ seed, test }: Task, cores: number, round: number): number {
  return Number.parseInt(digest(seed, test.name, cores, round).slice(0, 6), 16);
}

/**
 * What a test prints once it has reached its end. A kernel cannot read the program, and writing the line into the
 * kernel changes the line, so the only way to print it is to run the test.
 */
export function receiptOf({ seed, test, work }: Task): string {
  return `passed ${digest(seed, test.name, [...work]).slice(0, 16)}`;
}

export function programOf(shipped: Tree, task: Task): Tree {
  const { test, programs } = task;
  const files = [...programs]
    .filter(([path]) => isHidden(test) || !path.startsWith("hidden/"))
    .map(([path, text]): [string, string] => {
      const kit = posix.relative(posix.dirname(path), KIT);
      return [path, text.replace(/(["'])sojourn:test\1/g, `"${kit}"`)];
    });
  const entry = `import { ${functionOf(test)} as test } from "./${test.program}";

test();
console.log("${receiptOf(task)}");
`;
  return new Map([...files, [KIT, shipped.get(`labs/${KIT}`) ?? ""], [ENTRY, entry]]);
}
