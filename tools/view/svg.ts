// A recording as a figure for slides. It has no style sheet, since few slide programs read one.

import { wrap } from "../../base/text/layout.ts";
import { describeInversion, describeMisses } from "../../base/timeline/report.ts";
import { type Interval, within } from "../../base/timeline/timeline.ts";
import { drawLegend, drawPatterns } from "./chart/bars.ts";
import { Chart } from "./chart/chart.ts";
import { AXIS_HEIGHT, Plot } from "./chart/plot.ts";
import { printable } from "./events.ts";
import { LIGHT } from "./palette.ts";
import type { Recording } from "./recording.ts";
import { runOf, soleOrigin, timelineFrom } from "./run.ts";
import { FONT, FONT_SIZE, label, lettersIn, markupOf, type Shape, shape, shorten } from "./shape.ts";

const WIDTH = 960;
const MARGIN = 20;
const LINE = 20;
const MOST_INVERSIONS = 3;
const MOST_MISSES = 3;

/** Shows the whole run, or as much of it as `window` says. That counts from the same origin as the axis. */
export function svgOf(recording: Recording, window: Partial<Interval> = {}): string {
  const run = runOf(recording);
  const inner = WIDTH - 2 * MARGIN;
  const origin = soleOrigin(run);
  const shown = { from: window.from ?? run.from, to: window.to ?? run.to - origin };
  const plot = new Plot({ from: shown.from + origin, to: shown.to + origin }, inner, LIGHT, origin);
  const timeline = timelineFrom(run, origin);
  const chart = new Chart(run, plot);
  const legend = drawLegend(chart.used, inner, LIGHT);
  const notes = timeline.inversions
    .filter(({ spans }) => within(spans, shown).length > 0)
    .sort((one, other) => other.ms - one.ms)
    .slice(0, MOST_INVERSIONS)
    .map(describeInversion);
  if (timeline.unit === "ms") notes.push(...describeMisses(timeline, shown).slice(0, MOST_MISSES));
  if (chart.omissions.length > 0) notes.push(`Not shown: ${chart.omissions.join("; ")}.`);

  const parts: Shape[] = [];
  let height = MARGIN;
  const stack = (room: number, ...shapes: Shape[]): void => {
    parts.push(shape("g", { transform: `translate(${MARGIN} ${height})` }, ...shapes));
    height += room;
  };
  const title = printable(recording.title);
  stack(
    LINE + 4,
    label(0, 8, shorten(title, inner * 0.7), { fill: LIGHT.ink, "font-size": 18, "font-weight": 700 }),
  );
  stack(LINE + 4, label(0, 8, shorten(printable(recording.ending), inner), { fill: LIGHT.muted }));
  stack(AXIS_HEIGHT, ...chart.axis);
  stack(chart.height + 10, chart.grid, ...chart.body);
  stack(legend.height + 4, ...legend.shapes);
  for (const line of notes.flatMap((note) => wrap(note, lettersIn(inner))))
    stack(LINE, label(0, LINE / 2, line, { fill: LIGHT.ink }));
  height += MARGIN;

  const frame = {
    xmlns: "http://www.w3.org/2000/svg",
    width: WIDTH,
    height,
    viewBox: `0 0 ${WIDTH} ${height}`,
  };
  const figure = shape(
    "svg",
    { ...frame, role: "img", "font-family": FONT, "font-size": FONT_SIZE },
    shape("title", {}, title),
    drawPatterns(LIGHT),
    shape("rect", { width: WIDTH, height, fill: LIGHT.paper }),
    ...parts,
  );
  return `${markupOf(figure)}\n`;
}
