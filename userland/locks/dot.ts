// The resource-allocation graph in Graphviz's language: threads are round, locks are square, and cycles are red.
import { edgeName, type Graph, type GraphNode, processesOf } from "./graph.ts";

/** Graphviz reads backslash escapes and HTML entities in a label. */
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

export function toDot(graph: Graph): string[] {
  // Names need not differ, so nodes go by number.
  const ids = new Map(graph.nodes.map((node, index) => [node, `n${index}`]));
  const inCycle = new Set(graph.cycles.flat());
  const statementsOf = (node: GraphNode): string[] => {
    const mark = inCycle.has(node) ? ", color=red, penwidth=2" : "";
    const shape = node.kind === "lock" ? "box" : "ellipse";
    const own = `    ${ids.get(node)} [label=${quoted(node.name)}, shape=${shape}${mark}];`;
    if (node.next === null) return [own];
    return [own, `    ${ids.get(node)} -> ${ids.get(node.next)} [label=" ${edgeName(node)} "${mark}];`];
  };
  const clusters = processesOf(graph).flatMap((process, index) => [
    `  subgraph cluster${index} {`,
    `    label=${quoted(process)};`,
    ...graph.nodes.filter((node) => node.process === process).flatMap(statementsOf),
    "  }",
  ]);
  return ["digraph locks {", ...clusters, "}"];
}
