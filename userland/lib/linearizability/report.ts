// Shows a history that is not linearizable, with time from left to right. Calls that overlap share a column.
import type { Operation } from "./history.ts";
import type { DeadEnd } from "./search.ts";
import { showValue } from "./values.ts";

function showCall({ call: [method, ...values] }: Operation): string {
  return `${method}(${values.map((value) => showValue(value)).join(", ")})`;
}

function drawHistory(history: readonly Operation[]): string[] {
  // The set of calls that have returned only grows, so its values in order are the moments at which calls start.
  const moments = [...new Set(history.map(({ earlier }) => earlier))].sort((left, right) => left - right);
  const rows = moments.flatMap((moment, first) =>
    history
      .filter(({ earlier }) => earlier === moment)
      .map((operation) => {
        const isUnderWay = (at: number, column: number): boolean =>
          column >= first && (at & operation.bit) === 0;
        const bar = moments.map((at, column) => (isUnderWay(at, column) ? "===" : "   ")).join("");
        return { bar, operation };
      }),
  );
  const width = Math.max(...history.map(({ thread }) => thread.length));
  return rows.map(
    ({ bar, operation }) =>
      `  ${operation.thread.padEnd(width)}  ${bar}  ${showCall(operation)} → ${operation.result}`,
  );
}

export function describeHistory(history: readonly Operation[], { order, objections }: DeadEnd): string {
  return [
    "the history is not linearizable",
    "The calls, with time running to the right:",
    ...drawHistory(history),
    order.length === 0
      ? "No call can come first:"
      : `The longest order that the model allows is ${order.map(showCall).join(", ")}. After that:`,
    ...objections.map(
      ({ operation, outcome }) =>
        `  ${showCall(operation)} returned ${operation.result} (${operation.thread}), but the model ${outcome}`,
    ),
  ].join("\n");
}
