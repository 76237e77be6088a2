// A report for people. The failures come first, so that the table of points stays in view at the end.
import { paint } from "../../../base/text/layout.ts";
import { printable } from "../judge/finding.ts";
import { hasFullMarks, type SubmissionReport, type TestReport } from "./types.ts";

const [BOLD, RED, GREEN] = ["1", "1;31", "1;32"];

export function explainFailure({ message, details, machine, command }: TestReport): string {
  const ending = [machine && `Machine: ${machine}`, command && `Reproduce: ${command}`]
    .filter((line) => line)
    .join("\n");
  return [message, details, ending].filter((part) => part).join("\n\n");
}

/** What to read before any failure, since a type error is often the cause of them all. */
export function typeErrorLines({ typeErrors }: SubmissionReport): string[] {
  if (typeErrors === undefined) return [];
  const heading =
    "Type errors cost no points, but may be why the tests fail. `sojourn typecheck` lists them all:";
  return [heading, ...typeErrors.map((error) => `  ${error}`), ""];
}

export function notesOn({ error, note, ignored = [] }: SubmissionReport): string[] {
  const notes = ignored.map(
    (path) => `${path} was ignored: tests use the shipped one. Put wrappers in extensions.ts.`,
  );
  return [...notes, note, error].filter((line) => line !== undefined);
}

/** What a pass by the checker has proved. */
export function proofOf({ passed, search }: TestReport): string {
  if (!passed || search === undefined) return "";
  return search === "complete"
    ? "search complete: no schedule fails"
    : "search bounded: a bug may lie beyond";
}

function failures({ tests }: SubmissionReport, colour: boolean): string[] {
  return tests.flatMap((test) => {
    if (test.passed) return [];
    // A kernel that does not compile fails every test in the same words.
    const twin = tests.find(
      ({ message, details }) => details && message === test.message && details === test.details,
    );
    const shown =
      twin && twin !== test ? { ...test, details: `The details are those of ${twin.name}.` } : test;
    return [
      paint(`FAIL ${test.name}: ${test.title}`, RED, colour),
      explainFailure(shown).replace(/^(?=.)/gm, "  "),
      "",
    ];
  });
}

function table({ tests }: SubmissionReport, colour: boolean): string[] {
  const width = Math.max(...tests.map(({ name }) => name.length));
  return tests.map((test) => {
    const { name, title, score, maxScore, passed, hidden } = test;
    const mark = passed ? paint("pass", GREEN, colour) : paint("FAIL", RED, colour);
    const remarks = [hidden && "hidden", proofOf(test)]
      .filter((remark) => remark)
      .map((remark) => ` (${remark})`);
    return `${mark} ${`${score}/${maxScore}`.padStart(6)}  ${name.padEnd(width)}  ${title}${remarks.join("")}`;
  });
}

function total(report: SubmissionReport, colour: boolean): string {
  const { dir, lab, score, maxScore, error } = report;
  const result = error === undefined ? `${score}/${maxScore} in ${lab}` : "not graded";
  return paint(`${printable(dir)}: ${result}`, hasFullMarks(report) ? GREEN : RED, colour);
}

export function asText(reports: readonly SubmissionReport[], colour: boolean): string {
  const areMany = reports.length > 1;
  const pages = reports.map((report) => [
    ...(areMany ? [paint(`== ${printable(report.dir)}`, BOLD, colour)] : []),
    ...typeErrorLines(report),
    ...failures(report, colour),
    ...table(report, colour),
    ...notesOn(report),
    total(report, colour),
  ]);
  if (areMany) {
    const heading = `== ${reports.filter(hasFullMarks).length} of ${reports.length} folders have full marks`;
    pages.push([paint(heading, BOLD, colour), ...reports.map((report) => total(report, colour))]);
  }
  return `${pages.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
