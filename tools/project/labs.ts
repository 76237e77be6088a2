// A project that is a lab's working folder, as `lab start` makes one.
import { type Lab, MANIFEST, readLab } from "../grade/lab.ts";
import { LAB_FILE, parseLabRecord } from "../grade/record.ts";
import { findWork } from "../grade/submission.ts";
import { type Folder, memoryFolder, subfolder, type Tree } from "../grade/tree.ts";
import { LoadError } from "../loader/errors.ts";

/** The labs in `shipped`, the easiest first. */
export function labsIn(shipped: Folder): Lab[] {
  return (shipped.list("labs") ?? [])
    .filter((name) => shipped.size(`labs/${name}/${MANIFEST}`) !== undefined)
    .map((name) => readLab(subfolder(shipped, `labs/${name}`)))
    .sort((left, right) => left.difficulty - right.difficulty);
}

/** Undefined for a project that is no lab. Throws a `LoadError` if its lab is not among `labs`. */
export function labOf(files: Tree, labs: readonly Lab[]): Lab | undefined {
  if (!files.has(LAB_FILE)) return undefined;
  const { lab: name } = parseLabRecord(files.get(LAB_FILE), LAB_FILE);
  const lab = labs.find((one) => one.name === name);
  if (lab !== undefined) return lab;
  throw new LoadError(
    `This page does not have the lab "${name}". Your files are here, but only sojourn lab grade can grade them`,
  );
}

/** What `lab grade` would take from the project. Throws a `LoadError` if that is nothing. */
export function workOf(lab: Lab, files: Tree, name: string): Tree {
  return findWork(memoryFolder(files, name), lab, () => lab).work;
}
