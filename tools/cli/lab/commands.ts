// What the `lab` commands do. This is a bundle of its own, which no other command loads. Each returns its status.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { isatty } from "node:tty";
import { exportedFiles } from "../../grade/export/bundles.ts";
import { DEFAULT_SEED, type GradeOptions, grade } from "../../grade/grade.ts";
import { findLab, HANDOUT, installedLabs } from "../../grade/lab.ts";
import { asGradebook, forClassroom, forGradescope } from "../../grade/report/formats.ts";
import { commandLine, quoted } from "../../grade/report/quoting.ts";
import { asText } from "../../grade/report/text.ts";
import { hasFullMarks, type SubmissionReport } from "../../grade/report/types.ts";
import { asJson, workingFolder } from "../../grade/start.ts";
import { writeNewFolder } from "../../grade/tree.ts";
import { LoadError } from "../../loader/errors.ts";
import { root } from "../../platform/installation.ts";
import { findLabFolder } from "../../platform/lab-folder.ts";
import { wantsColour, writeFully } from "../../platform/streams.ts";

export { explanationOf } from "../../grade/submission.ts";

const BAR_WIDTH = 30;
/** More processes than this would need more memory than a laptop has, at their worst. */
const USUAL_MOST_JOBS = 8;

/** The reports that can be written to a file, by flag. */
const FILE_FORMATS = {
  csv: asGradebook,
  gradescope: ([report]: readonly SubmissionReport[]): string => asJson(forGradescope(report)),
  classroom: ([report]: readonly SubmissionReport[]): string => asJson(forClassroom(report)),
};

export type GradeFlags = Partial<
  GradeOptions & Record<keyof typeof FILE_FORMATS, string> & { json: boolean }
>;

export function list(json: boolean): number {
  const labs = installedLabs(root).map(({ name, summary, publicAnswer }) => ({
    name,
    summary,
    publicAnswer,
  }));
  const width = Math.max(...labs.map(({ name }) => name.length));
  const rows = labs.map(
    (lab) => `${lab.name.padEnd(width)} ${lab.publicAnswer ? "*" : " "} ${lab.summary}\n`,
  );
  const ending =
    "\n* rebuilds part of the shipped kernel, so its answer is public.\nBegin with: sojourn lab start NAME DIR\n";
  writeFully(1, json ? `${JSON.stringify({ labs })}\n` : rows.join("") + ending);
  return 0;
}

export function start(name: string, dir: string): number {
  const lab = findLab(root, name);
  writeNewFolder(dir, workingFolder(root, lab));
  const flags = name === lab.name && lab.folder !== name ? [] : ["--lab", relative(dir, lab.folder)];
  const steps = [`cd ${quoted(dir)}`, "sojourn boot", commandLine(["lab", "grade", ...flags])];
  writeFully(
    1,
    `Made ${dir} for the lab ${lab.name}. Read ${join(dir, HANDOUT)}, and then:\n  ${steps.join("\n  ")}\n`,
  );
  return 0;
}

export function exportLab(name: string, dir: string, seed = DEFAULT_SEED): number {
  writeNewFolder(dir, exportedFiles(root, findLab(root, name), seed));
  const lines = [
    `${join(dir, "autograder.zip")}: upload it to Gradescope. It has every test, so keep it from students.`,
    `${join(dir, "classroom")}: push it as the template repository of a GitHub Classroom assignment.`,
    `${join(dir, "lab")}: the lab without its hidden tests, for students to grade themselves with --lab.`,
  ];
  writeFully(1, `${lines.join("\n")}\n`);
  return 0;
}

function showProgress(done: number, total: number): void {
  if (!isatty(2)) return;
  const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
  writeFully(2, done === total ? "\r\x1b[K" : `\rgrading ${bar} ${done}/${total} tests\x1b[K`);
}

export async function gradeFolders(given: readonly string[], flags: GradeFlags): Promise<number> {
  const here = findLabFolder(".");
  if (given.length === 0 && here === undefined)
    throw new LoadError("this is not a lab folder: name the folders to grade");
  const dirs = given.length > 0 ? given : [relative(".", here ?? ".") || "."];
  const outputs = Object.entries(FILE_FORMATS).flatMap(([flag, format]) => {
    const path = flags[flag as keyof typeof FILE_FORMATS];
    if (path === undefined) return [];
    if (flag !== "csv" && dirs.length > 1)
      throw new LoadError(`--${flag} takes the results of one folder, not of ${dirs.length}`);
    // A file that cannot be written should show now, and not after a whole class has been graded.
    closeSync(openSync(path, "a"));
    return [{ path, format }];
  });

  const options = { seed: DEFAULT_SEED, jobs: Math.min(availableParallelism(), USUAL_MOST_JOBS), ...flags };
  const submissions = await grade(root, dirs, options, showProgress);
  for (const { path, format } of outputs) writeFileSync(path, format(submissions));
  if (flags.json) writeFully(1, `${JSON.stringify({ submissions })}\n`);
  else {
    writeFully(1, asText(submissions, isatty(1) && wantsColour()));
    if (flags.test !== undefined && flags.extract === undefined && submissions[0].tests[0]?.passed === false)
      writeFully(
        1,
        "With --extract FOLDER you get the test's program, and the command that runs it by itself.\n",
      );
  }
  return submissions.every(hasFullMarks) ? 0 : 1;
}
