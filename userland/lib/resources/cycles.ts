// Cycles in a resource-allocation graph.
import type { Matrix } from "./vectors.ts";

/** The nodes of one cycle that can be reached from `starts`, in order. Empty if there is none. */
export function findCycle<Node>(starts: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Node[] {
  const path: Node[] = [];
  const cleared = new Set<Node>();
  const search = (nodes: Iterable<Node>): Node[] => {
    for (const node of nodes) {
      if (cleared.has(node)) continue;
      if (path.includes(node)) return path.slice(path.indexOf(node));
      path.push(node);
      const cycle = search(successors(node));
      if (cycle.length > 0) return cycle;
      path.pop();
      cleared.add(node);
    }
    return [];
  };
  return search(starts);
}

/**
 * A cycle as names: a process, a resource that it demands, a process that holds some of that, and so on back to
 * the first process, which is not repeated. Empty if there is none.
 */
export function findResourceCycle(
  allocation: Matrix,
  demand: Matrix,
  processNames: readonly string[],
  resourceNames: readonly string[],
): string[] {
  const processes = [...allocation.keys()];
  const typeBetween = (waiter: number, holder: number): number =>
    demand[waiter].findIndex((count, type) => count > 0 && allocation[holder][type] > 0);
  const cycle = findCycle(processes, (waiter) =>
    processes.filter((holder) => holder !== waiter && typeBetween(waiter, holder) >= 0),
  );
  return cycle.flatMap((waiter, place) => [
    processNames[waiter],
    resourceNames[typeBetween(waiter, cycle[(place + 1) % cycle.length])],
  ]);
}
