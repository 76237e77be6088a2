// Grades folders: makes a task of each test of each, and gathers the findings into reports.
import { join } from "node:path";
import { LoadError } from "../loader/errors.ts";
import { type Finding, printable } from "./judge/finding.ts";
import { trustedFiles } from "./judge/trusted.ts";
import { findLab, installedLabs, type Lab } from "./lab.ts";
import { isHidden, type Test } from "./manifest.ts";
import { examineAll } from "./pool.ts";
import { programOf, type Task } from "./programs.ts";
import { commandLine } from "./report/quoting.ts";
import type { SubmissionReport, TestReport } from "./report/types.ts";
import { readSubmission, type Submission } from "./submission.ts";
import { readShipped, type Tree, writeNewFolder } from "./tree.ts";

export const DEFAULT_SEED = 1;

export interface GradeOptions {
  /** The lab that every folder must be of, by name or path. */
  readonly lab?: string;
  /** The one test to run. */
  readonly test?: string;
  readonly seed: number;
  readonly jobs: number;
  /** A new folder for the one test's program. */
  readonly extract?: string;
}

function chosenTests(lab: Lab | undefined, { test }: GradeOptions): Test[] {
  const chosen = lab?.tests.filter(({ name }) => test === undefined || name === test) ?? [];
  if (lab === undefined || chosen.length > 0) return chosen;
  throw new LoadError(
    `--test: ${lab.name} has no test "${test}". It has: ${lab.tests.map(({ name }) => name).join(", ")}`,
  );
}

function tasksFor(submission: Submission, options: GradeOptions): Task[] {
  if ("error" in submission) return [];
  const { lab, work } = submission;
  return chosenTests(lab, options).map((test) => ({
    test,
    programs: lab.programs,
    work,
    seed: options.seed,
  }));
}

/** Grading the one test again, or once its program has been extracted, running that. */
function reproduction(
  dir: string,
  test: Test,
  { words }: Finding,
  { lab, seed, extract }: GradeOptions,
): string {
  if (extract !== undefined && words !== undefined) {
    const [command, ...flags] = words;
    const sources = ["--kernel", join(dir, "kernel"), "--overlay", join(dir, "userland")];
    return commandLine([command, join(extract, "main.ts"), ...flags, ...sources]);
  }
  return commandLine([
    ...["lab", "grade", dir.startsWith("-") ? `./${dir}` : dir, "--test", test.name],
    ...(lab === undefined ? [] : ["--lab", lab]),
    ...(seed === DEFAULT_SEED ? [] : ["--seed", String(seed)]),
  ]);
}

function reportOnTest(dir: string, test: Test, finding: Finding | null, options: GradeOptions): TestReport {
  const { name, title, points } = test;
  const facts = { name, title, maxScore: points, hidden: isHidden(test) };
  if (finding === null) return { ...facts, score: points, passed: true, message: "" };
  const { message, details, words } = finding;
  const command = reproduction(dir, test, finding, options);
  return { ...facts, score: 0, passed: false, message, details, machine: words?.join(" "), command };
}

function reportOn(
  shipped: Tree,
  submission: Submission,
  tests: TestReport[],
  options: GradeOptions,
): SubmissionReport {
  const { dir, lab } = submission;
  const totals = {
    dir,
    lab: lab?.name ?? null,
    score: tests.reduce((sum, { score }) => sum + score, 0),
    maxScore: chosenTests(lab, options).reduce((sum, { points }) => sum + points, 0),
    tests,
  };
  if ("error" in submission) return { ...totals, error: printable(submission.error) };
  const ignored = trustedFiles(shipped).filter((path) => submission.work.has(path));
  return ignored.length === 0 ? totals : { ...totals, ignored };
}

/** One report for each of `dirs`, in their order. Throws a `LoadError` if the options are wrong. */
export async function grade(
  root: string,
  dirs: readonly string[],
  options: GradeOptions,
  onProgress: (done: number, total: number) => void,
): Promise<SubmissionReport[]> {
  if (options.extract !== undefined && (options.test === undefined || dirs.length > 1))
    throw new LoadError("--extract needs --test, and one folder to grade");
  const required = options.lab === undefined ? undefined : findLab(root, options.lab);
  const shipped = readShipped(root);
  const installed = installedLabs(root);
  const submissions = dirs.map((dir) => readSubmission(dir, installed, required));
  const groups = submissions.map((submission) => tasksFor(submission, options));
  const tasks = groups.flat();
  if (options.extract !== undefined && tasks.length > 0)
    writeNewFolder(options.extract, programOf(shipped, tasks[0]));

  const script = join(root, "dist/lab-worker.cjs");
  const findings = await examineAll(script, tasks, options.jobs, (done) => onProgress(done, tasks.length));
  return submissions.map((submission, index) => {
    const tests = findings
      .splice(0, groups[index].length)
      .map((finding, position) =>
        reportOnTest(submission.dir, groups[index][position].test, finding, options),
      );
    return reportOn(shipped, submission, tests, options);
  });
}
