// Finds the paths that are easiest to read: those with few switches between threads, and then few moves.
import { END, type Graph } from "./graph.ts";

const SWITCH_COST = 8;

export function costOfMove(thread: number, previousThread: number): number {
  return thread === previousThread || thread === 0 ? 1 : 1 + SWITCH_COST;
}

/** A queue from which the cheapest item comes first. Costs are small whole numbers. */
export class CheapestFirst<Item> {
  private readonly buckets: (Item[] | undefined)[] = [];
  private cheapest = 0;

  add(item: Item, cost: number): void {
    this.buckets[cost] ??= [];
    this.buckets[cost].push(item);
    this.cheapest = Math.min(this.cheapest, cost);
  }

  take(): Item | undefined {
    for (; this.cheapest < this.buckets.length; this.cheapest++) {
      const item = this.buckets[this.cheapest]?.pop();
      if (item !== undefined) return item;
    }
    return undefined;
  }

  /** Empties the queue. The cheapest item comes last. */
  takeAll(): Item[] {
    return this.buckets
      .splice(0)
      .flatMap((bucket) => bucket ?? [])
      .reverse();
  }
}

/** The edges of the cheapest path from `start` that ends in an edge that `isGoal` accepts, if there is one. */
export function cheapestPath(
  graph: Graph,
  start: number,
  isGoal: (edge: number) => boolean,
  isAllowed: (edge: number) => boolean = (): boolean => true,
): number[] | undefined {
  // What a move costs depends on the one before it, so this searches over edges, not states.
  const before = new Map<number, number>();
  const expanded = new Set<number>();
  const queue = new CheapestFirst<[edge: number, previous: number, cost: number]>();
  const offer = (state: number, previous: number, cost: number): void => {
    const thread = previous === END ? 0 : graph.threads.at(previous);
    // The cheapest way into a state offers all its edges. A dearer one can only do better by not switching.
    const isFirst = !expanded.has(state);
    expanded.add(state);
    for (let edge = graph.edgeLimit(state) - 1; edge >= graph.firstEdge(state); edge--) {
      if (before.has(edge) || !isAllowed(edge) || !(isFirst || graph.threads.at(edge) === thread)) continue;
      const total = cost + costOfMove(graph.threads.at(edge), thread);
      queue.add([edge, previous, total], total);
    }
  };

  offer(start, END, 0);
  for (let next = queue.take(); next !== undefined; next = queue.take()) {
    const [edge, previous, cost] = next;
    if (before.has(edge)) continue;
    before.set(edge, previous);
    if (isGoal(edge)) {
      const path: number[] = [];
      for (let link = edge; link !== END; link = before.get(link) ?? END) path.push(link);
      return path.reverse();
    }
    if (graph.targets.at(edge) !== END) offer(graph.targets.at(edge), edge, cost);
  }
  return undefined;
}

/** The cheapest path from state 0 into a state that `isGoal` accepts. */
export function pathFromStart(graph: Graph, isGoal: (state: number) => boolean): number[] {
  return isGoal(0) ? [] : (cheapestPath(graph, 0, (edge) => isGoal(graph.targets.at(edge))) ?? []);
}
