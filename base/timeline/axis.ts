// The time axis: round numbers above a ruler.
import type { Scale } from "./cells.ts";

const ROUND_STEPS = [1, 2, 2.5, 5, 10];

/** The shortest round step of at least `least`, or a longer one if that puts a tick at `anchor`. */
export function roundStepFrom(least: number, anchor: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = ROUND_STEPS.map((step) => step * power).filter((step) => step >= least);
  return steps.find((step) => anchor % step === 0) ?? steps[0] ?? least;
}

/** Each number begins above its tick. Neither line is longer than the scale. */
export function drawAxis(scale: Scale, anchor = 0): [numbers: string, ruler: string] {
  const { window, columns, msPerColumn } = scale;
  const decimals = Math.max(0, -Math.floor(Math.log10(msPerColumn * 5)));
  const longest = window.to.toFixed(decimals).length;
  const step = roundStepFrom(msPerColumn * Math.max(Math.min(10, columns / 4), longest + 2), anchor);

  let numbers = "";
  let ruler = "";
  for (let tick = Math.ceil(window.from / step); tick * step <= window.to; tick++) {
    const column = scale.columnOf(tick * step);
    // Rounding removes what binary fractions add, as in 0.30000000000000004.
    const text = String(Number((tick * step).toPrecision(12)));
    if (column + text.length <= columns) numbers = numbers.padEnd(column) + text;
    ruler = `${ruler.padEnd(column, "─")}┬`;
  }
  return [numbers, ruler.padEnd(columns, "─")];
}
