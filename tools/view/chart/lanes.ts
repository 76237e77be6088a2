// Draws the inside of one row: a core's turns, or a thread's states.

import { milliseconds } from "../../../base/text/layout.ts";
import type { Cell } from "../../../base/timeline/cells.ts";
import {
  contains,
  type Interval,
  type ThreadHistory,
  type Timeline,
  within,
} from "../../../base/timeline/timeline.ts";
import { colourOf } from "../palette.ts";
import type { Turn } from "../run.ts";
import { type Attributes, label, type Shape, shape, textWidth } from "../shape.ts";
import { type Bar, drawBars, drawSigns, isBar, type Sign, type Stretch } from "./bars.ts";
import { GUTTER, type Plot } from "./plot.ts";

/** Brief runs in at least this many pixels side by side are drawn as a blur, and not one by one. */
const BLUR = 4;

/** The first of `texts` that fits, in the middle of an interval. With a `ground`, it covers what is behind. */
function caption(
  plot: Plot,
  { from, to }: Interval,
  middle: number,
  texts: string[],
  paint: Attributes,
  ground?: string,
): Shape[] {
  const [left, right] = [plot.xOf(from), plot.xOf(to)];
  const text = texts.find((text) => textWidth(text) * 0.92 + (ground ? 20 : 4) <= right - left);
  if (text === undefined) return [];
  const x = (left + right) / 2;
  const words = label(x, middle, text, { "text-anchor": "middle", "font-size": 12, ...paint });
  if (ground === undefined) return [words];
  const width = textWidth(text) * 0.92 + 8;
  return [shape("rect", { x: x - width / 2, y: middle - 7, width, height: 14, rx: 3, fill: ground }), words];
}

function isWide({ from, to }: Interval, plot: Plot): boolean {
  return to - from > 20 * plot.scale.msPerColumn;
}

/** A pixel in which a thread ran for most of the time, but not in one go, is no solid bar. */
export function blurred(cells: Cell[], { spans }: ThreadHistory, { scale }: Plot): Cell[] {
  for (const { from, to, state } of within(spans, scale.window)) {
    const column = scale.columnOf(from);
    if (state === "running" && to - from < scale.msPerColumn && cells[column] === "running")
      cells[column] = "partly";
  }
  return cells;
}

export function drawCells(cells: readonly Cell[], middle: number, plot: Plot, own: string): Shape[] {
  const stretches = new Map<Bar, Stretch[]>();
  for (let start = 0, end = 1; start < cells.length; end++) {
    if (cells[end] === cells[start]) continue;
    const cell = cells[start] === "partly" && end - start < BLUR ? "running" : cells[start];
    if (isBar(cell)) {
      const list = stretches.get(cell) ?? [];
      const last = list.at(-1);
      if (last?.[1] === GUTTER + start) last[1] = GUTTER + end;
      else list.push([GUTTER + start, GUTTER + end]);
      stretches.set(cell, list);
    }
    start = end;
  }
  // Running goes on top, since a brief run is drawn wider than it was.
  return [...stretches]
    .sort(([one], [other]) => Number(one === "running") - Number(other === "running"))
    .map(([bar, list]) => drawBars(bar, list, middle, plot.palette, own));
}

export function drawTurns(turns: readonly Turn[], middle: number, plot: Plot): Shape[] {
  const { palette } = plot;
  const groups: { stretch: Stretch; first: Turn; count: number }[] = [];
  let wasNarrow = false;
  for (const turn of within(turns, plot.window)) {
    const stretch: Stretch = [plot.xOf(turn.from), plot.xOf(turn.to)];
    const isNarrow = stretch[1] - stretch[0] < 2;
    const last = groups.at(-1);
    if (last !== undefined && isNarrow && wasNarrow && stretch[0] <= last.stretch[1] + 1) {
      last.stretch[1] = stretch[1];
      last.count++;
    } else groups.push({ stretch, first: turn, count: 1 });
    wasNarrow = isNarrow;
  }

  const byColour = new Map<string, Stretch[]>();
  const names: Shape[] = [];
  for (const { stretch, first, count } of groups) {
    const [left, right] = stretch;
    const colour = count > 1 && right - left >= BLUR ? "" : colourOf(first.thread, palette);
    if (!byColour.has(colour)) byColour.set(colour, []);
    // The gap tells two turns apart without their colours.
    byColour.get(colour)?.push([left, right - left > BLUR ? right - 1 : right]);
    if (count === 1 && isWide(first, plot))
      names.push(
        ...caption(plot, first, middle, [first.name], { fill: palette.onSolid, "font-weight": 600 }),
      );
  }
  const bars = [...byColour].map(([colour, list]) =>
    drawBars(colour === "" ? "partly" : "running", list, middle, palette, colour),
  );
  return [...bars, ...names];
}

/** What goes over a thread's bars: what its long waits were for, its inversions' cost, and its marks. */
export function annotate(thread: ThreadHistory, timeline: Timeline, middle: number, plot: Plot): Shape[] {
  const { palette, window } = plot;
  const shapes: Shape[] = [];
  const inverted: Interval[] = [];
  for (const { waiterId, lock, ms, spans } of timeline.inversions) {
    if (waiterId !== thread.id) continue;
    const visible = within(spans, window);
    if (visible.length === 0) continue;
    inverted.push({ from: visible[0].from, to: visible[visible.length - 1].to });
    const texts = [
      `priority inversion: ${milliseconds(ms)} lost waiting for ${lock}`,
      "priority inversion",
      "inversion",
      "!",
    ];
    const longest = visible.reduce((best, span) => (span.to - span.from > best.to - best.from ? span : best));
    if (isWide(longest, plot))
      shapes.push(...caption(plot, longest, middle, texts, { fill: palette.onSolid, "font-weight": 700 }));
  }
  for (const span of within(thread.spans, window)) {
    if (span.awaited === "" || !isWide(span, plot) || within(inverted, span).length > 0) continue;
    const [fill, ground] =
      span.state === "blocked" ? [palette.ink, palette.dangerWash] : [palette.muted, palette.paper];
    shapes.push(
      ...caption(plot, span, middle, [`waits for ${span.awaited}`, span.awaited], { fill }, ground),
    );
  }
  const marks = timeline.marks.filter((mark) => mark.thread === thread && contains(window, mark.time));
  const places = marks.map(({ time }) => plot.xOf(time));
  return [...shapes, ...drawSigns("mark", places, middle - 8, palette)];
}

export function drawJobs({ jobs }: ThreadHistory, middle: number, plot: Plot): Shape[] {
  const draw = (sign: Sign, times: (number | null)[]): Shape[] => {
    const places = times.flatMap((time) =>
      time !== null && contains(plot.window, time) ? plot.xOf(time) : [],
    );
    return drawSigns(sign, places, middle, plot.palette);
  };
  return [
    ...draw(
      "release",
      jobs.map(({ release }) => release),
    ),
    ...draw(
      "deadline",
      jobs.map(({ deadline, missed }) => (missed ? null : deadline)),
    ),
    ...draw(
      "miss",
      jobs.map(({ deadline, missed }) => (missed ? deadline : null)),
    ),
  ];
}
