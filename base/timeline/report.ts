// The whole account of a timeline: its drawing, the legend, and its marks and inversions in words.

import { amount, counted, milliseconds, NARROWEST, wrap } from "../text/layout.ts";
import type { Inversion } from "../trace/inversions.ts";
import { Drawing, type DrawingOptions, drawLegend } from "./drawing.ts";
import { contains, type Interval, type Timeline, within } from "./timeline.ts";

const MOST_MARKS = 10;
const MOST_INVERSIONS = 5;

export function describeInversion({ waiter, holder, lock, ms, spans }: Inversion): string {
  const loss = `At ${milliseconds(spans[0].from)}, ${waiter} lost ${milliseconds(ms)} waiting for ${lock}`;
  return `${loss}: it needed ${holder} to run, and threads less urgent than ${waiter} ran instead.`;
}

function listOf(heading: string, items: string[], total: number, width: number): string[] {
  const rest = total > items.length ? [`  and ${total - items.length} more`] : [];
  return ["", ...wrap(heading, width), ...items.flatMap((item) => wrap(item, width, "  ")), ...rest];
}

function listMarks(timeline: Timeline, window: Interval, width: number): string[] {
  const marks = timeline.marks.filter(({ time }) => contains(window, time));
  if (marks.length === 0) return [];
  const items = marks
    .slice(0, MOST_MARKS)
    .map(({ time, thread, text }) => `At ${amount(time, timeline.unit)}, ${thread.name}: ${text}`);
  return listOf(`${counted(marks.length, "mark")}:`, items, marks.length, width);
}

function listInversions(timeline: Timeline, window: Interval, width: number): string[] {
  if (timeline.unit !== "ms") return [];
  const inside = timeline.inversions.filter(({ spans }) => within(spans, window).length > 0);
  const outside = timeline.inversions.length - inside.length;
  const elsewhere = outside > 0 ? ` in this window (${outside} outside it)` : "";
  if (inside.length === 0) return ["", ...wrap(`No priority inversions${elsewhere}.`, width)];
  inside.sort((one, other) => other.ms - one.ms);
  const order = inside.length > 1 ? ", the worst first" : "";
  const heading = `${counted(inside.length, "priority inversion")}${elsewhere}${order}:`;
  return listOf(heading, inside.slice(0, MOST_INVERSIONS).map(describeInversion), inside.length, width);
}

export function reportOn(timeline: Timeline, options: DrawingOptions): string[] {
  const width = Math.max(options.width, NARROWEST);
  const drawing = new Drawing(timeline, options);
  const { window } = drawing.scale;
  return [
    ...drawing.lines(),
    "",
    ...drawLegend([drawing], options),
    ...listMarks(timeline, window, width),
    ...listInversions(timeline, window, width),
  ];
}
