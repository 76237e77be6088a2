// The states that have been seen and the moves between them, in flat arrays of numbers.
import { MOVE_KINDS, type Move } from "../model/moves.ts";
import type { Hash } from "../state/hash.ts";

/** The target of a move after which the run is over. */
export const END = -1;

export class Numbers {
  length = 0;
  private values = new Int32Array(1024);

  at(index: number): number {
    return this.values[index];
  }

  set(index: number, value: number): void {
    this.values[index] = value;
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The move's place in its state's list. */
  readonly index: number;
  readonly move: Move;
  readonly progressed: boolean;
  readonly renewed: number;
}

/** States and edges are known by their numbers. State 0 is where the search began. */
export class Graph {
  private readonly lows = new Numbers();
  private readonly highs = new Numbers();
  /** Open addressing. A slot holds a state's number plus one, or 0. */
  private slots = new Int32Array(1024);

  // By state. One state's edges are added together, so they are a range.
  private readonly firstEdges = new Numbers();
  private readonly edgeCounts = new Numbers();

  // By edge.
  readonly sources = new Numbers();
  readonly targets = new Numbers();
  readonly indexes = new Numbers();
  readonly threads = new Numbers();
  readonly renewed = new Numbers();
  /** The kind of move, its core, and whether it made progress. */
  private readonly details = new Numbers();

  get states(): number {
    return this.lows.length;
  }

  get edges(): number {
    return this.targets.length;
  }

  /** The number of the state with this hash. It is new if that equals the former count of states. */
  stateFor({ low, high }: Hash): number {
    const slot = this.slotFor(low, high);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.slots[slot] = this.states + 1;
    this.lows.push(low);
    this.highs.push(high);
    this.firstEdges.push(0);
    this.edgeCounts.push(0);
    if (2 * this.states > this.slots.length) this.grow();
    return this.states - 1;
  }

  private slotFor(low: number, high: number): number {
    const mask = this.slots.length - 1;
    for (let slot = (low ^ high) & mask; ; slot = (slot + 1) & mask) {
      const state = this.slots[slot] - 1;
      if (state < 0 || (this.lows.at(state) === low && this.highs.at(state) === high)) return slot;
    }
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    for (let state = 0; state < this.states; state++) {
      this.slots[this.slotFor(this.lows.at(state), this.highs.at(state))] = state + 1;
    }
  }

  addEdge({ from, to, index, move, progressed, renewed }: Edge): void {
    if (this.edgeCounts.at(from) === 0) this.firstEdges.set(from, this.edges);
    this.edgeCounts.set(from, this.edgeCounts.at(from) + 1);
    this.sources.push(from);
    this.targets.push(to);
    this.indexes.push(index);
    this.threads.push(move.thread);
    this.renewed.push(renewed);
    this.details.push((move.core << 4) | (Number(progressed) << 3) | MOVE_KINDS.indexOf(move.kind));
  }

  firstEdge(state: number): number {
    return this.firstEdges.at(state);
  }

  /** One past the state's last edge. */
  edgeLimit(state: number): number {
    return this.firstEdges.at(state) + this.edgeCounts.at(state);
  }

  edgesOf(state: number): number[] {
    return Array.from({ length: this.edgeCounts.at(state) }, (_, offset) => this.firstEdge(state) + offset);
  }

  kindOf(edge: number): Move["kind"] {
    return MOVE_KINDS[this.details.at(edge) & 7];
  }

  coreOf(edge: number): number {
    return this.details.at(edge) >> 4;
  }

  progressed(edge: number): boolean {
    return (this.details.at(edge) & 8) !== 0;
  }
}
