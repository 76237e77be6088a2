// Squeezes intervals of time into columns, and says how each kind of cell looks.
import { type Interval, type Span, type State, within } from "./timeline.ts";

/** In the legend's order. Every kind has a glyph of its own, so colour is never needed. */
export const LOOKS = {
  running: { glyph: "█", style: "32", meaning: "running" },
  partly: { glyph: "▄", style: "32", meaning: "ran briefly" },
  ready: { glyph: "░", style: "33", meaning: "ready, not running" },
  asleep: { glyph: "·", style: "2", meaning: "asleep" },
  waiting: { glyph: "-", style: "2", meaning: "waiting" },
  blocked: { glyph: "x", style: "31", meaning: "blocked on a mutex" },
  inverted: { glyph: "!", style: "1;97;41", meaning: "blocked by priority inversion" },
  holding: { glyph: "═", style: "36", meaning: "holds a mutex" },
  taken: { glyph: "≡", style: "36", meaning: "holds a semaphore" },
  raised: { glyph: "▲", style: "1;35", meaning: "priority raised" },
  lent: { glyph: "△", style: "1;35", meaning: "deadline inherited" },
  handling: { glyph: "▓", style: "1;36", meaning: "handler running" },
  cutInto: { glyph: "▒", style: "36", meaning: "handler interrupted" },
  pending: { glyph: "~", style: "33", meaning: "interrupt pending" },
  release: { glyph: "↑", style: "", meaning: "release" },
  deadline: { glyph: "↓", style: "", meaning: "deadline" },
  both: { glyph: "↕", style: "", meaning: "deadline and release" },
  miss: { glyph: "✗", style: "1;31", meaning: "missed deadline" },
  mark: { glyph: "◆", style: "34", meaning: "mark" },
  reset: { glyph: "R", style: "1;31", meaning: "watchdog reset" },
  guide: { glyph: "│", style: "", meaning: "" },
  blank: { glyph: " ", style: "", meaning: "" },
};

export type Cell = keyof typeof LOOKS;

/** A window of time, cut into equal columns. */
export class Scale {
  readonly msPerColumn: number;

  constructor(
    readonly window: Interval,
    readonly columns: number,
  ) {
    this.msPerColumn = (window.to - window.from) / columns;
  }

  /** In columns from the left. Rounding keeps a time that is on a column's edge from slipping to either side. */
  positionOf(time: number): number {
    return Math.round(((time - this.window.from) / this.msPerColumn) * 1e6) / 1e6;
  }

  /** A time outside the window gets the nearest column. */
  columnOf(time: number): number {
    const column = Math.floor(this.positionOf(time));
    return column < 0 ? 0 : column < this.columns ? column : this.columns - 1;
  }

  filled<Value>(value: Value): Value[] {
    return new Array<Value>(this.columns).fill(value);
  }
}

/** Puts `cell` in every column that an interval touches, however briefly. */
export function overlay(cells: Cell[], cell: Cell, intervals: readonly Interval[], scale: Scale): Cell[] {
  for (const { from, to } of within(intervals, scale.window)) {
    const first = scale.columnOf(from);
    cells.fill(cell, first, Math.max(first + 1, Math.ceil(scale.positionOf(to))));
  }
  return cells;
}

/** For each state, the part of each column that was spent in it, from 0 to 1. */
function sharesOf(spans: readonly Span[], scale: Scale): Record<State, number[]> {
  const { window, columns } = scale;
  const none = (): number[] => new Array<number>(columns).fill(0);
  const shares = { running: none(), ready: none(), blocked: none(), waiting: none(), asleep: none() };
  for (const { from, to, state } of within(spans, window)) {
    const share = shares[state];
    let left = Math.max(scale.positionOf(from), 0);
    const right = scale.positionOf(to);
    for (let column = left | 0; column < right && column < columns; column++) {
      share[column] += Math.min(right, column + 1) - left;
      left = column + 1;
    }
  }
  return shares;
}

/** A column may cover many states. Running and blocking win over the rest, so that neither is lost to scale. */
export function stateCells(spans: readonly Span[], scale: Scale): Cell[] {
  const { running, ready, blocked, waiting, asleep } = sharesOf(spans, scale);
  return running.map((ran, column): Cell => {
    const beginsToBlock = blocked[column] > 0 && (column === 0 || blocked[column - 1] === 0);
    if (beginsToBlock || blocked[column] > ran) return "blocked";
    if (ran > 0) return ran > 0.5 ? "running" : "partly";
    const most = Math.max(ready[column], waiting[column], asleep[column]);
    if (most === 0) return "blank";
    if (most === ready[column]) return "ready";
    return most === waiting[column] ? "waiting" : "asleep";
  });
}
