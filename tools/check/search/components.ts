// Strongly connected components, by Tarjan's algorithm with a stack of its own instead of recursion.
import { END, type Graph } from "./graph.ts";

export class ComponentFinder {
  /** 0 for a state outside the present question, 1 for one yet to be visited, and otherwise its visit's number. */
  private readonly order: Int32Array;
  private readonly lowest: Int32Array;

  constructor(private readonly graph: Graph) {
    this.order = new Int32Array(graph.states);
    this.lowest = new Int32Array(graph.states);
  }

  /** The components among `states` that hold a cycle of edges that `isAllowed` accepts. */
  cyclic(states: Iterable<number>, isAllowed: (edge: number) => boolean): number[][] {
    const { graph, order, lowest } = this;
    const components: number[][] = [];
    const open: number[] = [];
    const path: { state: number; edge: number; loops: boolean }[] = [];
    let visits = 1;
    const enter = (state: number): void => {
      order[state] = lowest[state] = ++visits;
      open.push(state);
      path.push({ state, edge: graph.firstEdge(state), loops: false });
    };

    const roots = [...states];
    for (const state of roots) order[state] = 1;
    for (const root of roots) {
      if (order[root] === 1) enter(root);
      for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
        const { state } = top;
        if (top.edge < graph.edgeLimit(state)) {
          const edge = top.edge++;
          const next = graph.targets.at(edge);
          if (next === END || order[next] === 0 || !isAllowed(edge)) continue;
          top.loops ||= next === state;
          if (order[next] === 1) enter(next);
          else lowest[state] = Math.min(lowest[state], order[next]);
          continue;
        }
        path.pop();
        const parent = path.at(-1)?.state;
        if (parent !== undefined) lowest[parent] = Math.min(lowest[parent], lowest[state]);
        if (lowest[state] !== order[state]) continue;
        const component = open.splice(open.lastIndexOf(state));
        for (const member of component) order[member] = 0;
        if (component.length > 1 || top.loops) components.push(component);
      }
    }
    return components;
  }
}
