// Plays a recorded mission slowly enough to watch. The log scrolls, and the timeline grows below it.
import { markTrace, STDOUT, sleep, terminal, write } from "sojourn";
import type { Drawing, Page } from "../../../base/timeline/drawing.ts";
import { replayMark } from "../../../base/trace/replay.ts";
import { type Entry, formatEntry } from "./log.ts";
import { CYCLE } from "./plan.ts";

/** How many times slower than life it goes, outside the timeline's window and inside it. */
const CRUISE = 2;
const SLOW_MOTION = 50;
/** Time to read a line of the critical cycle. */
const READING_MS = 500;

const ERASE_LINE = "\x1b[2K";

/** Tells the live picture in a browser to show the mission up to `time`, and no further. */
export function reveal(time: number): void {
  markTrace(replayMark({ time, span: 2 * CYCLE }));
}

/** Output whose last lines can be replaced. */
class Stage {
  private height = 0;

  /** Adds `lasting` to the output, and puts `passing` below it in place of the lines that were passing before. */
  show(lasting: readonly string[], passing: readonly string[] = []): void {
    const [back, erase] = this.height > 0 ? [`\x1b[${this.height}A`, ERASE_LINE] : ["", ""];
    write(STDOUT, back + [...lasting, ...passing].map((line) => `${erase}${line}\n`).join(""));
    this.height = passing.length;
  }
}

/** Where the cursor cannot go back over the timeline, that comes once, after the log. */
export function play(
  entries: readonly Entry[],
  drawing: Drawing,
  legend: readonly string[],
  page: Page,
): void {
  const { window, columns, msPerColumn } = drawing.scale;
  const frame = (until: number): string[] => ["", ...drawing.lines(until), ...legend];
  const whole = frame(Infinity);
  const screen = terminal(STDOUT);
  const grows = screen !== null && screen.rows > whole.length && screen.columns >= page.width;

  const stage = new Stage();
  const waiting = [...entries];
  let time = 0;
  let picture: string[] = [];
  const advance = (to: number, slowness: number, pause: number): void => {
    for (; waiting.length > 0 && waiting[0].time < to; waiting.shift()) {
      sleep((waiting[0].time - time) * slowness);
      time = Math.max(time, waiting[0].time);
      stage.show(formatEntry(waiting[0], page), picture);
      reveal(time);
      sleep(pause);
    }
    if (to === Infinity) return;
    sleep((to - time) * slowness);
    time = to;
    reveal(time);
  };

  advance(window.from, CRUISE, 0);
  for (let column = 0; column < columns; column++) {
    if (grows) {
      picture = frame(window.from + (column + 0.5) * msPerColumn);
      stage.show([], picture);
    }
    advance(window.from + (column + 1) * msPerColumn, SLOW_MOTION, READING_MS);
  }
  advance(Infinity, CRUISE, 0);
  stage.show(whole);
}
