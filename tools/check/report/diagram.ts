// Draws a schedule as textbooks do: a column a thread, and a row a step. Where that would leave no room for
// the source, one column names the thread that runs.

import { paint, wrap } from "../../../base/text/layout.ts";
import { type Shortener, shortenerFor } from "../../../base/text/names.ts";
import { padding, truncate, widthOf } from "../../../base/text/width.ts";
import { type Entry, textOf } from "./editing.ts";
import type { Note, Row, Story } from "./story.ts";

export interface Layout {
  readonly width: number;
  readonly colour: boolean;
  /** Leaves every row unfolded. */
  readonly full: boolean;
}

const STATE_WIDTH = "asleep".length;
const WIDEST_NAME = 10;
const LEAST_TEXT_WIDTH = 16;
const CROWDED_BELOW = 60;

const WHAT_FOLDED_ROWS_KEEP = [
  ({ minor }: Note): boolean => !minor,
  ({ accesses }: Note): boolean => accesses?.some(({ writes }) => writes) ?? true,
];

function stateOf({ model }: Row, thread: number, showsCores: boolean): string {
  const view = model.threads.get(thread);
  if (view === undefined) return "";
  if (view.wait !== null)
    return view.wait.on === "mutex" || view.wait.on === "semaphore" ? "waits" : "asleep";
  return showsCores && view.core !== null ? `core ${view.core}` : "ready";
}

function linesOf({ rows }: Entry): string {
  const [first, last] = [rows[0].place?.line, rows.at(-1)?.place?.line];
  if (first === undefined) return "▶";
  return rows.length === 1 || first === last ? `▶ ${first}` : `▶ ${first}…`;
}

/** A long folded stretch says what it changed, and leaves out what it only read. */
export function effectsOf({ rows, remark }: Entry): string {
  if (remark !== undefined) return `(${remark})`;
  let notes = rows.flatMap((row) => row.notes);
  for (const isWanted of WHAT_FOLDED_ROWS_KEEP) {
    if (rows.length > 1 && notes.length > 2 && notes.some(isWanted)) notes = notes.filter(isWanted);
  }
  return textOf(notes).join("; ");
}

export class Diagram {
  private readonly threads: number[];
  private readonly headings: string[];
  private readonly widths: number[];
  private readonly shorten: Shortener;
  private readonly isCrowded: boolean;
  private readonly numberWidth: number;
  private readonly sourceWidth: number;
  private readonly effectWidth: number;

  constructor(
    private readonly story: Story,
    private readonly entries: readonly Entry[],
    private readonly layout: Layout,
    private readonly showsCores: boolean,
  ) {
    this.threads = [...new Set(story.rows.map(({ thread }) => thread))].sort(
      (left, right) => Number(left < 0) - Number(right < 0) || Math.abs(left) - Math.abs(right),
    );
    this.headings = this.threads.map((id) => story.nameOf(id));
    this.numberWidth = String(entries.length).length;
    const widthsWithin = (most: number): number[] =>
      this.headings.map((name) => Math.max(STATE_WIDTH, Math.min(widthOf(name), most)));
    const roomBeside = (widths: number[]): number =>
      widths.reduce((room, width) => room - width - 1, layout.width - this.numberWidth - 4);
    const isTight = roomBeside(widthsWithin(WIDEST_NAME)) < 4 * LEAST_TEXT_WIDTH;
    if (isTight) this.headings = this.headings.map((name) => name.replace(/^thread (?=\d+$)/, "thr "));
    this.isCrowded = this.threads.length > 4 && roomBeside(widthsWithin(WIDEST_NAME)) < CROWDED_BELOW;
    if (this.isCrowded) this.headings = ["thread", "line"];
    const longestName = Math.max(...this.threads.map((id) => widthOf(story.nameOf(id))));
    this.widths = this.isCrowded
      ? [Math.min(Math.max(longestName, 6), 2 * WIDEST_NAME), 5]
      : widthsWithin(WIDEST_NAME);
    this.shorten = this.isCrowded
      ? shortenerFor(
          this.threads.map((id) => story.nameOf(id)),
          this.widths[0],
        )
      : shortenerFor(this.headings, WIDEST_NAME);

    const room = Math.max(roomBeside(this.widths), 2 * LEAST_TEXT_WIDTH);
    const longestSource = entries.reduce(
      (most, entry) => Math.max(most, widthOf(this.sourceOf(entry))),
      "source".length,
    );
    const longestEffect = entries.reduce((most, entry) => Math.max(most, widthOf(effectsOf(entry))), 0);
    this.sourceWidth = Math.min(longestSource, Math.max(Math.floor(room * 0.4), room - longestEffect));
    this.effectWidth = room - this.sourceWidth;
  }

  private sourceOf({ rows, remark }: Entry): string {
    const [{ place }] = rows;
    if (remark !== undefined || place === undefined) return "";
    const file =
      place.file === this.story.mainFile ? "" : `${place.file.slice(place.file.lastIndexOf("/") + 1)}: `;
    return file + [...new Set(rows.map((row) => this.story.sourceOf(row.place ?? place)))].join(" ");
  }

  private line(
    number: string,
    cells: readonly string[],
    source: string,
    effect: string,
    styles: readonly string[] = [],
  ): string {
    const fit = (text: string, width: number, style = ""): string => {
      const cut = truncate(text, width);
      return paint(cut, style, this.layout.colour) + padding(cut, width);
    };
    const columns = cells.map((cell, index) => fit(cell, this.widths[index], styles[index])).join(" ");
    return `${number.padStart(this.numberWidth)}  ${columns} ${fit(source, this.sourceWidth)}  ${effect}`.trimEnd();
  }

  private draw(entry: Entry, number: number): string[] {
    const [row] = entry.rows;
    const isActive = (thread: number): boolean => entry.rows.some((other) => other.thread === thread);
    const columns = this.threads.map((thread) => {
      if (!isActive(thread)) return stateOf(row, thread, this.showsCores);
      return entry.remark === undefined ? linesOf(entry) : "⋮";
    });
    const mover =
      entry.remark === undefined
        ? [this.shorten(this.story.nameOf(row.thread)), linesOf(entry).slice(2)]
        : ["⋮", ""];
    const cells = this.isCrowded ? mover : columns;
    const styles = this.isCrowded ? ["1"] : this.threads.map((thread) => (isActive(thread) ? "1" : "2"));
    const isNotable = entry.rows.some(({ notes }) => notes.some(({ notable }) => notable));
    return wrap(effectsOf(entry), this.effectWidth).map((text, index) => {
      const effect = paint(text, isNotable ? "1;33" : "", this.layout.colour);
      return index === 0
        ? this.line(String(number), cells, this.sourceOf(entry), effect, styles)
        : this.line(
            "",
            cells.map(() => ""),
            "",
            effect,
          );
    });
  }

  /** `dividers` gives the words to put in a rule above certain rows. */
  lines(dividers: ReadonlyMap<Row, string>): string[] {
    const heading = paint(
      this.line("", this.headings.map(this.shorten), "source", "what happens"),
      "4",
      this.layout.colour,
    );
    const body = this.entries.flatMap((entry, index) => {
      const divider = dividers.get(entry.rows[0]);
      return [...(divider === undefined ? [] : [`── ${divider} ──`]), ...this.draw(entry, index + 1)];
    });
    return [heading, ...body];
  }
}
