// How long `lab grade` takes over a class's submissions of `donation`, two tests at a time.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { applyEdits } from "../grade/edits/apply.ts";
import { parseEdits } from "../grade/edits/format.ts";
import { kernelOf } from "../grade/kernels.ts";
import type { SubmissionReport } from "../grade/report/types.ts";
import { workingFolder } from "../grade/start.ts";
import type { Tree } from "../grade/tree.ts";
import { hostFolder, writeNewFolder } from "../platform/folders.ts";
import { root } from "../platform/installation.ts";
import { findLab } from "../platform/labs.ts";
import { type Comparison, inScratchFolder, SOJOURN } from "./measure.ts";

const CLASS_SIZE = 100;
const TARGET_MS_EACH = 3000;

/** Submissions take these in turn. The empty ones are right. */
const MISTAKES = [
  "",
  "=== kernel/sync/mutex.ts: strip Mutex.abandonedBy updatePriority",
  "",
  "=== kernel/sync/inheritance.ts: strip assign waitingIn",
  "",
];

/** Each differs from all others in the lab's two files, so that none is compiled or warmed up for another. */
function submission(solved: Tree, index: number): Tree {
  const own = ["inheritance", "mutex"].map(
    (name) => `=== kernel/sync/${name}.ts: append\nexport const student = ${index};`,
  );
  return applyEdits(
    solved,
    parseEdits([MISTAKES[index % MISTAKES.length], ...own].join("\n"), "the benchmark"),
  );
}

export function* grading(size = CLASS_SIZE): Generator<Comparison> {
  const lab = findLab(root, "donation");
  const solved = new Map([...workingFolder(hostFolder(root), lab), ...kernelOf(hostFolder(root), lab)]);
  yield inScratchFolder((folder) => {
    const dirs = Array.from({ length: size }, (_, index) => join(folder, `student-${index}`));
    for (const [index, dir] of dirs.entries()) writeNewFolder(dir, submission(solved, index));

    const start = performance.now();
    const words = [SOJOURN, "lab", "grade", "--json", "--jobs", "2", ...dirs];
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: 2 ** 28 });
    const ms = performance.now() - start;
    if (stdout === "") throw new Error(`lab grade failed: ${stderr}`);
    const reports: SubmissionReport[] = JSON.parse(stdout).submissions;
    for (const [index, { dir, score, maxScore }] of reports.entries()) {
      const isRight = MISTAKES[index % MISTAKES.length] === "";
      if (isRight !== (score === maxScore)) throw new Error(`${dir} got ${score} of ${maxScore}`);
    }
    return {
      work: `grade: ${size} of donation`,
      figure: ms,
      baseline: "(none)",
      baselineFigure: Number.NaN,
      target: { most: size * TARGET_MS_EACH },
    };
  });
}
