// Runs `measure` and reads its figures.
import { expect } from "vitest";
import { runProgram } from "../support/machine.ts";

export function measure(command, settings = {}) {
  return runProgram("measure", { argv: command.split(" ").filter(Boolean), ...settings });
}

/** The rows of the CSV, as objects by heading. */
export function figures(command, settings) {
  const { status, stdout, stderr } = measure(`${command} --csv`, settings);
  expect(status, stderr).toBe(0);
  const [headings, ...rows] = stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const parse = (cell) => (/^[a-z]/.test(cell) ? cell : Number(cell));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, index) => [headings[index], parse(cell)])));
}

/** Each row's figure over that of the row before. */
export function growth(rows, heading) {
  return rows.slice(1).map((row, index) => row[heading] / rows[index][heading]);
}
