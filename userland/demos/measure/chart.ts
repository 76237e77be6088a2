// A line chart in characters. Each line is marked with a letter, so it needs no colour.

import { wrap } from "../../../base/text/layout.ts";
import { paint, type Style } from "../../common/colour.ts";
import { figure, lastOf } from "./figures.ts";

const HEIGHT = 13;
const WIDEST = 100;
const STYLES: readonly Style[] = ["red", "green", "blue", "magenta"];
/** Where the marks of two lines fall together. */
const SHARED = "*";
const TRAIL = "·";

export interface Line {
  readonly name: string;
  /** Default: the name's initial, as a capital. */
  readonly mark?: string;
  /** One for each x. */
  readonly values: readonly number[];
}

export interface Chart {
  readonly xTitle: string;
  readonly yTitle: string;
  /** In rising order. */
  readonly xs: readonly number[];
  /** Default: each doubling is as wide as the last. */
  readonly xScale?: "linear";
  /** Default: linear, from 0. */
  readonly yScale?: "log";
  readonly lines: readonly Line[];
}

interface Axis {
  /** From 0 at the bottom to 1 at the top. */
  place(value: number): number;
  readonly ticks: readonly number[];
}

/** 1, 2 and 5 times the powers of ten, from the last that is at most `least` to the first that is at least `most`. */
function roundNumbers(least: number, most: number): number[] {
  const all: number[] = [];
  for (let power = Math.floor(Math.log10(least)); power <= Math.ceil(Math.log10(most)); power++)
    all.push(10 ** power, 2 * 10 ** power, 5 * 10 ** power);
  return all.filter((_, index) => !(all[index + 1] <= least || all[index - 1] >= most));
}

function verticalAxis({ lines, yScale }: Chart): Axis {
  const values = lines.flatMap((line) => line.values);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (yScale === "log" && least > 0 && most > least) {
    const ticks = roundNumbers(least, most);
    return { ticks, place: (value) => Math.log(value / ticks[0]) / Math.log(lastOf(ticks) / ticks[0]) };
  }
  const step = most > 0 ? lastOf(roundNumbers(most / 6, most / 6)) : 1;
  const steps = Math.max(1, Math.ceil(most / step));
  const ticks = Array.from({ length: steps + 1 }, (_, index) => index * step);
  return { ticks, place: (value) => Math.max(0, value) / lastOf(ticks) };
}

function columnsOf({ xs, xScale }: Chart, width: number): number[] {
  const scaled = xs.map((x) => (xScale === "linear" ? x : Math.log(x)));
  const span = lastOf(scaled) - scaled[0] || 1;
  return scaled.map((x) => 1 + Math.round(((x - scaled[0]) / span) * (width - 2)));
}

function markOf({ name, mark }: Line): string {
  return mark ?? name[0].toUpperCase();
}

function styleOf(line: number): Style {
  return STYLES[line % STYLES.length];
}

/** The cells by row, from the bottom up. Marks go on last, over the trails. */
function plot(
  chart: Chart,
  columns: readonly number[],
  heightOf: (value: number) => number,
  rows: number,
): string[][] {
  const cells = Array.from({ length: rows }, () => new Array<string>(lastOf(columns) + 1).fill(" "));
  for (const [line, { values }] of chart.lines.entries()) {
    for (let point = 1; point < values.length; point++) {
      const [left, right] = [columns[point - 1], columns[point]];
      const [from, to] = [heightOf(values[point - 1]), heightOf(values[point])];
      for (let column = left + 2; column < right - 1; column += 2)
        cells[Math.round(from + ((to - from) * (column - left)) / (right - left))][column] = paint(
          styleOf(line),
          TRAIL,
        );
    }
  }
  for (const [point, column] of columns.entries()) {
    const marked = chart.lines.map(({ values }) => Math.round(heightOf(values[point])));
    for (const [line, row] of marked.entries()) {
      const isAlone = marked.indexOf(row) === marked.lastIndexOf(row);
      cells[row][column] = isAlone ? paint(styleOf(line), markOf(chart.lines[line])) : SHARED;
    }
  }
  return cells;
}

/** A label that would touch the one before it is left out. */
function xLabels(xs: readonly number[], columns: readonly number[], width: number): string {
  let text = "";
  for (const [point, x] of xs.entries()) {
    const label = figure(x);
    const start = Math.min(Math.max(0, columns[point] - (label.length >> 1)), width - label.length);
    if (text === "" || start > text.length) text = text.padEnd(start) + label;
  }
  return text;
}

function legend({ lines }: Chart, isShared: boolean, width: number): string[] {
  const keys = lines.map((line, index) => `${paint(styleOf(index), markOf(line))} ${line.name}`);
  if (isShared) keys.push(`${SHARED} several`);
  const length = lines.reduce((sum, { name }) => sum + name.length + 5, isShared ? 9 : 0);
  return length <= width ? [keys.join("   ")] : keys;
}

export function drawChart(chart: Chart, room: number): string[] {
  const axis = verticalAxis(chart);
  // A whole number of rows between ticks keeps a linear scale even.
  const gaps = axis.ticks.length - 1;
  const top = chart.yScale === "log" ? HEIGHT - 1 : gaps * Math.max(1, Math.floor((HEIGHT - 1) / gaps));
  const heightOf = (value: number): number => axis.place(value) * top;
  const labels = new Map(axis.ticks.map((tick) => [Math.round(heightOf(tick)), figure(tick)]));
  const margin = Math.max(...[...labels.values()].map((label) => label.length)) + 2;
  const width = Math.min(room, WIDEST) - margin - 1;
  const columns = columnsOf(chart, width);
  const cells = plot(chart, columns, heightOf, top + 1);

  const body = cells.map((row, height) => {
    const edge = labels.has(height) ? `${labels.get(height)} ┤` : "│";
    return (edge.padStart(margin) + row.join("")).trimEnd();
  });
  const floor = Array.from({ length: width }, (_, column) => (columns.includes(column) ? "┬" : "─"));
  const indent = " ".repeat(margin);
  return [
    ...wrap(chart.yTitle + (chart.yScale === "log" ? " (log scale)" : ""), room).map((line) =>
      paint("bold", line),
    ),
    ...body.reverse(),
    "└".padStart(margin) + floor.join(""),
    indent + xLabels(chart.xs, columns, width),
    indent + chart.xTitle.padStart((width + chart.xTitle.length) >> 1),
    ...legend(
      chart,
      cells.some((row) => row.includes(SHARED)),
      width,
    ).map((line) => indent + line),
  ];
}
