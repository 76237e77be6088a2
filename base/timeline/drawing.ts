// Draws a window of a timeline as lines of text.

import { amount, fit, NARROWEST, paint, wrap } from "../text/layout.ts";
import { shortenerFor } from "../text/names.ts";
import { truncate, widthOf } from "../text/width.ts";
import { drawAxis } from "./axis.ts";
import { type Cell, LOOKS, Scale } from "./cells.ts";
import { type Caption, layOut, type Row } from "./rows.ts";
import { contains, type Interval, type Timeline, type Unit } from "./timeline.ts";

export const USUAL_THREADS = 20;
/** The emulator's clock has no finer tick, and a window needs some length. */
const SHORTEST_WINDOW_MS = 0.0001;
const HEADING = "thread";
const PRIORITY_WIDTH = " pri".length;

export interface Page {
  readonly width: number;
  readonly colour: boolean;
}

export interface DrawingOptions extends Page {
  /** Default: the whole timeline. */
  readonly window?: Interval;
  readonly mostThreads?: number;
  /** A moment to rule a line at, such as a deadline. */
  readonly guide?: { readonly time: number; readonly text: string };
  /** The least width of the labels. Drawings with the same have their columns in line. */
  readonly labelWidth?: number;
  /** The most columns for the window. Default: all that the labels leave. */
  readonly columns?: number;
}

interface FilledRow {
  readonly label: string;
  readonly cells: readonly Cell[];
  /** A character for each cell. */
  readonly text: string;
}

function labelWidthFor(rows: readonly Row[], width: number, least: number): number {
  let longest = Math.max(least, HEADING.length + PRIORITY_WIDTH);
  for (const { label, priority, fill } of rows)
    if (fill) longest = Math.max(longest, widthOf(label) + (priority === undefined ? 0 : PRIORITY_WIDTH));
  return Math.min(longest, Math.max(14, Math.floor(width / 4)));
}

function withPriority(label: string, priority: number | string, width: number): string {
  return (
    fit(label, width - PRIORITY_WIDTH) + truncate(String(priority), PRIORITY_WIDTH).padStart(PRIORITY_WIDTH)
  );
}

function spell(cells: readonly Cell[], captions: readonly Caption[]): string {
  let line = cells.map((cell) => LOOKS[cell].glyph).join("");
  for (const { column, text } of captions)
    line = line.slice(0, column) + text + line.slice(column + text.length);
  return line;
}

/** The cells are worked out once, so that an animation pays little for each frame. */
export class Drawing {
  readonly scale: Scale;
  readonly unit: Unit;
  /** The kinds of cell that appear in it. */
  readonly used = new Set<Cell>();
  private readonly colour: boolean;
  private readonly head: string[];
  private readonly rows: FilledRow[] = [];
  private readonly foot: string[] = [];

  constructor(timeline: Timeline, options: DrawingOptions) {
    const width = Math.max(options.width, NARROWEST);
    const { from, to } = options.window ?? { from: 0, to: timeline.end };
    const window = { from, to: Math.max(to, from + SHORTEST_WINDOW_MS) };
    const { rows, omissions } = layOut(timeline, window, options.mostThreads ?? USUAL_THREADS);
    const labelWidth = labelWidthFor(rows, width, options.labelWidth ?? 0);
    this.scale = new Scale(window, Math.min(options.columns ?? width, width - labelWidth - 1));
    this.colour = options.colour;
    this.unit = timeline.unit;

    const [numbers, ruler] = drawAxis(this.scale, options.guide?.time);
    this.head = [
      `${this.unit.padStart(labelWidth)} ${numbers}`,
      paint(`${withPriority(HEADING, "pri", labelWidth)} ${ruler}`, "2", this.colour),
    ];

    const guide = options.guide && contains(window, options.guide.time) ? options.guide : undefined;
    const guideColumn = guide === undefined ? -1 : this.scale.columnOf(guide.time);
    const shortenThread = shortenerFor(
      timeline.threads.map(({ name }) => name),
      labelWidth - PRIORITY_WIDTH,
    );
    const shortenBand = shortenerFor(
      rows.flatMap(({ label, cell }) => (cell === undefined ? [] : label)),
      labelWidth,
    );
    for (const { label, priority, fill } of rows) {
      if (fill === undefined) {
        this.rows.push({ label: paint(fit(label, width).trimEnd(), "1", this.colour), cells: [], text: "" });
        continue;
      }
      const { cells, captions } = fill(this.scale);
      if (cells[guideColumn] === "blank" || cells[guideColumn] === "asleep") cells[guideColumn] = "guide";
      for (const cell of cells) this.used.add(cell);
      const fitted =
        priority === undefined
          ? fit(shortenBand(label), labelWidth)
          : withPriority(shortenThread(label), priority, labelWidth);
      const clear = captions.filter(
        ({ column, text }) => !cells.slice(column, column + text.length).includes("guide"),
      );
      this.rows.push({ label: fitted, cells, text: spell(cells, clear) });
    }

    if (guide !== undefined) {
      const room = labelWidth + guideColumn;
      this.foot.push(`${fit(guide.text, room).trimEnd().padStart(room)} ┘`);
    }
    if (omissions.length > 0) this.foot.push(...wrap(`Not shown: ${omissions.join("; ")}.`, width));
  }

  /** The axis and the rows, with nothing after `until`. The number of lines is the same whatever that is. */
  lines(until = Infinity): string[] {
    const columns = until < this.scale.window.from ? 0 : this.scale.columnOf(until) + 1;
    return [...this.head, ...this.rows.map((row) => this.render(row, columns)), ...this.foot];
  }

  private render({ label, cells, text }: FilledRow, columns: number): string {
    const visible = text.slice(0, columns).trimEnd();
    if (!this.colour || visible === "") return `${label} ${visible}`.trimEnd();
    let line = `${label} `;
    for (let start = 0, end = 1; start < visible.length; end++) {
      if (end < visible.length && cells[end] === cells[start]) continue;
      line += paint(visible.slice(start, end), LOOKS[cells[start]].style, true);
      start = end;
    }
    return line;
  }
}

/** Explains the glyphs that some drawings of one scale use, and no others. */
export function drawLegend(drawings: readonly Drawing[], { width, colour }: Page): string[] {
  const entries = (Object.keys(LOOKS) as Cell[])
    .filter((cell) => LOOKS[cell].meaning !== "" && drawings.some(({ used }) => used.has(cell)))
    .map((cell) => LOOKS[cell]);
  entries.push({
    glyph: "a column",
    style: "",
    meaning: `is ${amount(drawings[0].scale.msPerColumn, drawings[0].unit)}`,
  });

  const lines: string[] = [];
  let room = 0;
  for (const { glyph, style, meaning } of entries) {
    const entry = `${paint(glyph, style, colour)} ${meaning}`;
    const length = glyph.length + 1 + meaning.length;
    if (length + 3 <= room) {
      lines[lines.length - 1] += `   ${entry}`;
      room -= length + 3;
    } else {
      lines.push(entry);
      room = Math.max(width, NARROWEST) - length;
    }
  }
  return lines;
}
