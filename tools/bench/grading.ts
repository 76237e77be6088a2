// How long `lab grade` takes over a class's submissions of the slowest lab, two tests at a time.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { Lab } from "../grade/lab.ts";
import type { SubmissionReport } from "../grade/report/types.ts";
import { starterOf, workingFolder } from "../grade/start.ts";
import { readText, type Tree } from "../grade/tree.ts";
import { hostFolder, writeNewFolder } from "../platform/folders.ts";
import { root } from "../platform/installation.ts";
import { installedLabs, isShipped } from "../platform/labs.ts";
import { type Comparison, inScratchFolder, SOJOURN } from "./measure.ts";
import { readSolutions } from "./solutions.ts";

const CLASS_SIZE = 100;
/** Every lab is tried with so many, to find the slowest. */
const TRIAL_SIZE = 5;
const TARGET_MS_EACH = 3000;

const repository = hostFolder(root);

interface Answer {
  readonly work: Tree;
  readonly isRight: boolean;
}

/** Of a kernel lab's submissions, two in five are wrong. All go round the lab's solutions in turn. */
function answersTo(lab: Lab, size: number): Answer[] {
  if (lab.submission !== undefined) {
    const text = readText(repository, `test/labs/homework/${lab.submission}`) ?? "";
    return new Array(size).fill({ work: new Map([[lab.submission, text]]), isRight: true });
  }
  const { reference, variants } = readSolutions(repository, lab);
  const ofKind = (kind: string): Tree[] =>
    variants.filter((variant) => variant.kind === kind).map(({ work }) => work());
  const [right, wrong] = [[reference, ...ofKind("right")], ofKind("wrong")];
  return Array.from({ length: size }, (_, index) => {
    const isRight = (index % 5) % 2 === 0;
    const choices = isRight ? right : wrong;
    return { work: choices[(index >> 1) % choices.length], isRight };
  });
}

/** Each file that a student has changed differs from all others, so that none is compiled or warmed up for another. */
function personalised(work: Tree, starter: Tree, index: number): [string, string][] {
  return [...work].map(([path, text]) => [
    path,
    starter.get(path) === text ? text : `${text}const student = ${index};\n`,
  ]);
}

function timeGrading(lab: Lab, size: number): number {
  const [answers, starter] = [answersTo(lab, size), starterOf(repository, lab)];
  const support = [...workingFolder(repository, lab)].filter(([path]) => !starter.has(path));
  return inScratchFolder((folder) => {
    const dirs = answers.map(({ work }, index) => {
      const dir = join(folder, `student-${index}`);
      writeNewFolder(dir, [...support, ...personalised(work, starter, index)]);
      return dir;
    });
    const start = performance.now();
    const words = [SOJOURN, "lab", "grade", "--json", "--jobs", "2", ...dirs];
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 2 ** 28 });
    const ms = performance.now() - start;
    if (stdout === "") throw new Error(`lab grade failed: ${stderr}`);
    const reports: SubmissionReport[] = JSON.parse(stdout).submissions;
    for (const [index, { dir, score, maxScore }] of reports.entries())
      if (answers[index].isRight !== (score === maxScore))
        throw new Error(`${dir} got ${score} of ${maxScore} in ${lab.name}`);
    return ms;
  });
}

export function* grading(size = CLASS_SIZE): Generator<Comparison> {
  const trials = installedLabs(root)
    .filter((lab) => isShipped(root, lab))
    .map((lab) => ({ lab, ms: timeGrading(lab, TRIAL_SIZE) }))
    .sort((left, right) => right.ms - left.ms);
  const [{ lab }] = trials;
  yield {
    work: `grade: ${size} of ${lab.name}`,
    figure: timeGrading(lab, size),
    baseline: "(none)",
    baselineFigure: Number.NaN,
    target: { most: size * TARGET_MS_EACH },
    remark: `the slowest of ${trials.length} labs, by a trial of ${TRIAL_SIZE} each`,
  };
}
