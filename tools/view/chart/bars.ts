// How each state looks as a bar. They differ in height and pattern, so that they survive a grey print.
import { type Cell, LOOKS } from "../../../base/timeline/cells.ts";
import type { Palette } from "../palette.ts";
import { type Attributes, label, type Shape, shape, textWidth } from "../shape.ts";

/** From one x to another. */
export type Stretch = [left: number, right: number];

/** So that the briefest run still shows. */
const THINNEST = 1.5;
const LEGEND_LINE = 22;
const SAMPLE = 24;

interface Look {
  readonly height: number;
  readonly paint: (palette: Palette, own: string) => Attributes;
}

/** In the legend's order. */
const BARS = {
  running: { height: 18, paint: (_, own) => ({ fill: own }) },
  partly: { height: 18, paint: () => ({ fill: "url(#partly)" }) },
  ready: { height: 10, paint: ({ ready }) => ({ fill: "url(#ready)", stroke: ready, "stroke-width": 0.75 }) },
  blocked: { height: 16, paint: ({ danger }) => ({ fill: "url(#blocked)", stroke: danger }) },
  inverted: { height: 22, paint: ({ danger }) => ({ fill: "url(#inverted)", stroke: danger }) },
  waiting: { height: 0, paint: ({ faint }) => ({ stroke: faint, "stroke-width": 1.5 }) },
  asleep: {
    height: 0,
    paint: ({ faint }) => ({ stroke: faint, "stroke-width": 1.5, "stroke-dasharray": "1.5 4" }),
  },
  holding: { height: 6, paint: ({ holding }) => ({ fill: holding }) },
  taken: {
    height: 6,
    paint: ({ holding, paper }) => ({ fill: paper, stroke: holding, "stroke-width": 1.5 }),
  },
  raised: { height: 10, paint: () => ({ fill: "url(#raised)" }) },
  lent: { height: 10, paint: () => ({ fill: "url(#raised)" }) },
  handling: { height: 12, paint: ({ accent }) => ({ fill: accent }) },
  cutInto: { height: 12, paint: ({ accent, paper }) => ({ fill: paper, stroke: accent }) },
  pending: { height: 4, paint: ({ ready }) => ({ fill: ready }) },
} satisfies Partial<Record<Cell, Look>>;

export type Bar = keyof typeof BARS;

export function isBar(cell: Cell): cell is Bar {
  return cell in BARS;
}

/** All of a row's stretches in one state, as one path. `own` is the colour of the thread. */
export function drawBars(
  bar: Bar,
  stretches: readonly Stretch[],
  middle: number,
  palette: Palette,
  own: string,
): Shape {
  const { height, paint }: Look = BARS[bar];
  const parts = stretches.map(([left, right]) => {
    const width = Math.max(right - left, THINNEST);
    return height === 0 ? `M${left} 0h${width}` : `M${left} 0h${width}v${height}h${-width}z`;
  });
  // The row is moved into place as a whole, so that a pattern begins at its top.
  const transform = `translate(0 ${middle - height / 2})`;
  return shape("path", { class: bar, d: parts.join(""), transform, ...paint(palette, own) });
}

const line = (stroke: string, width: number): Attributes => ({ fill: "none", stroke, "stroke-width": width });

/** What happens at one instant. Each path begins at its own middle. In the legend's order. */
const SIGNS = {
  release: { d: "m0 7v-14m-3.5 4l3.5-4l3.5 4", paint: ({ ink }) => line(ink, 1.3) },
  deadline: { d: "m0-7v14m-3.5-4l3.5 4l3.5-4", paint: ({ ink }) => line(ink, 1.3) },
  miss: { d: "m-5-5l10 10m0-10l-10 10", paint: ({ danger }) => line(danger, 3) },
  mark: { d: "m0-5l5 5l-5 5l-5-5z", paint: ({ ink, paper }) => ({ fill: ink, stroke: paper }) },
} satisfies Partial<Record<Cell, { d: string; paint: (palette: Palette) => Attributes }>>;

export type Sign = keyof typeof SIGNS;

/** All of a row's signs of one kind, as one path. Nothing if there are no `places`. */
export function drawSigns(sign: Sign, places: readonly number[], middle: number, palette: Palette): Shape[] {
  const d = [...new Set(places)].map((x) => `M${x} ${middle}${SIGNS[sign].d}`).join("");
  return d === "" ? [] : [shape("path", { class: sign, d, ...SIGNS[sign].paint(palette) })];
}

export function drawPatterns(palette: Palette): Shape {
  const pattern = (id: Bar, size: number, ground: string, d: string, paint: Attributes): Shape =>
    shape(
      "pattern",
      { id, width: size, height: size, patternUnits: "userSpaceOnUse" },
      shape("rect", { width: size, height: size, fill: ground }),
      shape("path", { d, ...paint }),
    );
  const { paper, danger, threads } = palette;
  return shape(
    "defs",
    {},
    pattern("partly", 4, paper, "M0 0h2.5v4H0z", { fill: threads[0] }),
    pattern("ready", 6, palette.readyWash, "M-1 1l2-2M0 6l6-6M5 7l2-2", { stroke: palette.ready }),
    pattern("blocked", 8, palette.dangerWash, "M0 0l8 8M0 8l8-8", { stroke: danger, "stroke-width": 0.7 }),
    pattern("inverted", 22, danger, "M0 22l11-22h11l-11 22z", { fill: paper, "fill-opacity": 0.16 }),
    pattern("raised", 10, "none", "M0 10l5-10l5 10z", { fill: palette.raised }),
  );
}

/** Explains the cells that are `used`, and no others. */
export function drawLegend(
  used: ReadonlySet<Cell>,
  width: number,
  palette: Palette,
): { shapes: Shape[]; height: number } {
  const shapes: Shape[] = [];
  let [x, middle] = [0, LEGEND_LINE / 2];
  for (const cell of (Object.keys({ ...BARS, ...SIGNS }) as (Bar | Sign)[]).filter((cell) =>
    used.has(cell),
  )) {
    const meaning = cell === "partly" ? "switching rapidly" : LOOKS[cell].meaning;
    const length = SAMPLE + 6 + textWidth(meaning) * 0.88;
    if (x > 0 && x + length > width) [x, middle] = [0, middle + LEGEND_LINE];
    const sample = isBar(cell)
      ? [drawBars(cell, [[x + 1, x + SAMPLE]], middle, palette, palette.threads[0])]
      : drawSigns(cell, [x + SAMPLE - 6], middle, palette);
    shapes.push(...sample, label(x + SAMPLE + 6, middle, meaning, { fill: palette.muted, "font-size": 12 }));
    x = Math.round(x + length + 12);
  }
  return { shapes, height: middle + LEGEND_LINE / 2 };
}
