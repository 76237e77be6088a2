// The wait-for graph of a moment. A thread waits for one thing and a mutex has one owner, so each node has
// at most one arrow out of it. The graph is then a set of trees, whose roots may lie on cycles.

import { describeAwaited } from "../../base/timeline/build.ts";
import { lockName } from "../../base/trace/inversions.ts";
import { isBetweenThreads, type ThreadModel, type ThreadState } from "../../base/trace/thread-model.ts";

export interface WaitNode {
  readonly name: string;
  /** Missing from what is waited for: a mutex, a condition variable or a semaphore. */
  readonly thread?: ThreadState;
  /** What a thread waits for, or the thread that holds a mutex. */
  next?: WaitNode;
  readonly previous: WaitNode[];
}

export interface WaitGraph {
  readonly nodes: readonly WaitNode[];
  /** Each begins with a thread. */
  readonly cycles: readonly WaitNode[][];
}

function cyclesAmong(nodes: readonly WaitNode[]): WaitNode[][] {
  const seen = new Set<WaitNode>();
  const cycles: WaitNode[][] = [];
  for (const start of nodes) {
    const path: WaitNode[] = [];
    let node: WaitNode | undefined = start;
    for (; node !== undefined && !seen.has(node); node = node.next) {
      seen.add(node);
      path.push(node);
    }
    const cycle = node !== undefined && path.includes(node) ? path.slice(path.indexOf(node)) : [];
    if (cycle.length > 0) cycles.push(cycle[0].thread ? cycle : [...cycle.slice(1), cycle[0]]);
  }
  return cycles;
}

export function waitGraphOf(model: ThreadModel): WaitGraph {
  const nodes = new Map<ThreadState | number, WaitNode>();
  const nodeFor = (key: ThreadState | number, name: string): WaitNode => {
    const node = nodes.get(key) ?? { name, thread: typeof key === "number" ? undefined : key, previous: [] };
    nodes.set(key, node);
    return node;
  };
  const threadNode = (thread: ThreadState): WaitNode => nodeFor(thread, model.nameOf(thread));
  const link = (from: WaitNode, to: WaitNode): void => {
    from.next = to;
    to.previous.push(from);
  };

  // The trace names the thread that is being joined, and a name that two threads have identifies neither.
  const byName = new Map<string, ThreadState | null>();
  for (const thread of model.threads.values()) {
    const key = `${thread.process} ${thread.name}`;
    byName.set(key, byName.has(key) ? null : thread);
  }
  for (const thread of model.threads.values()) {
    const { wait, state, process } = thread;
    if (state !== "blocked" || wait === null || !isBetweenThreads(wait)) continue;
    const joined = wait.on === "join" ? byName.get(`${process} ${wait.name}`) : null;
    link(threadNode(thread), joined ? threadNode(joined) : nodeFor(wait.object, describeAwaited(wait)));
  }
  for (const { lock, name, thread } of model.holds.values()) {
    const owner = model.threads.get(thread);
    if (owner !== undefined) link(nodeFor(lock, lockName(name, lock)), threadNode(owner));
  }
  const all = [...nodes.values()];
  return { nodes: all, cycles: cyclesAmong(all) };
}
