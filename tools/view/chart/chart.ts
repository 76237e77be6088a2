// The timeline as a picture: a row for each core, and then the rows that the text drawing has.

import { counted } from "../../../base/text/layout.ts";
import type { Cell } from "../../../base/timeline/cells.ts";
import { layOut, type Row } from "../../../base/timeline/rows.ts";
import {
  contains,
  type Interval,
  type ThreadHistory,
  type Timeline,
  timeWithin,
  within,
} from "../../../base/timeline/timeline.ts";
import { colourOf } from "../palette.ts";
import type { Run } from "../run.ts";
import { label, type Shape, shape, shorten, shortenerWithin, textWidth } from "../shape.ts";
import { annotate, blurred, drawCells, drawJobs, drawTurns } from "./lanes.ts";
import { GUTTER, type Plot } from "./plot.ts";

const MOST_THREADS = 24;
const MOST_CORE_ROWS = 16;
const BYSTANDER_SHARE = 0.05;
const HEIGHT = { core: 22, heading: 24, thread: 26, band: 16, flags: 22 };

/** Where a row is, and whose it is. */
export interface Place {
  readonly top: number;
  readonly bottom: number;
  readonly core?: number;
  readonly thread?: ThreadHistory;
}

/** Beside a program with threads, leaves out lone threads that hardly run, such as the shell behind it. */
function withoutBystanders(timeline: Timeline, window: Interval): Timeline {
  const alive = timeline.threads.filter(({ from, to }) => from < window.to && to > window.from);
  const sizes = new Map<number, number>();
  for (const { process } of alive) sizes.set(process, (sizes.get(process) ?? 0) + 1);
  if (sizes.size === alive.length) return timeline;
  const takesPart = ({ process, spans }: ThreadHistory): boolean => {
    if (sizes.get(process) !== 1) return true;
    const active = within(spans, window).filter(({ state }) => state !== "waiting" && state !== "asleep");
    return timeWithin(active, window) > (window.to - window.from) * BYSTANDER_SHARE;
  };
  return { ...timeline, threads: alive.filter(takesPart) };
}

export class Chart {
  readonly axis: Shape[];
  readonly grid: Shape;
  readonly body: Shape[];
  readonly places: Place[] = [];
  /** What there was no room for, a phrase each. */
  readonly omissions: string[];
  height = 0;
  private readonly rows: Shape[] = [];

  constructor(
    private readonly run: Run,
    readonly plot: Plot,
  ) {
    const { rows, omissions } = layOut(
      withoutBystanders(run.timeline, plot.window),
      plot.window,
      MOST_THREADS,
    );
    this.omissions = omissions;
    this.addCores();
    if (rows[0]?.thread !== undefined) this.addHeading(this.headingOf(rows[0].thread));
    // All the run's threads count, so that a name is cut in the same way whichever of them are in view.
    const shortenThread = shortenerWithin(
      run.timeline.threads.map(({ name }) => name),
      GUTTER - 44,
    );
    const shortenBand = shortenerWithin(
      rows.flatMap((row) => (row.cell === undefined ? [] : row.label.trim())),
      GUTTER - 12,
    );
    for (const row of rows) {
      if (row.fill === undefined) this.addHeading(row.label);
      else this.addRow(row, row.fill, row.thread ? shortenThread(row.label) : shortenBand(row.label.trim()));
    }
    const flags = this.drawFlags();
    const { axis, grid } = plot.drawAxis(run.timeline.unit, this.height);
    this.axis = axis;
    this.grid = grid;
    this.body = [...this.rows, ...flags];
  }

  /** The kinds of bar that appear in it. */
  get used(): Set<Cell> {
    return new Set(this.rows.map(({ attributes }) => attributes.class as Cell));
  }

  /** Returns the middle of the new row. */
  private reserve(height: number, owner: Pick<Place, "core" | "thread"> = {}): number {
    this.places.push({ top: this.height, bottom: this.height + height, ...owner });
    this.height += height;
    return this.height - height / 2;
  }

  private addCores(): void {
    const { plot, rows } = this;
    const busy = [...this.run.turns].filter(([, turns]) => within(turns, plot.window).length > 0);
    const idle = this.run.turns.size + this.run.unusedCores - busy.length;
    // Several idle cores share a row.
    const cores = idle > 1 ? busy : [...this.run.turns];
    for (const [core, turns] of cores.slice(0, MOST_CORE_ROWS)) {
      const middle = this.reserve(HEIGHT.core, { core });
      const track = { x: GUTTER, y: middle - 9, width: plot.scale.columns, height: 18 };
      rows.push(
        label(4, middle, `core ${core}`, { fill: plot.palette.ink }),
        shape("rect", { ...track, fill: plot.palette.faint, "fill-opacity": 0.1 }),
        ...drawTurns(turns, middle, plot),
      );
    }
    if (idle > 1) {
      const style = { fill: plot.palette.muted, "font-size": 12 };
      rows.push(label(4, this.reserve(HEIGHT.band), `${idle} cores are idle`, style));
    }
    if (cores.length > MOST_CORE_ROWS)
      this.omissions.push(counted(cores.length - MOST_CORE_ROWS, "more core"));
  }

  private headingOf({ process }: ThreadHistory): string {
    return `${this.run.timeline.processNames.get(process)}, process ${process}`;
  }

  private addHeading(text: string): void {
    const { palette, right } = this.plot;
    const middle = this.reserve(HEIGHT.heading) + 2;
    const style = { fill: palette.muted, "font-size": 11.5, "font-weight": 600 };
    this.rows.push(
      shape("rect", {
        x: 0,
        y: middle - 9,
        width: right,
        height: 18,
        rx: 3,
        fill: palette.faint,
        "fill-opacity": 0.12,
      }),
      label(4, middle, shorten(text, right - 8), style),
    );
  }

  private addRow({ thread, cell }: Row, fill: Required<Row>["fill"], name: string): void {
    const { plot, rows } = this;
    const { palette } = plot;
    // Marks are drawn on their thread's own row, and resets across all rows.
    if (cell === "mark" || cell === "reset") return;
    if (thread === undefined) {
      const owner = this.places.at(-1)?.thread;
      const middle = this.reserve(HEIGHT.band, { thread: owner }) - 1;
      const style = {
        fill: cell === "raised" || cell === "lent" ? palette.raised : palette.muted,
        "font-size": 12,
      };
      rows.push(
        label(18, middle, name, style),
        ...(cell === "deadline" && owner
          ? drawJobs(owner, middle, plot)
          : drawCells(fill(plot.scale).cells, middle, plot, "")),
      );
    } else {
      const middle = this.reserve(HEIGHT.thread, { thread });
      const own = colourOf(thread.id, palette);
      const priority = { fill: palette.muted, "text-anchor": "end", "font-size": 12 };
      rows.push(
        shape("circle", { cx: 8, cy: middle, r: 4, fill: own }),
        label(18, middle, name, { fill: palette.ink, "font-weight": 600 }),
        label(GUTTER - 8, middle, String(thread.priority), priority),
        ...drawCells(blurred(fill(plot.scale).cells, thread, plot), middle, plot, own),
        ...annotate(thread, this.run.timeline, middle, plot),
      );
    }
  }

  /** A line across all rows for each reset and deadlock, with a word at its foot if there is room. */
  private drawFlags(): Shape[] {
    const { plot, run } = this;
    const { danger, onSolid } = plot.palette;
    const words = new Map<number, string>();
    for (const time of run.timeline.resets)
      if (contains(plot.window, time)) words.set(plot.xOf(time), "watchdog reset");
    for (const { time } of run.deadlocks)
      if (contains(plot.window, time)) words.set(plot.xOf(time), "deadlock");
    if (words.size === 0) return [];
    const middle = this.reserve(HEIGHT.flags);
    const d = [...words.keys()].map((x) => `M${x} 0V${middle}`).join("");
    const shapes = [shape("path", { d, stroke: danger, "stroke-width": 2, "stroke-dasharray": "5 3" })];
    let free = 0;
    for (const [x, word] of [...words].sort(([one], [other]) => one - other)) {
      const width = textWidth(word) + 10;
      const left = Math.min(x - width / 2, plot.right - width);
      if (left < free) continue;
      free = left + width + 2;
      shapes.push(
        shape("rect", { x: left, y: middle - 9, width, height: 18, rx: 4, fill: danger }),
        label(left + width / 2, middle, word, {
          fill: onSolid,
          "text-anchor": "middle",
          "font-weight": 700,
          "font-size": 12,
        }),
      );
    }
    return shapes;
  }
}
