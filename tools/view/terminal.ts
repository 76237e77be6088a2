// A recording as text, in the drawing that the `trace` command uses.

import { amount, counted, NARROWEST, paint, wrap } from "../../base/text/layout.ts";
import { reportOn } from "../../base/timeline/report.ts";
import { printable } from "./events.ts";
import type { Recording } from "./recording.ts";
import { runOf, soleOrigin, timelineFrom } from "./run.ts";

const WIDEST = 1000;

/** Whole lines: the title, the ending, the timeline and its legend. */
export function drawRecording(recording: Recording, page: { width: number; colour: boolean }): string {
  const { colour } = page;
  const width = Math.min(Math.max(Math.floor(page.width) || 0, NARROWEST), WIDEST);
  const run = runOf(recording);
  const { deadlocks } = run;
  const origin = soleOrigin(run);
  const timeline = timelineFrom(run, origin);
  const lines = [
    ...wrap(printable(recording.title, WIDEST), width).map((line) => paint(line, "1", colour)),
    ...wrap(printable(recording.ending, WIDEST), width),
    "",
  ];
  if (timeline.threads.length === 0) lines.push(...wrap("The trace shows no threads.", width));
  else lines.push(...reportOn(timeline, { width, colour, window: { from: 0, to: run.to - origin } }));
  if (deadlocks.length > 0) {
    const when = `${deadlocks.length > 1 ? "the first " : ""}at ${amount(deadlocks[0].time - origin, timeline.unit)}`;
    lines.push("", ...wrap(`${counted(deadlocks.length, "deadlock")}, ${when}.`, width));
  }
  return `${lines.join("\n")}\n`;
}
