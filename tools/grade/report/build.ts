// Gathers the results of a submission's tests into its report.
import { LoadError } from "../../loader/errors.ts";
import { printable, type Result, unjudged } from "../judge/finding.ts";
import type { Lab } from "../lab.ts";
import { isHidden, type Test } from "../manifest.ts";
import type { Submission } from "../submission.ts";
import type { SubmissionReport, TestReport } from "./types.ts";

const PENDING = unjudged("grading was interrupted before this test had ended");

/** The command that shows a failure again. `words` are those of its finding. */
export type Reproduce = (test: Test, words: readonly string[] | undefined) => string;

/** All of the lab's tests, or the one that is named. */
export function chosenTests(lab: Lab | undefined, only: string | undefined): Test[] {
  const chosen = lab?.tests.filter(({ name }) => only === undefined || name === only) ?? [];
  if (lab === undefined || chosen.length > 0) return chosen;
  throw new LoadError(
    `--test: ${lab.name} has no test "${only}". It has: ${lab.tests.map(({ name }) => name).join(", ")}`,
  );
}

function reportOnTest(test: Test, { finding, search }: Result, reproduce: Reproduce): TestReport {
  const { name, title, points } = test;
  const facts = { name, title, maxScore: points, hidden: isHidden(test), search };
  if (finding === null) return { ...facts, score: points, passed: true, message: "" };
  const { message, details, words, error } = finding;
  const command = reproduce(test, words);
  return { ...facts, score: 0, passed: false, message, details, machine: words?.join(" "), command, error };
}

/** `results` are those of `chosen`, as far as they are known. */
export function reportOn(
  submission: Submission,
  chosen: readonly Test[],
  results: readonly (Result | undefined)[],
  reproduce: Reproduce,
): SubmissionReport {
  const tests =
    "error" in submission
      ? []
      : chosen.map((test, index) => reportOnTest(test, results[index] ?? PENDING, reproduce));
  const report = {
    dir: submission.dir,
    lab: submission.lab?.name ?? null,
    score: tests.reduce((sum, { score }) => sum + score, 0),
    maxScore: chosen.reduce((sum, { points }) => sum + points, 0),
    tests,
  };
  if ("error" in submission) return { ...report, error: printable(submission.error) };
  return tests.every(({ error }) => error !== undefined) ? { ...report, error: tests[0].error } : report;
}
