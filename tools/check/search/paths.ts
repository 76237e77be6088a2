// Finds the paths that are easiest to read: those with few switches between threads, and then few moves.
import { END, type Graph, NO_SLOT, SLOTS } from "./graph.ts";

const SWITCH_COST = 8;

export function costOfMove(isSwitch: boolean): number {
  return isSwitch ? 1 + SWITCH_COST : 1;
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

interface Step {
  readonly edge: number;
  /** Where the followed thread is before it. */
  readonly slot: number;
  readonly previous: Step | undefined;
  readonly cost: number;
}

/**
 * The edges of the cheapest path from `start` that ends in an edge that `isGoal` accepts, if there is one.
 * The thread in `slot` is followed on the way, and `isGoal` is told where it is.
 */
export function cheapestPath(
  graph: Graph,
  start: number,
  isGoal: (edge: number, slot: number) => boolean,
  isAllowed: (edge: number) => boolean = (): boolean => true,
  slot = NO_SLOT,
): number[] | undefined {
  // What a move costs depends on the one before it, so this searches over edges, not states.
  const keyOf = (number: number, followed: number): number => number * (SLOTS + 1) + followed + 1;
  const [taken, expanded] = [new Set<number>(), new Set<number>()];
  const queue = new CheapestFirst<Step>();
  const offer = (state: number, followed: number, previous: Step | undefined): void => {
    const mover = previous ? graph.slotAfter(previous.edge, graph.slotOf(previous.edge)) : NO_SLOT;
    // The cheapest way into a state offers all its edges. A dearer one can only do better by not switching.
    const isFirst = !expanded.has(keyOf(state, followed));
    expanded.add(keyOf(state, followed));
    for (let edge = graph.edgeLimit(state) - 1; edge >= graph.firstEdge(state); edge--) {
      const own = graph.slotOf(edge);
      if (taken.has(keyOf(edge, followed)) || !isAllowed(edge) || !(isFirst || own === mover)) continue;
      const cost = (previous?.cost ?? 0) + costOfMove(own !== NO_SLOT && own !== mover);
      queue.add({ edge, slot: followed, previous, cost }, cost);
    }
  };

  offer(start, slot, undefined);
  for (let step = queue.take(); step !== undefined; step = queue.take()) {
    const { edge } = step;
    if (taken.has(keyOf(edge, step.slot))) continue;
    taken.add(keyOf(edge, step.slot));
    if (isGoal(edge, step.slot)) {
      const path: number[] = [];
      for (let link: Step | undefined = step; link !== undefined; link = link.previous) path.push(link.edge);
      return path.reverse();
    }
    if (graph.targets.at(edge) !== END) offer(graph.targets.at(edge), graph.slotAfter(edge, step.slot), step);
  }
  return undefined;
}

/** The cheapest path from state 0 into a state that `isGoal` accepts. */
export function pathFromStart(graph: Graph, isGoal: (state: number) => boolean): number[] {
  return isGoal(0) ? [] : (cheapestPath(graph, 0, (edge) => isGoal(graph.targets.at(edge))) ?? []);
}
