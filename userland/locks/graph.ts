// The resource-allocation graph, from the kernel's tables. A thread points at what it waits for, and a mutex at
// its owner, so no node has more than one edge out.
import { findCycle } from "sojourn";
import { NONE, type Row } from "../common/proc.ts";

export interface GraphNode {
  readonly kind: "thread" | "lock";
  readonly name: string;
  readonly process: string;
  next: GraphNode | null;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  /** Each starts at a thread. */
  readonly cycles: readonly (readonly GraphNode[])[];
}

function cyclesAmong(nodes: readonly GraphNode[]): GraphNode[][] {
  const cycles: GraphNode[][] = [];
  const seen = new Set<GraphNode>();
  for (const start of nodes) {
    const reached: GraphNode[] = [];
    const cycle = findCycle([start], (node) => {
      reached.push(node);
      return node.next === null || seen.has(node.next) ? [] : [node.next];
    });
    if (cycle.length > 0) cycles.push(cycle[0].kind === "thread" ? cycle : [...cycle.slice(1), cycle[0]]);
    for (const node of reached) seen.add(node);
  }
  return cycles;
}

/** The thread that `joiner` is joining. The kernel gives only its name, so null if that is not enough. */
function joinedBy(joiner: Row, threads: readonly Row[]): Row | null {
  if (!joiner.waits.startsWith("join")) return null;
  const named = threads.filter(({ pid, name }) => pid === joiner.pid && joiner.waits === `join "${name}"`);
  return named.length === 1 ? named[0] : null;
}

/** By thread id. Threads of one process that share a name get their ids added. */
function distinctNames(threads: readonly Row[]): Map<string, string> {
  const keyOf = ({ pid, name }: Row): string => `${pid} ${name}`;
  const uses = new Map<string, number>();
  for (const thread of threads) uses.set(keyOf(thread), (uses.get(keyOf(thread)) ?? 0) + 1);
  return new Map(
    threads.map((row) => [row.tid, uses.get(keyOf(row)) === 1 ? row.name : `${row.name} #${row.tid}`]),
  );
}

/** The two tables are read one after the other, so a lock may name a thread that has ended since. */
export function graphOf(locks: readonly Row[], threads: readonly Row[]): Graph {
  const names = distinctNames(threads);
  const programs = new Map(threads.map(({ pid, process }) => [pid, process]));
  const nodeOf = (kind: GraphNode["kind"], name: string, pid: string): GraphNode => {
    return { kind, name, process: `process ${pid} (${programs.get(pid) ?? "ended"})`, next: null };
  };
  const threadNodes = new Map<string, GraphNode>();
  const threadNode = (tid: string, pid: string): GraphNode => {
    const node = threadNodes.get(tid) ?? nodeOf("thread", names.get(tid) ?? `thread ${tid}`, pid);
    threadNodes.set(tid, node);
    return node;
  };

  const lockNodes = locks.map(({ pid, lock, owner, waiters }) => {
    const node = nodeOf("lock", lock, pid);
    if (owner !== NONE) node.next = threadNode(owner, pid);
    if (waiters !== NONE) for (const tid of waiters.split(",")) threadNode(tid, pid).next = node;
    return node;
  });
  // A join is a wait for a thread, and can be part of a cycle too.
  for (const joiner of threads) {
    const joined = joinedBy(joiner, threads);
    if (joined !== null) threadNode(joiner.tid, joiner.pid).next = threadNode(joined.tid, joined.pid);
  }
  const nodes = [...threadNodes.values(), ...lockNodes];
  return { nodes, cycles: cyclesAmong(nodes) };
}

export function processesOf({ nodes }: Graph): string[] {
  return [...new Set(nodes.map(({ process }) => process))];
}

/** What the edge out of a node means. */
export function edgeName({ kind, next }: GraphNode): string {
  if (kind === "lock") return "held by";
  return next?.kind === "lock" ? "waits for" : "joins";
}
