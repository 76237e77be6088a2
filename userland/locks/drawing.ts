// The resource-allocation graph as text: a line for each wait, and a bracket round the lines of each cycle.

import { shortenerFor } from "../../base/text/names.ts";
import { padding, truncate, widthOf } from "../../base/text/width.ts";
import { paint } from "../common/colour.ts";
import { edgeName, type Graph, type GraphNode, processesOf } from "./graph.ts";

const MARGIN = "    ";
/** In a narrower window the arrows go without their words. */
const WORDS_FIT = 64;

/** A thread, the lock that it waits for, and the owner. A join has no lock, and a lock may lack either thread. */
type Path = readonly [GraphNode | null, GraphNode | null, GraphNode | null];

function pathFrom(node: GraphNode): Path {
  if (node.kind === "lock") return [null, node, node.next];
  return node.next?.kind === "lock" ? [node, node.next, node.next.next] : [node, null, node.next];
}

/** Gives a function that draws any of `paths`, all in the same columns and within `room`. */
function layOut(paths: readonly Path[], room: number): (path: Path) => string {
  const [first, second] = room >= WORDS_FIT ? [15, 13] : [3, 3];
  const widths = [0, 1, 2].map((column) =>
    paths.reduce((most, path) => Math.max(most, widthOf(path[column]?.name ?? "")), 0),
  );
  // Each of the three names has two brackets, and each arrow two spaces.
  const forNames = Math.max(3, room - MARGIN.length - first - second - 10);
  while (widths[0] + widths[1] + widths[2] > forNames) widths[widths.indexOf(Math.max(...widths))]--;
  const names = paths.flat().map((node) => node?.name ?? "");
  const shorteners = widths.map((width) => shortenerFor(names, width));

  const shape = (node: GraphNode | null, column: number): string => {
    const name = shorteners[column](node?.name ?? "");
    const text = node === null ? "" : node.kind === "lock" ? `[${name}]` : `(${name})`;
    return text + padding(text, widths[column] + 2);
  };
  const arrow = (from: GraphNode | null, width: number): string => {
    if (!from?.next) return " ".repeat(width);
    const words = width > 3 || from.next.kind === from.kind ? `── ${edgeName(from)} ` : "";
    return `${words.slice(0, width - 1).padEnd(width - 1, "─")}▶`;
  };
  return ([waiter, lock, owner]) => {
    const middle =
      lock === null
        ? [arrow(waiter, first + widths[1] + second + 4)]
        : [arrow(waiter, first), shape(lock, 1), arrow(lock, second)];
    return [shape(waiter, 0), ...middle, shape(owner, 2)].join(" ").trimEnd();
  };
}

function drawProcess({ nodes, cycles }: Graph, room: number): string[] {
  const awaited = new Set(nodes.map(({ next }) => next));
  const starts = nodes.filter((node) => (node.kind === "lock" ? !awaited.has(node) : node.next !== null));
  const draw = layOut(starts.map(pathFrom), room);
  const drawCycle = (cycle: readonly GraphNode[]): string[] => [
    ...cycle
      .filter(({ kind }) => kind === "thread")
      .map((node, index) => (index === 0 ? "┌─▶ " : "│   ") + draw(pathFrom(node))),
    `└── CYCLE${room >= WORDS_FIT ? ": a deadlock, unless one of these waits has a time-out" : ""}`,
  ];
  const inCycle = new Set(cycles.flat());
  return [
    ...cycles.flatMap(drawCycle).map((line) => paint("red", truncate(line, room))),
    ...starts
      .filter((node) => !inCycle.has(node))
      .map((node) => truncate(MARGIN + draw(pathFrom(node)), room)),
  ];
}

export function drawGraph(graph: Graph, room: number): string[] {
  return processesOf(graph).flatMap((process) => {
    const nodes = graph.nodes.filter((node) => node.process === process);
    const cycles = graph.cycles.filter(([start]) => start.process === process);
    return [
      "",
      paint("bold", truncate(`Graph of ${process}`, room)),
      ...drawProcess({ nodes, cycles }, room),
    ];
  });
}
