// For whoever writes a lab: `lab derive` makes its starter, and `lab verify` tries it out. Each returns its status.
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { OWN_KERNEL, shippedLibrary } from "../../grade/kernels.ts";
import { HANDOUT, type Lab, MANIFEST, readLabFile } from "../../grade/lab.ts";
import { MANIFEST_FORMAT, parseManifest } from "../../grade/manifest.ts";
import { SUPPORT } from "../../grade/record.ts";
import { quoted } from "../../grade/report/quoting.ts";
import { hasFullMarks, type SubmissionReport } from "../../grade/report/types.ts";
import { starterOf, workingFolder } from "../../grade/start.ts";
import { findWork, readKernelWork, type Submission } from "../../grade/submission.ts";
import { asJson, type Folder, moved, readSources, type Tree, visibleNames } from "../../grade/tree.ts";
import { LoadError } from "../../loader/errors.ts";
import { expandWildcards, hostFolder, writeNewFolder } from "../../platform/folders.ts";
import { root } from "../../platform/installation.ts";
import { findLab } from "../../platform/labs.ts";
import { OutputFile } from "../../platform/saved-files.ts";
import { writeFully } from "../../platform/streams.ts";
import { grade, showProgress } from "./grading.ts";

/** A solution that passes only by the luck of one seed would cost students points under another. */
const SEEDS = [1, 2, 3];

const FIRST_TEST = `import { assert } from "sojourn";

export function first(): void {
  assert(false, "expected a test here, but none has been written");
}
`;

/** kernel/ and userland/ of a working folder, or the files of a kernel's own folder. */
function kernelIn(folder: Folder): Tree {
  return folder.size("main.ts") !== undefined && folder.list("kernel") === undefined
    ? new Map(moved(readSources(folder, [""]), "kernel"))
    : readKernelWork(folder);
}

function newLab(path: string): Tree {
  const name =
    basename(resolve(path))
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^[^a-z]+/, "") || "lab";
  const tests = [{ name: "first", title: "what this test shows", points: 10, program: "tests/first.ts" }];
  return new Map([
    [
      MANIFEST,
      asJson({
        format: MANIFEST_FORMAT,
        version: 2,
        name,
        summary: "what the student does",
        kernel: OWN_KERNEL,
        tests,
      }),
    ],
    [HANDOUT, `# ${name}\n\nThe task.\n\n<!-- rubric -->\n`],
    ["tests/first.ts", FIRST_TEST],
  ]);
}

/** The starter is a whole copy, so it goes on working whatever becomes of the shipped kernel. */
export function derive(from: string, path: string): number {
  const source = hostFolder(from);
  const work = kernelIn(source);
  if (!work.has("kernel/main.ts"))
    throw new LoadError(`${from} is no kernel: it has neither main.ts nor kernel/main.ts`);
  const own = readSources(source, [`${SUPPORT}/userland/lib`, `${SUPPORT}/userland/common`]);
  const starter = [...work, ...(own.size > 0 ? own : shippedLibrary(hostFolder(root)))];
  const [manifestPath, target] = [join(path, MANIFEST), join(path, OWN_KERNEL)];

  if (existsSync(manifestPath)) {
    const text = readLabFile(hostFolder(path), MANIFEST);
    if (parseManifest(text, manifestPath).submission !== undefined)
      throw new LoadError(`${path} is a homework, whose starter is one file and no kernel`);
    if (existsSync(target))
      throw new LoadError(`${target} already exists. Edit it where it is, or remove it first`);
    const manifest = new OutputFile("derive", manifestPath);
    writeNewFolder(target, starter);
    manifest.write(asJson({ ...JSON.parse(text), version: 2, kernel: OWN_KERNEL }));
  } else writeNewFolder(path, [...newLab(path), ...moved(starter, OWN_KERNEL)]);
  writeFully(
    1,
    `Students of ${path} now begin with the files in ${target}. Once it has tests and a solution:\n  sojourn lab verify ${quoted(path)}\n`,
  );
  return 0;
}

/** An answer to a kernel lab needs only the files that differ from the starter. */
function answerAt(path: string, lab: Lab, starter: Tree): Submission {
  const folder = hostFolder(path);
  if (lab.submission !== undefined || folder.list("") === undefined)
    return { dir: path, ...findWork(folder, lab, () => lab) };
  const changes = kernelIn(folder);
  if (changes.size === 0) throw new LoadError(`${path} has no source file below kernel/ or userland/`);
  return { dir: path, lab, work: new Map([...starter, ...changes]) };
}

/** The lab with one test that does nothing, which passes if the kernel boots or the homework loads. */
function withEmptyTest(lab: Lab): Lab {
  const tests = [{ name: "boots", title: "", points: 1, program: "tests/boots.ts" }];
  const manifest = { format: MANIFEST_FORMAT, version: 1, name: lab.name, summary: "", tests };
  const program = `${lab.submission === undefined ? "" : 'import "sojourn:submission";'}export function boots() {}`;
  return {
    ...lab,
    tests: parseManifest(asJson(manifest), "").tests,
    programs: new Map([["tests/boots.ts", program]]),
  };
}

/** One line of the verification, and whether it is as it should be. */
type Verdict = readonly [isGood: boolean, text: string];

function firstFailure({ tests }: SubmissionReport): string {
  const test = tests.find(({ passed }) => !passed);
  return test === undefined ? "" : `${test.name}: ${test.error ?? test.message}`;
}

/** It must lose points by a test's judgement. Failing to compile shows nothing about the tests. */
function fallsShort(report: SubmissionReport): Verdict {
  const { dir, score, maxScore, tests } = report;
  const unjudged = tests.find(({ error }) => error !== undefined);
  if (unjudged) return [false, `${dir} cannot be judged by ${unjudged.name}: ${unjudged.error}`];
  if (hasFullMarks(report)) return [false, `${dir} gets full marks`];
  const lost = tests.filter(({ passed }) => !passed).map(({ name }) => name);
  return [true, `${dir} falls short with ${score}/${maxScore}, at ${lost.join(", ")}`];
}

function succeeds(report: SubmissionReport, seed: number): Verdict {
  if (!hasFullMarks(report))
    return [false, `${report.dir} loses points with seed ${seed}, at ${firstFailure(report)}`];
  const bounded = report.tests.filter(({ search }) => search === "bounded").map(({ name }) => name);
  const caveat = bounded.length > 0 ? `, but the search stopped at its bound in ${bounded.join(", ")}` : "";
  return [true, `${report.dir} gets full marks with seed ${seed}${caveat}`];
}

export interface VerifyFlags {
  readonly solution?: string[];
  readonly wrong?: string[];
  readonly jobs?: number;
}

export async function verify(name: string, { solution, wrong, jobs }: VerifyFlags): Promise<number> {
  const shipped = hostFolder(root);
  const lab = existsSync(join(name, MANIFEST)) ? findLab(root, name, []) : findLab(root, name);
  // This reads the handout too, so whatever would stop `lab start` shows now.
  workingFolder(shipped, lab);
  const work = starterOf(shipped, lab);
  const kept = (folder: string): string[] =>
    visibleNames(lab.folder, folder).map((entry) => lab.folder.name(`${folder}/${entry}`));
  const answers = (paths: string[]): Submission[] =>
    paths.flatMap(expandWildcards).map((path) => answerAt(path, lab, work));
  const [right, mistaken] = [answers(solution ?? kept("solutions")), answers(wrong ?? kept("wrong"))];

  const starter = { dir: "the starter", lab, work };
  const [boots, ...short] = await grade(
    [{ ...starter, lab: withEmptyTest(lab) }, starter, ...mistaken],
    { jobs, skipsTypes: true },
    showProgress,
  );
  const verdicts: Verdict[] = [
    hasFullMarks(boots)
      ? [true, "the starter boots"]
      : [false, `the starter fails at ${firstFailure(boots)}`],
    ...short.map(fallsShort),
  ];
  for (const seed of SEEDS)
    for (const report of await grade(right, { seed, jobs, skipsTypes: true }, showProgress))
      verdicts.push(succeeds(report, seed));
  if (right.length === 0)
    verdicts.push([
      false,
      `there is no solution: put one in ${lab.folder.name("solutions")}, or name it with --solution`,
    ]);
  writeFully(1, verdicts.map(([isGood, text]) => `${isGood ? "ok  " : "FAIL"} ${text}\n`).join(""));
  return verdicts.every(([isGood]) => isGood) ? 0 : 1;
}
