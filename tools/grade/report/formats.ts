// Reports for other programs: a spreadsheet, Gradescope, a job's summary on GitHub, and GitHub Classroom's reporter.
import { asText, explainFailure, notesOn, proofOf, typeErrorLines } from "./text.ts";
import { hasFullMarks, type SubmissionReport } from "./types.ts";

function cell(value: string | number): string {
  if (typeof value === "number") return String(value);
  // A spreadsheet takes a cell that starts so as a formula, even in quotes. One that splits at semicolons or tabs
  // starts a cell after each.
  const text = value.replace(/(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g, "'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Without it Excel reads UTF-8 in a legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** A row for each folder, and a column for each test. What could not be judged has no score, and its cause. */
export function asGradebook(reports: readonly SubmissionReport[]): string {
  const column = ({ lab }: SubmissionReport, name: string): string => `${lab}/${name}`;
  const columns = [
    ...new Set(reports.flatMap((report) => report.tests.map(({ name }) => column(report, name)))),
  ];
  const rows = reports.map((report) => {
    const { dir, lab, score, maxScore, tests, error } = report;
    const scores = new Map(tests.map((test) => [column(report, test.name), test.error ? "" : test.score]));
    const unjudged = tests.find((test) => test.error);
    const cause = error ?? (unjudged ? `${unjudged.name}: ${unjudged.error}` : "");
    return [
      dir,
      lab ?? "",
      error === undefined ? score : "",
      maxScore,
      ...columns.map((name) => scores.get(name) ?? ""),
      cause,
    ];
  });
  const headings = ["dir", "lab", "score", "maxScore", ...columns, "error"];
  return BYTE_ORDER_MARK + [headings, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}

/** Gradescope's results.json. */
export function forGradescope(report: SubmissionReport): object {
  return {
    score: report.score,
    output: [
      ...(report.error === undefined ? [] : ["Not graded."]),
      ...notesOn(report),
      ...typeErrorLines(report),
    ].join("\n"),
    tests: report.tests.map((test) => ({
      name: `${test.name}: ${test.title}`,
      score: test.score,
      max_score: test.maxScore,
      status: test.passed ? "passed" : "failed",
      output: test.passed
        ? proofOf(test)
        : explainFailure(test.hidden ? { ...test, command: undefined } : test),
      visibility: test.hidden ? "after_published" : "visible",
    })),
  };
}

/** Markdown, for the summary of a job on GitHub. */
export function asSummary(reports: readonly SubmissionReport[]): string {
  const plain = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replace(/\s+/g, " ");
  const pages = reports.map((report) => {
    const { dir, lab, score, maxScore, tests, error } = report;
    const result = error === undefined ? `${score}/${maxScore} in ${lab}` : "Not graded";
    const rows = tests.map((test) => {
      const remark = test.passed ? proofOf(test) : test.message;
      return `| ${test.passed ? "pass" : "**FAIL**"} | ${test.score}/${test.maxScore} | ${test.name} | ${plain(test.title)} | ${plain(remark)} |`;
    });
    const table = [
      "| result | points | test | passes if | remark |",
      "| --- | --- | --- | --- | --- |",
      ...rows,
      "",
    ];
    // Indented text is shown as it stands, whatever a submission has printed.
    const details = hasFullMarks(report) ? [] : [asText([report], false).replace(/^(?=.)/gm, "    ")];
    return [
      `## ${reports.length > 1 ? `${plain(dir)}: ` : ""}${result}`,
      "",
      ...(rows.length > 0 ? table : []),
      ...details,
    ];
  });
  return `${pages.flat().join("\n")}\n`;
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
      report.error === undefined || tests.length > 0
        ? tests
        : [{ name: "folder", status: "fail", score: 0, message: report.error }],
  };
}
