// Draws a wait-for graph: a cycle as a ring, and below it the chains of waits from left to right.
import { colourOf, type Palette } from "./palette.ts";
import { label, type Shape, shape, shortenerWithin, textWidth } from "./shape.ts";
import type { WaitGraph, WaitNode } from "./waits.ts";

const NODE_HEIGHT = 24;
const WIDEST_NAME = 110;
const ROW = 34;
/** Between two columns there is room for the word on an arrow. */
const GAP = 56;
const RING = { width: 480, radius: 170, row: 54, mostNodes: 16 };
const MOST_ROWS = 8;
const MOST_COLUMNS = 7;

interface Spot {
  readonly node: WaitNode;
  x: number;
  readonly y: number;
}

export interface Picture {
  readonly shapes: Shape[];
  readonly width: number;
  readonly height: number;
  /** How many nodes there was no room for. */
  readonly omitted: number;
}

function widthOf({ name }: WaitNode): number {
  return Math.max(44, Math.min(textWidth(name), WIDEST_NAME) + 22);
}

function isJoining({ thread }: WaitNode): boolean {
  return thread?.wait?.on === "join";
}

/** Threads are round and filled, and what they wait for is square and hollow. */
function drawNode({ node, x, y }: Spot, name: string, palette: Palette): Shape[] {
  const { thread } = node;
  const box = { x: x - widthOf(node) / 2, y: y - NODE_HEIGHT / 2, width: widthOf(node), height: NODE_HEIGHT };
  const paint = thread
    ? { rx: NODE_HEIGHT / 2, fill: colourOf(thread.id, palette), stroke: "none" }
    : { rx: 2, fill: palette.shade, stroke: palette.holding };
  const words = { fill: thread ? palette.onSolid : palette.ink, "text-anchor": "middle", "font-weight": 600 };
  return [shape("rect", { ...box, ...paint, "stroke-width": 1.5 }), label(x, y, name, words)];
}

/** From the edge of one box to the edge of the other. A wait is dashed, and a hold is solid. */
function drawArrow(from: Spot, to: Spot, colour: string, weight: number, palette: Palette): Shape[] {
  const [across, down] = [to.x - from.x, to.y - from.y];
  const edge = ({ node }: Spot): number =>
    Math.min((widthOf(node) / 2 + 2) / Math.abs(across), (NODE_HEIGHT / 2 + 2) / Math.abs(down));
  const length = Math.hypot(across, down);
  if (length === 0) return [];
  const [start, end] = [edge(from) * length, (1 - edge(to)) * length];
  const transform = `translate(${from.x} ${from.y}) rotate(${(Math.atan2(down, across) * 180) / Math.PI})`;
  const line = {
    stroke: colour,
    "stroke-width": weight,
    "stroke-dasharray": from.node.thread ? "4 2.5" : "none",
  };
  const word = from.node.thread ? (to.node.thread ? "joins" : "waits for") : "held by";
  const style = { fill: palette.muted, "font-size": 10.5, "text-anchor": "middle" };
  const hasRoom = down === 0 && across > 0 && colour !== palette.danger && end - start > GAP - 8;
  return [
    shape(
      "g",
      { transform },
      shape("path", { d: `M${start} 0H${end - 6}`, ...line }),
      shape("path", { d: `M${end} 0l-8-4.5v9z`, fill: colour }),
      ...(hasRoom ? [label((start + end) / 2 - 1, -11, word, style)] : []),
    ),
  ];
}

/** Clockwise from the top. The nodes stand in rows, so that their names never collide. */
function placeRing(cycle: readonly WaitNode[]): Spot[] {
  const top = cycle.length >= 8 ? [-0.9, 0, 0.9] : [0];
  const sides = Math.max(cycle.length - 2 * top.length, 0);
  const down = (count: number): number[] =>
    Array.from({ length: count }, (_, row) => (row + 1) / (count + 1));
  const places = [
    ...top.map((x) => [x, 0]),
    ...down(Math.ceil(sides / 2)).map((y) => [1, y]),
    ...top.map((x) => [-x, 1]),
    ...down(Math.floor(sides / 2)).map((y) => [-1, 1 - y]),
  ];
  const height = RING.row * (Math.ceil(sides / 2) + 1);
  return cycle.map((node, index) => {
    const [x, y] = places[index];
    return { node, x: RING.width / 2 + x * RING.radius, y: ROW / 2 + y * height };
  });
}

/** Each tree ends, on the right, in what all its waits depend on. A root on the ring appears here again. */
function placeTrees(
  roots: readonly WaitNode[],
  ring: ReadonlySet<WaitNode>,
  top: number,
): { spots: Spot[]; arrows: [Spot, Spot][]; width: number } {
  const columns: Spot[][] = [];
  const arrows: [Spot, Spot][] = [];
  const isRoot = new Set(roots);
  let rows = 0;
  const place = (node: WaitNode, depth: number): Spot => {
    const spot = { node, x: 0, y: top + (rows + 0.5) * ROW };
    columns[depth] ??= [];
    columns[depth].push(spot);
    const before = rows;
    for (const child of depth + 1 < MOST_COLUMNS ? node.previous : []) {
      if (rows < MOST_ROWS && !ring.has(child) && !isRoot.has(child))
        arrows.push([place(child, depth + 1), spot]);
    }
    if (rows === before) rows++;
    return spot;
  };
  for (const root of roots) if (rows < MOST_ROWS) place(root, 0);

  let left = 0;
  for (const column of columns.toReversed()) {
    const width = Math.max(...column.map(({ node }) => widthOf(node)));
    for (const spot of column) spot.x = left + 2 + width / 2;
    left += width + GAP;
  }
  return { spots: columns.flat(), arrows, width: Math.max(0, left - GAP + 4) };
}

export function drawWaits({ nodes, cycles }: WaitGraph, palette: Palette): Picture {
  const cycle = cycles.find(({ length }) => length <= RING.mostNodes) ?? [];
  const ring = placeRing(cycle);
  const onRing = new Set(cycle);
  const onCycle = new Set(cycles.flat());
  // Any other cycle is cut open, and drawn as a chain.
  const roots = [
    ...cycles.filter((other) => other !== cycle).map(([first]) => first),
    // Whoever only joins a thread of the ring is left out, to give the ring the room.
    ...cycle.filter(({ previous }) => previous.some((other) => !onRing.has(other) && !isJoining(other))),
    ...nodes.filter(({ next }) => next === undefined),
  ];
  const bottomOf = (spots: Spot[]): number => Math.max(0, ...spots.map(({ y }) => y + ROW / 2));
  const trees = placeTrees(roots, onRing, bottomOf(ring) + 4);

  const ringWidth = ring.length === 0 ? 0 : RING.width;
  const width = Math.max(ringWidth, trees.width);
  for (const spot of ring) spot.x += (width - ringWidth) / 2;
  for (const spot of trees.spots) spot.x += (width - trees.width) / 2;
  const spots = [...ring, ...trees.spots];
  const arrows = [...ring.map((spot, index) => [spot, ring[(index + 1) % ring.length]]), ...trees.arrows];
  const shorten = shortenerWithin(
    nodes.map(({ name }) => name),
    WIDEST_NAME,
  );
  const shapes = [
    ...arrows.flatMap(([from, to]) =>
      onCycle.has(from.node)
        ? drawArrow(from, to, palette.danger, 3, palette)
        : drawArrow(from, to, palette.muted, 1.5, palette),
    ),
    ...spots.flatMap((spot) => drawNode(spot, shorten(spot.node.name), palette)),
  ];
  return {
    shapes,
    width,
    height: bottomOf(spots),
    omitted: nodes.length - new Set(spots.map(({ node }) => node)).size,
  };
}
