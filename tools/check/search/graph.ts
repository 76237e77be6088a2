// The states that have been seen and the moves between them, in flat arrays of numbers.
//
// A state may stand for several that differ in which thread is which, so the graph knows threads only by their
// slots in each state. Every edge says where each slot's thread is afterwards.
import { MOVE_KINDS, type Move } from "../model/moves.ts";
import type { Identity } from "../model/state-space.ts";
import type { Hash } from "../state/hash.ts";

/** The target of a move after which the run is over. */
export const END = -1;
export const NO_SLOT = -1;
/** Above every slot. */
export const SLOTS = 64;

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

/** Numbers hashes in order of first sight. */
export class HashTable {
  private readonly lows = new Numbers();
  private readonly highs = new Numbers();
  /** Open addressing. A cell holds a number plus one, or 0. */
  private cells = new Int32Array(1024);

  get size(): number {
    return this.lows.length;
  }

  /** The hash is new if its number equals the former size. */
  numberOf({ low, high }: Pick<Hash, "low" | "high">): number {
    const cell = this.cellFor(low, high);
    if (this.cells[cell] !== 0) return this.cells[cell] - 1;
    this.cells[cell] = this.size + 1;
    this.lows.push(low);
    this.highs.push(high);
    if (2 * this.size > this.cells.length) this.grow();
    return this.size - 1;
  }

  private cellFor(low: number, high: number): number {
    const mask = this.cells.length - 1;
    for (let cell = (low ^ high) & mask; ; cell = (cell + 1) & mask) {
      const number = this.cells[cell] - 1;
      if (number < 0 || (this.lows.at(number) === low && this.highs.at(number) === high)) return cell;
    }
  }

  private grow(): void {
    this.cells = new Int32Array(2 * this.cells.length);
    for (let number = 0; number < this.size; number++)
      this.cells[this.cellFor(this.lows.at(number), this.highs.at(number))] = number + 1;
  }
}

/** Short strings, of which there are few different ones. */
class Strings {
  readonly all: string[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(text: string): number {
    const number = this.numbers.get(text) ?? this.all.push(text) - 1;
    if (number === this.numbers.size) this.numbers.set(text, number);
    return number;
  }
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly move: Move;
  readonly progressed: boolean;
  readonly renewed: number;
  /** The place in the program from which it is made, if other moves of its state were left out. Otherwise 0. */
  readonly place: number;
  readonly before: Identity;
  readonly after: Identity | undefined;
}

/** States and edges are known by their numbers. State 0 is where the search began. */
export class Graph {
  // By state. One state's edges are added together, so they are a range.
  private readonly firstEdges = new Numbers();
  private readonly edgeCounts = new Numbers();
  private readonly stateFlags = new Numbers();

  // By edge.
  readonly sources = new Numbers();
  readonly targets = new Numbers();
  /** The kind of move, whether it made progress or was a last resort, its core, its slot, and the slot it renews. */
  private readonly details = new Numbers();
  /** A move's answer, or a step's place. */
  private readonly extras = new Numbers();
  /** For each slot of the target, a character: the slot that its thread had, or `SLOTS` and up for a newborn. */
  private readonly origins = new Numbers();

  constructor(private readonly strings = new Strings()) {}

  get states(): number {
    return this.firstEdges.length;
  }

  get edges(): number {
    return this.targets.length;
  }

  addState(): number {
    this.firstEdges.push(0);
    this.edgeCounts.push(0);
    this.stateFlags.push(this.strings.numberOf(""));
    return this.states - 1;
  }

  /** A letter for each slot: "d" for a daemon, "j" for a thread in a join, "b" for one otherwise blocked, or "r". */
  setFlags(state: number, flags: string): void {
    this.stateFlags.set(state, this.strings.numberOf(flags));
  }

  flagsOf(state: number): string {
    return this.strings.all[this.stateFlags.at(state)];
  }

  private push(from: number, to: number, details: number, extra: number, origins: number): void {
    if (this.edgeCounts.at(from) === 0) this.firstEdges.set(from, this.edges);
    this.edgeCounts.set(from, this.edgeCounts.at(from) + 1);
    this.sources.push(from);
    this.targets.push(to);
    this.details.push(details);
    this.extras.push(extra);
    this.origins.push(origins);
  }

  addEdge({ from, to, move, progressed, renewed, place, before, after }: Edge): void {
    const { order, newest } = before;
    const origins =
      after?.order.map((id) => (id > newest ? SLOTS + id - newest - 1 : order.indexOf(id))) ?? [];
    const details =
      MOVE_KINDS.indexOf(move.kind) |
      (Number(progressed) << 3) |
      (Number(move.isLastResort === true) << 4) |
      ((move.core & 127) << 5) |
      ((order.indexOf(move.thread) + 1) << 12) |
      ((order.indexOf(renewed) + 1) << 19);
    this.push(
      from,
      to,
      details,
      move.answer ?? place,
      this.strings.numberOf(String.fromCharCode(...origins)),
    );
  }

  /** An empty graph to which edges of this one can be copied. */
  emptyCopy(): Graph {
    return new Graph(this.strings);
  }

  copyEdge(source: Graph, edge: number, from: number, to: number): void {
    this.push(from, to, source.details.at(edge), source.extras.at(edge), source.origins.at(edge));
  }

  firstEdge(state: number): number {
    return this.firstEdges.at(state);
  }

  /** One past the state's last edge. */
  edgeLimit(state: number): number {
    return this.firstEdges.at(state) + this.edgeCounts.at(state);
  }

  edgesOf(state: number): number[] {
    const edges: number[] = [];
    for (let edge = this.firstEdge(state); edge < this.edgeLimit(state); edge++) edges.push(edge);
    return edges;
  }

  kindOf(edge: number): Move["kind"] {
    return MOVE_KINDS[this.details.at(edge) & 7];
  }

  progressed(edge: number): boolean {
    return (this.details.at(edge) & 8) !== 0;
  }

  coreOf(edge: number): number {
    return (this.details.at(edge) >> 5) & 127;
  }

  slotOf(edge: number): number {
    return ((this.details.at(edge) >> 12) & 127) - 1;
  }

  renewedBy(edge: number): number {
    return ((this.details.at(edge) >> 19) & 127) - 1;
  }

  extraOf(edge: number): number {
    return this.extras.at(edge);
  }

  originsOf(edge: number): string {
    return this.strings.all[this.origins.at(edge)];
  }

  /** Where the thread in `slot` is once the move has been made. `NO_SLOT` if it has ended. */
  slotAfter(edge: number, slot: number): number {
    return slot === NO_SLOT ? NO_SLOT : this.originsOf(edge).indexOf(String.fromCharCode(slot));
  }

  /** The move that an edge is in a run whose threads are `order`. */
  moveOf(edge: number, order: readonly number[]): Move {
    const kind = this.kindOf(edge);
    const move: Move = { kind, core: this.coreOf(edge), thread: order[this.slotOf(edge)] ?? 0 };
    if (kind === "choice" || kind === "device") return { ...move, answer: this.extraOf(edge) };
    return this.details.at(edge) & 16 ? { ...move, isLastResort: true } : move;
  }
}

/** Follows edges from the first state, and keeps track of which real thread is in each slot. */
export class Walk {
  readonly moves: Move[] = [];
  order: readonly number[];
  private newest: number;

  constructor(
    private readonly graph: Graph,
    start: Identity,
  ) {
    this.order = start.order;
    this.newest = start.newest;
  }

  follow(edges: readonly number[]): this {
    for (const edge of edges) {
      const { order, newest } = this;
      this.moves.push(this.graph.moveOf(edge, order));
      const origins = Array.from(this.graph.originsOf(edge), (character) => character.charCodeAt(0));
      this.order = origins.map((slot) => (slot < SLOTS ? order[slot] : newest + 1 + slot - SLOTS));
      this.newest = Math.max(newest, ...this.order);
    }
    return this;
  }
}
