// The area in which time runs from left to right, and its axis.
import { roundStepFrom } from "../../../base/timeline/axis.ts";
import { Scale } from "../../../base/timeline/cells.ts";
import type { Interval, Unit } from "../../../base/timeline/timeline.ts";
import { timeFrom } from "../events.ts";
import type { Palette } from "../palette.ts";
import { label, type Shape, shape, textWidth } from "../shape.ts";

/** The width of the rows' labels. */
export const GUTTER = 148;
export const AXIS_HEIGHT = 24;
const RIGHT_MARGIN = 10;

/** Ten of the clock's ticks, or as little as a double can still cut into pixels so late in a run. */
export function shortestAt(time: number): number {
  return Math.max(0.001, time * 1e-11);
}

/** A column of the scale is one pixel, which bounds the picture's size whatever the number of events. */
export class Plot {
  readonly scale: Scale;
  readonly window: Interval;
  readonly right: number;

  constructor(
    window: Interval,
    width: number,
    readonly palette: Palette,
    /** The time at which the axis reads 0. */
    readonly origin = 0,
  ) {
    const from = timeFrom(0, window.from);
    this.window = { from, to: Math.max(timeFrom(from, window.to), from + shortestAt(from)) };
    this.scale = new Scale(this.window, Math.max(Math.floor(width) - GUTTER - RIGHT_MARGIN, 40));
    this.right = GUTTER + this.scale.columns;
  }

  /** A time outside the window gets the nearest edge. */
  xOf(time: number): number {
    const x = Math.round(GUTTER + (time - this.window.from) / this.scale.msPerColumn);
    return Math.min(Math.max(x, GUTTER), this.right);
  }

  timeAt(x: number): number {
    return this.window.from + (x - GUTTER) * this.scale.msPerColumn;
  }

  /** The numbers, and the lines that run down from them for `height`. */
  drawAxis(unit: Unit, height: number): { axis: Shape[]; grid: Shape } {
    const { window, scale, palette, origin } = this;
    const decimals = Math.max(0, 1 - Math.floor(Math.log10(scale.msPerColumn * 60)));
    const room = Math.max(64, textWidth(window.to.toFixed(decimals)) + 20) * scale.msPerColumn;
    const step = unit === "ms" ? roundStepFrom(room, 0) : Math.ceil(roundStepFrom(room, 0));
    const axis = [label(GUTTER - 34, AXIS_HEIGHT / 2, unit, { fill: palette.muted, "text-anchor": "end" })];
    let d = "";
    for (let tick = Math.ceil((window.from - origin) / step); origin + tick * step <= window.to; tick++) {
      const [x, text] = [this.xOf(origin + tick * step), String(Number((tick * step).toFixed(decimals)))];
      d += `M${x + 0.5} 0v${height}`;
      if (x + textWidth(text) / 2 <= this.right + RIGHT_MARGIN)
        axis.push(
          label(x, AXIS_HEIGHT / 2, text, { fill: palette.muted, "text-anchor": "middle", "font-size": 12 }),
        );
    }
    return { axis, grid: shape("path", { d, stroke: palette.rule }) };
  }
}
