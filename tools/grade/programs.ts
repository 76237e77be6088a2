// Makes a whole program of a test. It is the same one whether the grader runs it or a student does.
import type { Lab } from "./lab.ts";
import { functionOf, isHidden, type Test } from "./manifest.ts";
import { below, type Folder, readSources, type Tree } from "./tree.ts";

/** Every test's process has this name and no arguments, so that neither tells a kernel which test it is. */
export const ENTRY = "main.ts";
export const KIT = "kit.ts";
/** The folder beside it. A test imports its file NAME.ts as "sojourn:test/NAME". */
export const MODELS = "models";

/** One test of one submission. It is plain data, since it is sent to another process. */
export interface Task {
  readonly test: Test;
  readonly programs: Tree;
  /** The submission's kernel/ and userland/, or the one file of a homework. */
  readonly work: Tree;
  readonly seed: number;
  readonly homework?: { readonly file: string; readonly imports?: readonly string[] };
}

export const DEFAULT_SEED = 1;

export function taskFor(lab: Lab, test: Test, work: Tree, seed = DEFAULT_SEED): Task {
  const homework = lab.submission === undefined ? undefined : { file: lab.submission, imports: lab.imports };
  return { test, programs: lab.programs, work, seed, homework };
}

/** What the host supplies. */
export interface Supplies {
  /** From `readGuestCode`. */
  readonly shipped: Tree;
  /** In hexadecimal. */
  sha256(text: string): string;
}

/** The guest code that tests are run with. `installation` is the folder that Sojourn is in. */
export function readGuestCode(installation: Folder): Tree {
  return readSources(installation, ["base", "kernel", "userland", `labs/${KIT}`, `labs/${MODELS}`]);
}

function digest({ sha256 }: Supplies, ...parts: unknown[]): string {
  return sha256(JSON.stringify(parts));
}

/** The machine's seed for one run. It is the same for every submission. */
export function machineSeed(supplies: Supplies, { seed, test }: Task, cores: number, round: number): number {
  return Number.parseInt(digest(supplies, seed, test.name, cores, round).slice(0, 6), 16);
}

/**
 * What a test prints once it has reached its end. A kernel cannot read the program, and writing the line into the
 * kernel changes the line, so the only way to print it is to run the test.
 */
export function receiptOf(supplies: Supplies, { seed, test, work }: Task): string {
  return `passed ${digest(supplies, seed, test.name, [...work]).slice(0, 16)}`;
}

export function programOf(supplies: Supplies, task: Task, receipt = receiptOf(supplies, task)): Tree {
  const { test, programs, homework, work } = task;
  const files = [...programs]
    .filter(([path]) => isHidden(test) || !path.startsWith("hidden/"))
    .map(([path, text]): [string, string] => {
      const top = "../".repeat(path.split("/").length - 1);
      const withKit = text
        .replace(/(["'])sojourn:test\1/g, `"${top}${KIT}"`)
        .replace(/(["'])sojourn:test\/(\w+)\1/g, `"${top}${MODELS}/$2.ts"`);
      return [
        path,
        homework ? withKit.replace(/(["'])sojourn:submission\1/g, `"${top}${homework.file}"`) : withKit,
      ];
    });
  const entry = `import { ${functionOf(test)} as test } from "./${test.program}";

test();
console.log("${receipt}");
`;
  return new Map([
    ...files,
    ...(homework ? work : []),
    ...[...below(supplies.shipped, "labs")].map(([path, text]): [string, string] => [
      path.slice("labs/".length),
      text,
    ]),
    [ENTRY, entry],
  ]);
}
