// Follows threads round a strongly connected component. Two slots, of the same or different states, are in one
// class if a thread can get from one to the other. Whatever one of a class can do there, all can.
import type { Graph } from "./graph.ts";

export class ThreadClasses {
  /** Where the slots of each state begin in `parents`. */
  private readonly offsets = new Map<number, number>();
  private readonly parents: Int32Array;

  constructor(graph: Graph, states: readonly number[], isAllowed: (edge: number) => boolean) {
    let size = 0;
    for (const state of states) {
      this.offsets.set(state, size);
      size += graph.flagsOf(state).length;
    }
    this.parents = new Int32Array(size).map((_, index) => index);
    for (const state of states) {
      for (let edge = graph.firstEdge(state); edge < graph.edgeLimit(state); edge++) {
        const target = graph.targets.at(edge);
        if (!this.has(target) || !isAllowed(edge)) continue;
        const origins = graph.originsOf(edge);
        for (let slot = 0; slot < origins.length; slot++)
          this.parents[this.of(target, slot)] = this.of(state, origins.charCodeAt(slot));
      }
    }
  }

  has(state: number): boolean {
    return this.offsets.has(state);
  }

  of(state: number, slot: number): number {
    const { parents } = this;
    let index = (this.offsets.get(state) ?? 0) + slot;
    for (; parents[index] !== index; index = parents[index]) parents[index] = parents[parents[index]];
    return index;
  }
}
