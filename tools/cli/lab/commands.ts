// What the `lab` commands do. This is a bundle of its own, which no other command loads. Each returns its status.
import { realpathSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { isatty } from "node:tty";
import { HANDOUT } from "../../grade/lab.ts";
import { DEFAULT_SEED } from "../../grade/programs.ts";
import { asGradebook, asSummary, forClassroom, forGradescope } from "../../grade/report/formats.ts";
import { quoted } from "../../grade/report/quoting.ts";
import { asText } from "../../grade/report/text.ts";
import { hasFullMarks, type SubmissionReport } from "../../grade/report/types.ts";
import { workingFolder } from "../../grade/start.ts";
import { asJson } from "../../grade/tree.ts";
import { LoadError } from "../../loader/errors.ts";
import { statusOf } from "../../platform/files.ts";
import { expandWildcards, hostFolder, writeNewFolder } from "../../platform/folders.ts";
import { root } from "../../platform/installation.ts";
import { findLabFolder } from "../../platform/lab-folder.ts";
import { findLab, installedLabs, isShipped } from "../../platform/labs.ts";
import { OutputFile } from "../../platform/saved-files.ts";
import { wantsColour, writeFully } from "../../platform/streams.ts";
import { exportedFiles } from "./bundles.ts";
import { type GradeOptions, grade, showProgress } from "./grading.ts";
import { SubmissionReader } from "./submissions.ts";

export { explanationOf } from "../../platform/folders.ts";
export { derive, type VerifyFlags, verify } from "./authoring.ts";
export { typecheck } from "./types.ts";

/** The reports that can be written to a file, by flag. */
const FILE_FORMATS = {
  csv: asGradebook,
  gradescope: ([report]: readonly SubmissionReport[]): string => asJson(forGradescope(report)),
  classroom: ([report]: readonly SubmissionReport[]): string => asJson(forClassroom(report)),
  summary: asSummary,
};
type FileFlag = keyof typeof FILE_FORMATS;

export type GradeFlags = GradeOptions & Partial<Record<FileFlag, string> & { json: boolean }>;

export function list(json: boolean): number {
  const labs = installedLabs(root).map(({ name, summary, publicAnswer, submission }) => ({
    name,
    summary,
    publicAnswer,
    submission,
  }));
  const width = Math.max(...labs.map(({ name }) => name.length));
  const rows = labs.map(
    (lab) =>
      `${lab.name.padEnd(width)} ${lab.publicAnswer ? "*" : " "} ${lab.summary}${lab.submission ? " (one file)" : ""}\n`,
  );
  const ending =
    "\n* rebuilds part of the shipped kernel, so its answer is public.\nBegin with: sojourn lab start NAME DIR\n";
  writeFully(1, json ? `${JSON.stringify({ labs })}\n` : rows.join("") + ending);
  return 0;
}

export function start(name: string, dir: string): number {
  const lab = findLab(root, name);
  writeNewFolder(dir, workingFolder(hostFolder(root), lab, !isShipped(root, lab)));
  const steps = [`cd ${quoted(dir)}`, ...(lab.submission ? [] : ["sojourn boot"]), "sojourn lab grade"];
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
    `${join(dir, "classroom")}: a template repository, whose GitHub Actions workflow grades each push.`,
    `${join(dir, "classroom50")}: for Classroom 50, the files of CLASSROOM/autograders/ASSIGNMENT/.`,
    `${join(dir, "lab")}: the lab without its hidden tests, from which students can start a folder.`,
  ];
  writeFully(1, `${lines.join("\n")}\n`);
  return 0;
}

/** Replaces the file whole or not at all. One that cannot be written shows now, and not after a whole class. */
function writerFor(flag: FileFlag, path: string): (reports: readonly SubmissionReport[]) => void {
  const status = statusOf(path);
  // A pipe or a device, such as /dev/stdout, cannot be replaced.
  if (status && !status.isFile() && !status.isDirectory())
    return (reports) => writeFileSync(path, FILE_FORMATS[flag](reports));
  const file = new OutputFile(`--${flag}`, status?.isFile() ? realpathSync(path) : path);
  return (reports) => file.write(FILE_FORMATS[flag](reports));
}

function printReports(submissions: readonly SubmissionReport[], flags: GradeFlags): void {
  if (flags.json) {
    writeFully(1, `${JSON.stringify({ submissions })}\n`);
    return;
  }
  writeFully(1, asText(submissions, isatty(1) && wantsColour()));
  if (flags.test !== undefined && flags.extract === undefined && submissions[0].tests[0]?.passed === false)
    writeFully(
      1,
      "With --extract FOLDER you get the test's program, and the command that runs it by itself.\n",
    );
}

export async function gradeFolders(given: readonly string[], flags: GradeFlags): Promise<number> {
  const here = findLabFolder(".");
  if (given.length === 0 && here === undefined)
    throw new LoadError("this is not a lab folder: name the folders to grade");
  const dirs = given.length > 0 ? given.flatMap(expandWildcards) : [relative(".", here ?? ".") || "."];
  if (flags.extract !== undefined && (flags.test === undefined || dirs.length > 1))
    throw new LoadError("--extract needs --test, and one folder to grade");
  const outputs = (Object.keys(FILE_FORMATS) as FileFlag[]).flatMap((flag) => {
    const path = flags[flag];
    if (path === undefined) return [];
    if ((flag === "gradescope" || flag === "classroom") && dirs.length > 1)
      throw new LoadError(`--${flag} takes the results of one folder, not of ${dirs.length}`);
    // Gradescope takes whatever is there when it stops the grader, so that file is always up to date.
    return [
      { write: writerFor(flag, path), isLive: flag === "gradescope" && (statusOf(path)?.isFile() ?? true) },
    ];
  });

  const reader = new SubmissionReader(dirs, flags.lab);
  const submissions = dirs.map((dir) => reader.read(dir));
  const graded = await grade(submissions, flags, (done, total, soFar) => {
    showProgress(done, total);
    for (const { write, isLive } of outputs) if (isLive) write(soFar());
  });
  const reports = graded.map((report, index) => ({ ...report, note: reader.noteOn(submissions[index]) }));
  // If a file cannot be written after all, the grades are still on the screen.
  printReports(reports, flags);
  for (const { write } of outputs) write(reports);
  return reports.every(hasFullMarks) ? 0 : 1;
}
