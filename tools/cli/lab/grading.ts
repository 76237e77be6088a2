// Grades submissions: runs each test of each in other processes, and reports on them.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { isatty } from "node:tty";
import type { Result } from "../../grade/judge/finding.ts";
import { trustedFiles } from "../../grade/judge/trusted.ts";
import { DEFAULT_SEED, programOf, readGuestCode, type Task, taskFor } from "../../grade/programs.ts";
import { chosenTests, type Reproduce, reportOn } from "../../grade/report/build.ts";
import { commandLine } from "../../grade/report/quoting.ts";
import { hasFullMarks, type SubmissionReport } from "../../grade/report/types.ts";
import type { Submission } from "../../grade/submission.ts";
import { examineAll, type PoolOptions } from "../../platform/examiners.ts";
import { readText } from "../../platform/files.ts";
import { hostFolder, writeNewFolder } from "../../platform/folders.ts";
import { root } from "../../platform/installation.ts";
import { sha256 } from "../../platform/sha256.ts";
import { writeFully } from "../../platform/streams.ts";
import { typeErrorsOf } from "./types.ts";

/** More processes than this would need more memory than a laptop has, at their worst. */
const USUAL_MOST_JOBS = 8;
const BAR_WIDTH = 30;

export interface GradeOptions extends Partial<PoolOptions> {
  /** How the user named the lab, if they did. */
  readonly lab?: string;
  /** The one test to run. */
  readonly test?: string;
  readonly seed?: number;
  /** A new folder for the one test's program. */
  readonly extract?: string;
  /** Saves running the type checker, for a caller that shows no type errors. */
  readonly skipsTypes?: boolean;
}

/** `reports` gives the reports as they stand, in which a test that has not ended has an error. */
export type OnProgress = (done: number, total: number, reports: () => SubmissionReport[]) => void;

function tasksFor(submission: Submission, { test: only, seed }: GradeOptions): Task[] {
  if ("error" in submission) return [];
  const { lab, work } = submission;
  return chosenTests(lab, only).map((test) => taskFor(lab, test, work, seed));
}

/** Writes a task's program to `folder`. Returns the flags that run it on the submission's kernel. */
function extract(folder: string, dir: string, task: Task): string[] {
  const program = programOf({ shipped: readGuestCode(hostFolder(root)), sha256 }, task);
  // A kernel in a zip, say, cannot be booted from where it is.
  const isBootable = [...task.work].every(([path, text]) => readText(join(dir, path)) === text);
  writeNewFolder(folder, new Map([...program, ...(isBootable ? [] : task.work)]));
  if (task.homework !== undefined) return [];
  const home = isBootable ? dir : folder;
  const hasOverlay = [...task.work.keys()].some((path) => path.startsWith("userland/"));
  return ["--kernel", join(home, "kernel"), ...(hasOverlay ? ["--overlay", join(home, "userland")] : [])];
}

/** Grading the one test again, or once its program has been extracted, running that. */
function reproduction(dir: string, options: GradeOptions, sourceFlags: readonly string[]): Reproduce {
  const { lab, seed = DEFAULT_SEED, extract: folder } = options;
  return (test, words) => {
    if (folder !== undefined && words !== undefined)
      return commandLine([words[0], join(folder, "main.ts"), ...words.slice(1), ...sourceFlags]);
    return commandLine([
      ...["lab", "grade", dir.startsWith("-") ? `./${dir}` : dir, "--test", test.name],
      ...(lab === undefined ? [] : ["--lab", lab]),
      ...(seed === DEFAULT_SEED ? [] : ["--seed", String(seed)]),
    ]);
  };
}

/** Adds the type errors of those that lack full marks, `jobs` at a time. */
async function addTypeErrors(
  submissions: readonly Submission[],
  reports: SubmissionReport[],
  jobs: number,
): Promise<void> {
  const waiting = submissions.entries();
  const serve = async (): Promise<void> => {
    for (const [index, submission] of waiting) {
      if ("error" in submission || hasFullMarks(reports[index])) continue;
      const typeErrors = await typeErrorsOf(submission);
      if (typeErrors.length > 0) reports[index] = { ...reports[index], typeErrors };
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, reports.length) }, serve));
}

/** One report for each submission, in their order. Throws a `LoadError` if the options are wrong. */
export async function grade(
  submissions: readonly Submission[],
  options: GradeOptions,
  onProgress: OnProgress,
): Promise<SubmissionReport[]> {
  const { jobs = Math.min(availableParallelism(), USUAL_MOST_JOBS), maxMemory, timeout } = options;
  const groups = submissions.map((submission) => tasksFor(submission, options));
  const tasks = groups.flat();
  const sourceFlags =
    options.extract !== undefined && tasks.length > 0
      ? extract(options.extract, submissions[0].dir, tasks[0])
      : [];
  const trusted = trustedFiles(readGuestCode(hostFolder(root)));

  const results = new Map<Task, Result>();
  const reports = (): SubmissionReport[] =>
    submissions.map((submission, index) => {
      const known = groups[index].map((task) => results.get(task));
      const reproduce = reproduction(submission.dir, options, sourceFlags);
      const report = reportOn(submission, chosenTests(submission.lab, options.test), known, reproduce);
      const ignored = trusted.filter((path) => "work" in submission && submission.work.has(path));
      return ignored.length === 0 ? report : { ...report, ignored };
    });
  onProgress(0, tasks.length, reports);
  await examineAll(join(root, "dist/lab-worker.cjs"), tasks, { jobs, maxMemory, timeout }, (task, result) => {
    results.set(task, result);
    onProgress(results.size, tasks.length, reports);
  });
  const final = reports();
  if (!options.skipsTypes) await addTypeErrors(submissions, final, jobs);
  return final;
}

export function showProgress(done: number, total: number): void {
  if (!isatty(2) || total === 0) return;
  const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
  writeFully(2, done === total ? "\r\x1b[K" : `\rgrading ${bar} ${done}/${total} tests\x1b[K`);
}
