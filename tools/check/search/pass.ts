// One pass over the states of a program, under what is known of it so far.
import { type Access, conflictsBetween, KEY_ORDER } from "../model/accesses.ts";
import type { Knowledge } from "../model/knowledge.ts";
import type { Effects, Move, Situation } from "../model/moves.ts";
import type { Snapshot, World } from "../model/world.ts";
import type { BugKind, CheckSettings } from "../settings.ts";
import type { Hash } from "../state/hash.ts";
import { FairCycles } from "./fairness.ts";
import { END, Graph, Numbers } from "./graph.ts";
import { CheapestFirst, costOfMove, pathFromStart } from "./paths.ts";

/**
 * This many states are taken in order of how few switches lead to them, which finds the simplest bugs first.
 * After that the search goes depth first, which is faster and keeps few snapshots.
 */
const SIMPLEST_FIRST = 2000;

/** A bug, as the moves that lead to it, each by its place in its state's list. */
export interface Counterexample {
  readonly kind: BugKind;
  readonly path: readonly number[];
  /** Where a move ends depends on what is known, so the path means something only with this. */
  readonly knowledge: Knowledge;
  /** For a race between two moves that can both come next. */
  readonly rivals?: readonly [number, number];
  readonly cycle?: readonly number[];
  readonly escapable?: boolean;
  readonly starved?: number;
}

interface Visit {
  readonly state: number;
  readonly snapshot: Snapshot;
  readonly cost: number;
  readonly thread: number;
  /** Moves that were found to wait, and that nothing since can have changed. */
  readonly waiting: readonly Trial[];
}

/** A move that has been tried. */
interface Trial {
  readonly index: number;
  readonly move: Move;
  readonly effects: Effects;
  readonly situation: Situation;
  /** Missing if the run is over, or the move is left out. */
  readonly result: { readonly snapshot: Snapshot; readonly hash: Hash } | undefined;
}

export class Pass {
  readonly graph = new Graph();
  readonly outputs = new Set<string>();
  /** The first bug met. */
  bug: Counterexample | undefined;
  /** The state farthest from the start, for working out what grows. */
  deepest: Snapshot;

  private readonly simplest = new CheapestFirst<Visit>();
  private stack: Visit[] | undefined;
  private expansions = 0;
  /** For each state, the threads that could be starving in it, as a place in `groups`. */
  private readonly starvable = new Numbers();
  private readonly groups: string[] = [];

  constructor(
    private readonly world: World,
    private readonly knowledge: Knowledge,
    private readonly settings: CheckSettings,
  ) {
    const { root, prefix } = world;
    this.deepest = root;
    world.goTo(root);
    this.graph.stateFor(world.hash());
    if (prefix.failure) this.bug = { kind: prefix.failure.kind, path: [], knowledge: knowledge.copy() };
    if (prefix.ended) this.outputs.add(root.situation.output);
    else this.enqueue({ state: 0, snapshot: root, cost: 0, thread: 0, waiting: [] });
  }

  /** Tries the moves of one more state. False if none is left. */
  advance(): boolean {
    if (this.expansions++ === SIMPLEST_FIRST) this.stack = this.simplest.takeAll();
    const visit = this.stack ? this.stack.pop() : this.simplest.take();
    if (visit === undefined) return false;
    const trials = this.tryMoves(visit);
    if (this.knowledge.outdated) return true;
    if (!trials.some(({ move }) => move.kind !== "spurious wake-up"))
      this.report("deadlock", visit.state, []);
    // A failure is easier to understand than the race behind it, so it goes first.
    for (const { effects, index } of trials)
      if (effects.failure) this.report(effects.failure.kind, visit.state, [index]);
    this.lookForRaces(visit.state, trials);
    this.follow(visit, trials);
    return true;
  }

  private tryMoves({ snapshot, waiting, thread }: Visit): Trial[] {
    const { world } = this;
    world.goTo(snapshot);
    const moves = world.moves();
    const trials: Trial[] = [];
    // The thread that has just moved is the likeliest to have a move that makes trying the others needless.
    const first = Math.max(
      0,
      moves.findIndex((move) => move.thread === thread),
    );
    for (let count = 0; count < moves.length; count++) {
      const index = (first + count) % moves.length;
      const move = moves[index];
      const known = waiting.find((earlier) => move.kind === "step" && earlier.move.thread === move.thread);
      const trial = known ? { ...known, index } : this.tryMove(snapshot, index, move, world.reducesLocking);
      if (this.isSafeAlone(trial)) return [trial];
      trials.push(trial);
    }
    // If every thread can only wait, then one must, on the way to the deadlock.
    if (trials.length > 0 && trials.every((trial) => this.isLeftOut(trial))) {
      trials[0] = this.tryMove(snapshot, first, moves[first], false);
    }
    return trials;
  }

  private tryMove(from: Snapshot, index: number, move: Move, skipsWaits: boolean): Trial {
    const { world } = this;
    world.goTo(from);
    const effects = world.make(move);
    const { situation } = world;
    if (effects.ended || (skipsWaits && effects.waits && !effects.failure)) {
      world.takeBack();
      return { index, move, effects, situation, result: undefined };
    }
    return { index, move, effects, situation, result: { snapshot: world.keep(), hash: world.hash() } };
  }

  private isLeftOut({ result, effects }: Trial): boolean {
    return result === undefined && !effects.ended;
  }

  /** True for a move that may as well come before all that any other thread will ever do. */
  private isSafeAlone({ effects: { gives, took, failure, accesses } }: Trial): boolean {
    if (!this.world.reducesLocking || !gives || took || failure || this.settings.memory === "tso")
      return false;
    return accesses.every(({ label, writes }) => !writes && this.knowledge.assumeConstant(label));
  }

  /** Two moves that can both come next are not ordered, and so neither are their accesses. */
  private lookForRaces(state: number, trials: readonly Trial[]): void {
    for (const [position, first] of trials.entries()) {
      if (first.effects.race) this.report("race", state, [first.index]);
      for (let later = position + 1; later < trials.length; later++) {
        const second = trials[later];
        if (first.move.core === second.move.core) continue;
        for (const pair of conflictsBetween(first.effects.accesses, second.effects.accesses)) {
          this.noteRace(state, pair, [first.index, second.index]);
        }
      }
    }
  }

  private noteRace(state: number, pair: readonly Access[], rivals: [number, number]): void {
    // Where each shared access of a program's is a move already, its races are found as they happen.
    if (!this.settings.reductions || (this.world.isFineGrained && !pair.some(({ inKernel }) => inKernel)))
      return;
    if (this.settings.races && !this.world.isFineGrained && !pair.some(({ key }) => key === KEY_ORDER)) {
      this.bug ??= { kind: "race", path: this.pathTo(state), rivals, knowledge: this.knowledge.copy() };
      if (!this.settings.outputs) return;
    }
    for (const { label } of pair) this.knowledge.learnRacy(label);
  }

  private follow(visit: Visit, trials: readonly Trial[]): void {
    const { graph } = this;
    const found: Visit[] = [];
    for (const trial of trials) {
      if (this.isLeftOut(trial)) continue;
      const { index, move, effects, situation, result } = trial;
      if (effects.ended) this.outputs.add(situation.output);
      const known = graph.states;
      const to = result ? graph.stateFor(result.hash) : END;
      graph.addEdge({
        from: visit.state,
        to,
        index,
        move,
        progressed: effects.progressed,
        renewed: effects.renewed,
      });
      if (to === visit.state || effects.progressed) this.doubtLockingReductions();
      if (result === undefined || to !== known) continue;
      const cost = visit.cost + costOfMove(move.thread, visit.thread);
      const waiting = this.stillWaitingAfter(trial, trials);
      found.push({
        state: to,
        snapshot: result.snapshot,
        cost,
        thread: move.thread || visit.thread,
        waiting,
      });
      this.noteStarvable(result.snapshot);
    }
    // The cheapest goes on the stack last, so that depth first also stays with one thread while it can.
    for (const next of found.reverse().sort((left, right) => right.cost - left.cost)) this.enqueue(next);
  }

  /** The other threads' moves that will end in a wait once `made` has been made, and so need not be tried again. */
  private stillWaitingAfter(made: Trial, trials: readonly Trial[]): Trial[] {
    const { frees, took, accesses } = made.effects;
    if (frees || !this.world.reducesLocking) return [];
    const waiting: Trial[] = [];
    for (const other of trials) {
      const loses =
        took !== 0 && other.effects.took === took && other.move.kind === "step" && !other.effects.ended;
      if (other.move.thread === made.move.thread || !(loses || this.isLeftOut(other))) continue;
      if (conflictsBetween(other.effects.accesses, accesses).length === 0)
        waiting.push({ ...other, result: undefined });
    }
    return waiting;
  }

  private enqueue(visit: Visit): void {
    if (visit.state === 0) this.noteStarvable(visit.snapshot);
    if (visit.snapshot.depth > this.deepest.depth) this.deepest = visit.snapshot;
    if (this.stack) this.stack.push(visit);
    else this.simplest.add(visit, visit.cost);
  }

  private noteStarvable({ situation }: Snapshot): void {
    if (!this.settings.starvation) return;
    const ids = situation.ledger.threads.filter(({ wait }) => wait?.on !== "join").map(({ id }) => id);
    const group = ids.join();
    this.starvable.push(
      this.groups.includes(group) ? this.groups.indexOf(group) : this.groups.push(group) - 1,
    );
  }

  /** They keep every state in which a run ends, but not what is fair on a cycle. */
  private doubtLockingReductions(): void {
    if (this.world.reducesLocking) this.knowledge.learn("plainLocking", false);
  }

  private pathTo(state: number): number[] {
    return this.indexesOf(pathFromStart(this.graph, (other) => other === state));
  }

  private indexesOf(edges: readonly number[]): number[] {
    return edges.map((edge) => this.graph.indexes.at(edge));
  }

  private report(kind: BugKind, state: number, last: readonly number[]): void {
    if (this.knowledge.outdated) return;
    this.bug ??= { kind, path: [...this.pathTo(state), ...last], knowledge: this.knowledge.copy() };
  }

  /** For when every state has been seen. */
  lookForCycles(): void {
    const { graph } = this;
    const cycles = new FairCycles(graph);
    if (!cycles.hasAnyCycle()) return;
    this.doubtLockingReductions();
    if (this.knowledge.outdated || this.bug) return;

    const groups = this.groups.map((group) => group.split(",").map(Number));
    for (const starved of [undefined, ...new Set(groups.flat())]) {
      const lasso = cycles.find(
        (state) => starved === undefined || groups[this.starvable.at(state)].includes(starved),
        (edge) => graph.progressed(edge) && (starved === undefined || graph.threads.at(edge) === starved),
      );
      if (lasso === undefined) continue;
      const [path, cycle] = [this.indexesOf(lasso.stem), this.indexesOf(lasso.cycle)];
      this.bug = {
        kind: starved === undefined ? "livelock" : "starvation",
        path,
        cycle,
        escapable: lasso.escapable,
        starved,
        knowledge: this.knowledge.copy(),
      };
      return;
    }
  }
}
