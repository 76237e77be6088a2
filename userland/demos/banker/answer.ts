// Writes out the working for a table, as a student would hand it in.
import { detectDeadlock, judgeRequest, type Reduction, type SafetyState, testSafety } from "sojourn";
import { padding, widthOf } from "../../../base/text/width.ts";
import { formatVector, isZero, type Matrix, plus, type Vector } from "../../lib/resources/vectors.ts";
import type { Problem, Question } from "./problem.ts";

/** No number may be cut, so unlike `formatTable` this lets a wide table be wide. */
function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column])), 0),
  );
  const lines = rows.map((row) =>
    row.map((cell, column) => cell + padding(cell, widths[column])).join("   "),
  );
  return lines.map((line) => line.trimEnd());
}

/** In the textbook's layout, which `banker --state` can read again. */
function stateTable({ processes, resources }: Problem, parts: Readonly<Record<string, Matrix>>): string[] {
  const matrices = Object.values(parts);
  const widths = resources.map((name, type) =>
    Math.max(widthOf(name), ...matrices.flat().map((row) => `${row[type]}`.length)),
  );
  const cell = (row: readonly (string | number)[] = []): string =>
    row.map((value, type) => padding(`${value}`, widths[type]) + value).join(" ");
  return aligned([
    ["", ...Object.keys(parts)],
    ["", ...matrices.map(() => cell(resources))],
    ...processes.map((name, process) => [name, ...matrices.map((matrix) => cell(matrix[process]))]),
  ]);
}

function stepTable(problem: Problem, allocation: Matrix, demand: Matrix, { steps }: Reduction): string[] {
  const heading = problem.kind === "avoidance" ? "Need" : "Request";
  const rows = steps.map(({ process, work, finishes }, index) => [
    `${index + 1}`,
    problem.processes[process],
    formatVector(demand[process]),
    formatVector(work),
    finishes ? `finishes: Work becomes ${formatVector(plus(work, allocation[process]))}` : "must wait",
  ]);
  return aligned([["Step", "Process", heading, "Work", `Is ${heading} <= Work?`], ...rows]);
}

function namesOf({ processes }: Problem, rows: readonly number[]): string {
  return rows.map((row) => processes[row]).join(", ");
}

/** Where `amount` is above `limit`, as in "4 of A against 2". */
function excess({ resources }: Problem, amount: Vector, limit: Vector): string {
  const above = [...resources.keys()].filter((type) => amount[type] > limit[type]);
  return above.map((type) => `${amount[type]} of ${resources[type]} against ${limit[type]}`).join(", ");
}

function safetyWorking(problem: Problem, { allocation, need }: SafetyState, test: Reduction): string[] {
  const outcome =
    test.stuck.length === 0
      ? `The state is safe. A safe sequence: ${namesOf(problem, test.sequence)}`
      : `The state is unsafe. Work stops at ${formatVector(test.work)}. Stuck: ${namesOf(problem, test.stuck)}`;
  return [...stepTable(problem, allocation, need, test), outcome];
}

function requestWorking(problem: Problem, state: SafetyState, { process, request }: Question): string[] {
  const name = problem.processes[process];
  const asked = formatVector(request);
  const judgement = judgeRequest(state, process, request);
  const comparison = (heading: string, limit: Vector): string => {
    const above = excess(problem, request, limit);
    return `Is Request ${asked} <= ${heading} ${formatVector(limit)}? ${above === "" ? "Yes." : `No: ${above}.`}`;
  };
  const refusal = (reason: string): string => `The request cannot be granted: ${reason}.`;

  const lines = ["", `${name} requests ${asked}.`, comparison("Need", state.need[process])];
  if (judgement.verdict === "above-claim")
    return [...lines, refusal(`it is an error, as ${name} would exceed its claim`)];
  lines.push(comparison("Available", state.available));
  if (judgement.verdict === "unavailable")
    return [...lines, refusal(`too little is available, so ${name} must wait`)];
  const { after, test, verdict } = judgement;
  return [
    ...lines,
    "Suppose that it gets them:",
    "",
    ...stateTable(problem, { Allocation: after.allocation, Need: after.need, Available: [after.available] }),
    "",
    ...safetyWorking(problem, after, test),
    verdict === "granted"
      ? `The request can be granted: it leaves a safe state.`
      : refusal(`it would leave an unsafe state, so ${name} must wait`),
  ];
}

function avoidanceWorking(problem: Problem): string[] {
  const { allocation, demand: need, available, total, processes, questions } = problem;
  const state = { allocation, need, available };
  const max = allocation.map((held, process) => plus(held, need[process]));
  const hopeless = max.flatMap((claim, process) => {
    const above = excess(problem, claim, total);
    return above === "" ? [] : [`${processes[process]} claims more than exists: ${above}.`];
  });
  return [
    ...stateTable(problem, { Allocation: allocation, Max: max, Need: need, Available: [available] }),
    "",
    ...safetyWorking(problem, state, testSafety(state)),
    ...hopeless,
    ...(questions.length > 1 ? ["", "Each request is judged by itself, from the state above."] : []),
    ...questions.flatMap((question) => requestWorking(problem, state, question)),
  ];
}

function detectionWorking(problem: Problem): string[] {
  const { allocation, demand: request, available } = problem;
  const detection = detectDeadlock({ allocation, request, available });
  const { deadlocked, stuck, sequence } = detection;
  const bystanders = stuck.filter((process) => isZero(allocation[process]));
  return [
    ...stateTable(problem, { Allocation: allocation, Request: request, Available: [available] }),
    "",
    ...stepTable(problem, allocation, request, detection),
    deadlocked.length === 0
      ? `There is no deadlock. An order in which to finish: ${namesOf(problem, sequence) || "none"}`
      : `There is a deadlock. Deadlocked: ${namesOf(problem, deadlocked)}`,
    ...(bystanders.length > 0
      ? [`Waiting for ever, but holding nothing: ${namesOf(problem, bystanders)}`]
      : []),
  ];
}

export function answerTo(problem: Problem): string[] {
  const notes = problem.notes.length === 0 ? [] : [...problem.notes, ""];
  return [
    ...notes,
    ...(problem.kind === "avoidance" ? avoidanceWorking(problem) : detectionWorking(problem)),
  ];
}
