// Reports for other programs: a spreadsheet, Gradescope and GitHub Classroom.
import { explainFailure, notesOn } from "./text.ts";
import { hasFullMarks, type SubmissionReport } from "./types.ts";

function cell(value: string | number): string {
  if (typeof value === "number") return String(value);
  // A spreadsheet takes a cell that starts so as a formula, even in quotes. One that splits at semicolons or tabs
  // starts a cell after each.
  const text = value.replace(/(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g, "'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each folder, and a column for each test. */
export function asGradebook(reports: readonly SubmissionReport[]): string {
  const column = ({ lab }: SubmissionReport, name: string): string => `${lab}/${name}`;
  const columns = [
    ...new Set(reports.flatMap((report) => report.tests.map(({ name }) => column(report, name)))),
  ];
  const rows = reports.map((report) => {
    const { dir, lab, score, maxScore, tests, error = "" } = report;
    const scores = new Map(tests.map((test) => [column(report, test.name), test.score]));
    return [dir, lab ?? "", score, maxScore, ...columns.map((name) => scores.get(name) ?? ""), error];
  });
  const headings = ["dir", "lab", "score", "maxScore", ...columns, "error"];
  return [headings, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}

/** Gradescope's results.json. */
export function forGradescope(report: SubmissionReport): object {
  return {
    score: report.score,
    output: notesOn(report).join("\n"),
    tests: report.tests.map((test) => ({
      name: `${test.name}: ${test.title}`,
      score: test.score,
      max_score: test.maxScore,
      status: test.passed ? "passed" : "failed",
      output: test.passed ? "" : explainFailure(test),
      visibility: test.hidden ? "after_published" : "visible",
    })),
  };
}

/** What GitHub Classroom's reporter takes from a grading step. It travels in a variable, so it has no details. */
export function forClassroom(report: SubmissionReport): object {
  const tests = report.tests.map(({ name, passed, score, message }) => ({
    name,
    status: passed ? "pass" : "fail",
    score,
    message,
  }));
  return {
    version: 1,
    status: hasFullMarks(report) ? "pass" : "fail",
    max_score: report.maxScore,
    tests:
      report.error === undefined
        ? tests
        : [{ name: "folder", status: "fail", score: 0, message: report.error }],
  };
}
