// Figures as a table for the eye, and as CSV for a spreadsheet.
import { type Column, formatTable } from "../../common/table.ts";
import type { Figures } from "./experiment.ts";
import { figure } from "./figures.ts";

const EIGHTHS = " ▏▎▍▌▋▊▉";

/** A column of numbers, with a space before it to part it from the last. */
export function numbers<Row>(heading: string, value: (row: Row) => number): Column<Row> {
  return { heading: ` ${heading}`, cell: (row) => ` ${figure(value(row))}`, numeric: true };
}

/** `share` is from 0 to 1. */
export function bar(share: number, width: number): string {
  const eighths = Math.round((share || 0) * width * 8);
  return ("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7]).trimEnd();
}

/** The rows as they stand in the CSV. Columns that do not fit go in a further table, which repeats the first. */
export function tabulate(rows: readonly Figures[], width: number): string[] {
  const [first, ...rest] = Object.entries(rows[0]).map(([key, sample]): Column<Figures> => {
    const heading = key.replace(/_us$/, " µs").replaceAll("_", " ");
    if (typeof sample === "string") return { heading, cell: (row) => String(row[key]) };
    return numbers(heading, (row) => Number(row[key]));
  });
  const roomFor = ({ heading, cell }: Column<Figures>): number =>
    Math.max(heading.length, ...rows.map((row) => cell(row).length)) + 1;
  const tables: Column<Figures>[][] = [];
  let used = Infinity;
  for (const column of rest) {
    if (used + roomFor(column) > width) {
      tables.push([first]);
      used = roomFor(first);
    }
    tables[tables.length - 1].push(column);
    used += roomFor(column);
  }
  return tables.flatMap((columns) => ["", ...formatTable(columns, rows, width)]).slice(1);
}

export function toCsv(rows: readonly Figures[]): string {
  const cell = (value: string | number): string | number =>
    typeof value === "number" ? Number(value.toFixed(4)) : value;
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))];
  return lines.map((line) => `${line.join(",")}\n`).join("");
}
