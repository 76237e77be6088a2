// One pass over all the states of a program, under what is assumed of it so far.
import type { Assumptions } from "../model/assumptions.ts";
import type { Move } from "../model/moves.ts";
import type { Identity, Snapshot, StateSpace } from "../model/state-space.ts";
import { ComponentFinder } from "./components.ts";
import { type Findings, viewsOf } from "./findings.ts";
import { END, Graph, HashTable, Walk } from "./graph.ts";
import { CheapestFirst, costOfMove, pathFromStart } from "./paths.ts";
import { type State, type Trial, Trials } from "./trials.ts";

/**
 * This many states are taken in order of how few switches lead to them, which finds the simplest bugs first.
 * After that the search goes depth first, which is faster and keeps few snapshots.
 */
const SIMPLEST_FIRST = 600;
/** What a state and an edge take in the graph's arrays, which may be half empty, and in a search for its cycles. */
const [STATE_BYTES, EDGE_BYTES] = [100, 40];

/** Leaves out moves that cannot lead to anything new. */
export interface Reduction {
  /** Set once it has left out a move that it should not have. */
  readonly isStale: boolean;
  /** It leaves nothing out where a move from one of these places is among those to follow. */
  readonly sticky: Set<number>;
  /** The moves to follow, unless it takes all. `latest` is the thread that has just moved. */
  choose(trials: Trials, latest: number): Trial[] | undefined;
  /** A number above 0 for the place in the program at which a thread stands, if it has begun. */
  placeOf(trials: Trials, thread: number): number;
}

interface Visit extends State {
  readonly state: number;
  readonly cost: number;
  readonly thread: number;
}

function ownBytes({ bytes, parent }: Snapshot): number {
  return bytes - (parent?.bytes ?? 0);
}

export class Pass {
  readonly graph = new Graph();
  readonly outputs = new Set<string>();
  readonly start: Identity;
  /** The state farthest from the start, and the length of the longest run that has ended. These are for hints. */
  deepest: Snapshot;
  longestEnded = 0;
  mostThreads = 0;
  expansions = 0;

  private readonly seen = new HashTable();
  private readonly simplest = new CheapestFirst<Visit>();
  private stack: Visit[] | undefined;
  private hasLeftOut = false;
  /** Of the snapshots that wait for their turn. */
  private waitingBytes = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly assumptions: Assumptions,
    private readonly findings: Findings,
    private readonly reduction: Reduction | undefined,
  ) {
    const { root, prefix } = space;
    this.deepest = root;
    space.goTo(root);
    this.start = space.identify();
    this.seen.numberOf(this.start.hash);
    this.graph.addState();
    findings.inspectMove(prefix, () => []);
    if (prefix.ended) this.outputs.add(root.situation.output);
    else this.enqueue({ state: 0, snapshot: root, identity: this.start, cost: 0, thread: 0 });
  }

  /** Tries the moves of one more state. False if none is left. */
  advance(): boolean {
    if (this.expansions++ === SIMPLEST_FIRST) this.stack = this.simplest.takeAll();
    const visit = this.stack ? this.stack.pop() : this.simplest.take();
    if (visit === undefined) return false;
    this.waitingBytes -= ownBytes(visit.snapshot);
    const { states, edges } = this.graph;
    this.space.bytesOfPass =
      this.waitingBytes + this.deepest.bytes + STATE_BYTES * states + EDGE_BYTES * edges;
    const trials = new Trials(this.space, visit);
    const some = this.reduction?.choose(trials, visit.thread);
    const chosen = some ?? trials.open(visit.thread);
    if (this.assumptions.outdated) return true;
    this.findings.inspect(trials, chosen, (...last) => this.pathTo(visit, last));
    this.hasLeftOut ||= some !== undefined;
    this.follow(visit, trials, chosen, some !== undefined);
    return true;
  }

  private follow(visit: Visit, trials: Trials, chosen: readonly Trial[], isPartial: boolean): void {
    const { graph, space } = this;
    const { state, identity } = visit;
    space.goTo(visit.snapshot);
    let flags = "";
    for (const { daemon, waits } of viewsOf(space, identity.order, trials.all()))
      flags += daemon ? "d" : waits === "no" ? "r" : waits === "in join" ? "j" : "b";
    graph.setFlags(state, flags);
    if (chosen.every(({ move }) => move.kind === "spurious wake-up"))
      this.outputs.add(visit.snapshot.situation.output);
    this.mostThreads = Math.max(this.mostThreads, flags.length);

    const found: Visit[] = [];
    // A copy shares the snapshot of the move that it was copied from, so that one must be the first to find it.
    for (const { move, effects, situation, result } of chosen.toSorted(
      (left, right) => Number(left.isCopy) - Number(right.isCopy),
    )) {
      const to = result ? this.seen.numberOf(result.identity.hash) : END;
      const { progressed, renewed } = effects;
      const place = isPartial ? 1 + (this.reduction?.placeOf(trials, move.thread) ?? 0) : 0;
      graph.addEdge({
        from: state,
        to,
        move,
        progressed,
        renewed,
        place,
        before: identity,
        after: result?.identity,
      });
      if (result === undefined) {
        this.outputs.add(situation.output);
        this.longestEnded = Math.max(this.longestEnded, visit.snapshot.depth);
      } else if (to === graph.states) {
        const cost = visit.cost + costOfMove(move.thread !== 0 && move.thread !== visit.thread);
        found.push({
          state: graph.addState(),
          snapshot: result.snapshot,
          identity: result.identity,
          cost,
          thread: move.thread || visit.thread,
        });
      }
    }
    // The cheapest goes on the stack last, so that depth first also stays with one thread while it can.
    for (const next of found.reverse().sort((left, right) => right.cost - left.cost)) this.enqueue(next);
  }

  private enqueue(visit: Visit): void {
    this.waitingBytes += ownBytes(visit.snapshot);
    if (visit.snapshot.depth > this.deepest.depth) this.deepest = visit.snapshot;
    if (this.stack) this.stack.push(visit);
    else this.simplest.add(visit, visit.cost);
  }

  private pathTo({ state, identity }: Visit, last: readonly Move[]): Move[] {
    const { moves, order } = new Walk(this.graph, this.start).follow(
      pathFromStart(this.graph, (other) => other === state),
    );
    return [
      ...moves,
      ...last.map((move) => ({ ...move, thread: order[identity.order.indexOf(move.thread)] ?? 0 })),
    ];
  }

  /**
   * A cycle of states that each leave moves out could leave some thread out for ever. For each such cycle one
   * place on it is made sticky, and the search starts again.
   */
  breakNarrowCycles(): void {
    const { graph, reduction } = this;
    if (reduction === undefined || !this.hasLeftOut) return;
    const isNarrow = (edge: number): boolean =>
      graph.kindOf(edge) === "choice" ||
      (graph.extraOf(edge) > 0 && !reduction.sticky.has(graph.extraOf(edge) - 1));
    const finder = new ComponentFinder(graph);
    const pending = finder.cyclic(
      Array.from({ length: graph.states }, (_, state) => state),
      isNarrow,
    );
    for (let component = pending.pop(); component !== undefined; component = pending.pop()) {
      const members = new Set(component);
      const steps = component
        .flatMap((state) => graph.edgesOf(state))
        .filter(
          (edge) => graph.kindOf(edge) === "step" && isNarrow(edge) && members.has(graph.targets.at(edge)),
        );
      // Least is lost where most had to be followed anyway.
      const breadth = (edge: number): number => graph.edgesOf(graph.sources.at(edge)).length;
      if (steps.length === 0) continue;
      reduction.sticky.add(
        graph.extraOf(steps.reduce((best, edge) => (breadth(edge) > breadth(best) ? edge : best))) - 1,
      );
      this.assumptions.outdated = true;
      for (const part of finder.cyclic(component, isNarrow)) pending.push(part);
    }
  }
}
