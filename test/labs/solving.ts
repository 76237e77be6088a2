// The labs' solutions, and grading inside the test's own process.
import { readSolutions } from "../../tools/bench/solutions.ts";
import { applyEdits } from "../../tools/grade/edits/apply.ts";
import { parseEdits } from "../../tools/grade/edits/format.ts";
import { examine } from "../../tools/grade/judge/examine.ts";
import { readGuestCode } from "../../tools/grade/programs.ts";
import { workingFolder } from "../../tools/grade/start.ts";
import { hostFolder } from "../../tools/platform/folders.ts";
import { findLab, installedLabs } from "../../tools/platform/labs.ts";
import { sha256 } from "../../tools/platform/sha256.ts";
import { System } from "../../tools/system/system.ts";
import { folderWith, root, system } from "../support/machine.ts";

export const shipped = hostFolder(root);
export const grader = {
  system: new System({ ...system.platform, isMemoryShort: () => false }),
  shipped: readGuestCode(shipped),
  sha256,
};

export function edited(work, edits) {
  return applyEdits(work, parseEdits(edits, "the test's edits"));
}

export function solutionsOf(name) {
  return readSolutions(shipped, findLab(root, name));
}

export function resultOf(lab, work, name, seed = 1) {
  const test = lab.tests.find((candidate) => candidate.name === name);
  const homework = lab.submission && { file: lab.submission, imports: lab.imports };
  return examine(grader, { test, programs: lab.programs, work, seed, homework });
}

/** What the judge finds, or null if the test passes. */
export function finding(lab, work, name, seed = 1) {
  return resultOf(lab, work, name, seed).finding;
}

/**
 * The finding on work that is meant to fail. The grader's search goes on past a bug, to its bound, so a lower bound
 * is tried first. Only a bug that lies beyond that costs a whole search.
 */
export function earlyFinding(lab, work, name) {
  const test = lab.tests.find((candidate) => candidate.name === name);
  if (test.check === undefined) return finding(lab, work, name);
  const check = { ...test.check, maxStates: Math.min(test.check.maxStates, 2000) };
  return finding({ ...lab, tests: [{ ...test, check }] }, work, name) ?? finding(lab, work, name);
}

/** The shipped labs in which a student changes the kernel. */
export const KERNEL_LABS = installedLabs(root).filter(({ submission }) => submission === undefined);

/** The tests that fail, each with its finding. */
export function failures(lab, work, seed = 1) {
  return lab.tests.flatMap(({ name }) => {
    const found = finding(lab, work, name, seed);
    return found ? [`${name}: ${found.message}\n${found.details}`] : [];
  });
}

/** The files of a working folder that holds `work`. */
export function filesWith(lab, work) {
  return Object.fromEntries([...workingFolder(shipped, lab), ...work]);
}

export function labFolder(lab, work) {
  return folderWith(filesWith(lab, work));
}
