// Values as `console.log` shows them.
import { isHardened } from "../../harden.ts";
import { guestView, isAccessor } from "../../properties.ts";
import { type GuestObject, isObject, type Value } from "../../values.ts";
import { type Effects, native } from "../define.ts";
import { inspectorLibrary } from "./libraries/index.ts";
import { counted, TextBuilder } from "./meter.ts";
import { Mirror } from "./mirror.ts";
import { observeShowing } from "./shells.ts";

const USUAL_DEPTH = 2;
/** Copying and printing both recurse on the host's stack. */
const GREATEST_DEPTH = 64;

/** A value that is too large to show at `depth` is shown less deeply. */
function inspect(value: Value, depth: number = USUAL_DEPTH, showHidden = false): string {
  if (typeof value === "bigint") return `${value}n`;
  if (!isObject(value) && typeof value !== "string") return Object.is(value, -0) ? "-0" : String(value);
  const shownDepth = Math.min(depth, GREATEST_DEPTH);
  const mirror = new Mirror(showHidden);
  const copy = mirror.reflect(value, shownDepth);
  if (mirror.overflowed && depth >= 0) return inspect(value, Math.min(depth - 1, USUAL_DEPTH), showHidden);
  return inspectorLibrary().inspect(copy, { depth: shownDepth, showHidden });
}

/** `rows` starts with the headings. */
function drawTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const rule = (left: string, middle: string, right: string): string =>
    `${left}${widths.map((width) => "─".repeat(width + 2)).join(middle)}${right}`;
  const table = new TextBuilder();
  table.append(`${rule("┌", "┬", "┐")}\n`);
  rows.forEach((row, index) => {
    table.append(`│ ${row.map((cell, column) => cell.padEnd(widths[column])).join(" │ ")} │\n`);
    if (index === 0) table.append(`${rule("├", "┼", "┤")}\n`);
  });
  return table.text + rule("└", "┴", "┘");
}

const SHOWS: Effects = { reads: ["reachable"], alsoReads: observeShowing };

export const printing = {
  inspect: native(SHOWS, (...values: Parameters<typeof inspect>): string => counted(inspect(...values))),

  /** The values with spaces between them. Strings are shown as they are. */
  join: native(SHOWS, (...values: Value[]): string => {
    const line = new TextBuilder();
    values.forEach((value, index) => {
      if (index > 0) line.append(" ");
      line.append(typeof value === "string" ? value : inspect(value));
    });
    return line.text;
  }),

  /** True if the program has said how `object` turns into text. */
  hasOwnText: native({ reads: ["lineage"] }, (object: object): boolean =>
    ["toString", Symbol.toPrimitive].some((key) => {
      const member = (object as GuestObject)[key];
      const method = guestView(member);
      return isAccessor(member) || (isObject(method) && !isHardened(method));
    }),
  ),

  drawTable: native({ reads: ["reachable"] }, drawTable),
};
