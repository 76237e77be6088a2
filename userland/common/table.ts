// Lays out a table so that it fits a given width.

import { shortenerFor } from "../../base/text/names.ts";
import { padding, widthOf } from "../../base/text/width.ts";
import { paint, type Style } from "./colour.ts";

const NARROWEST = 8;

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string;
  /** Numbers stand to the right and are never cut. */
  readonly numeric?: boolean;
  readonly style?: (row: Row) => Style | undefined;
}

/** Breaks at spaces. A word that is too long by itself is left so. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

/** Narrows the widest columns of text until the table fits, or until they are too narrow to give more. */
function fitWidths<Row>(columns: readonly Column<Row>[], cells: string[][], room: number): number[] {
  const widths = columns.map((_, index) =>
    cells.reduce((most, row) => Math.max(most, widthOf(row[index])), 0),
  );
  for (let excess = widths.reduce((sum, width) => sum + width + 1, -1) - room; excess > 0; excess--) {
    const flexible = widths.map((width, index) => (columns[index].numeric ? 0 : width));
    const widest = Math.max(...flexible);
    if (widest <= NARROWEST) break;
    widths[flexible.indexOf(widest)]--;
  }
  return widths;
}

/** The heading and the rows. A last cell that is too long goes on below, unless rows must be `oneLine`. */
export function formatTable<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  room: number,
  oneLine = false,
): string[] {
  const cells = [
    columns.map(({ heading }) => heading),
    ...rows.map((row) => columns.map(({ cell }) => cell(row))),
  ];
  const widths = fitWidths(columns, cells, room);
  const last = columns.length - 1;
  const endings = cells.map((texts) => (oneLine ? [texts[last]] : wrap(texts[last], widths[last])));
  const shorteners = widths.map((width, index) =>
    shortenerFor(index === last ? endings.flat() : cells.map((texts) => texts[index]), width),
  );

  const format = (texts: string[], rowIndex: number): string => {
    // In a very narrow window, the columns on the right are left out.
    let used = -1;
    const visible = texts.filter((_, index) => {
      used += widths[index] + 1;
      return used <= room;
    });
    const parts = visible.map((whole, index) => {
      const { numeric, style } = columns[index];
      const text = shorteners[index](whole);
      const painted = text && paint(rowIndex === 0 ? "bold" : style?.(rows[rowIndex - 1]), text);
      return numeric ? padding(text, widths[index]) + painted : painted + padding(text, widths[index]);
    });
    return parts.join(" ").trimEnd();
  };

  return cells.flatMap((texts, rowIndex) => {
    const starts = (line: number): string[] => texts.slice(0, last).map((text) => (line === 0 ? text : ""));
    return endings[rowIndex]
      .map((ending, line) => format([...starts(line), ending], rowIndex))
      .filter((line) => line !== "");
  });
}
