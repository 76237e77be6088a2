// One pass over the states of a program, under what is known of it so far.
import { type Access, conflictsBetween, KEY_ORDER } from "../model/accesses.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Snapshot, World } from "../model/world.ts";
import type { BugKind, CheckSettings } from "../settings.ts";
import { FairCycles } from "./fairness.ts";
import { END, Graph, Numbers } from "./graph.ts";
import { CheapestFirst, costOfMove, pathFromStart } from "./paths.ts";
import { type Trial, Trials } from "./trials.ts";

/**
 * This many states are taken in order of how few switches lead to them, which finds the simplest bugs first.
 * After that the search goes depth first, which is faster and keeps few snapshots.
 */
const SIMPLEST_FIRST = 600;

/** A bug, as the moves that lead to it, each by its place in its state's list. */
export interface Counterexample {
  readonly kind: BugKind;
  readonly path: readonly number[];
  /** Where a move ends depends on what is known, so the path means something only with this. */
  readonly assumptions: Assumptions;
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
  readonly waiting: readonly Trial[];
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
  private lastExpansion: number | undefined;
  /** For each state, the threads that could be starving in it, as a place in `groups`. */
  private readonly starvable = new Numbers();
  private readonly groups: string[] = [];

  constructor(
    private readonly world: World,
    private readonly assumptions: Assumptions,
    private readonly settings: CheckSettings,
  ) {
    const { root, prefix } = world;
    this.deepest = root;
    world.usage.beginPass();
    world.goTo(root);
    this.graph.stateFor(world.hash());
    if (prefix.failure) this.bug = { kind: prefix.failure.kind, path: [], assumptions: assumptions.copy() };
    if (prefix.ended) this.outputs.add(root.situation.output);
    else this.enqueue({ state: 0, snapshot: root, cost: 0, thread: 0, waiting: [] });
  }

  /** Tries the moves of one more state. False if none is left. */
  advance(): boolean {
    if (this.expansions++ === SIMPLEST_FIRST) this.stack = this.simplest.takeAll();
    const visit = this.stack ? this.stack.pop() : this.simplest.take();
    if (this.world.usage.isStale) this.lastExpansion ??= this.world.usage.lengthOfScouting(this.expansions);
    if (this.lastExpansion !== undefined && (visit === undefined || this.expansions > this.lastExpansion))
      this.assumptions.outdated = true;
    if (visit === undefined) return this.assumptions.outdated;
    const trials = new Trials(this.world, visit.snapshot, visit.waiting);
    const chosen = trials.choose(visit.thread);
    if (this.assumptions.outdated) return true;
    if (!chosen.some(({ move }) => move.kind !== "spurious wake-up"))
      this.report("deadlock", visit.state, []);
    // A failure is easier to understand than the race behind it, so it goes first.
    const tried = trials.all();
    for (const { effects, index } of new Set([...chosen, ...tried]))
      if (effects.failure) this.report(effects.failure.kind, visit.state, [index]);
    this.lookForRaces(visit.state, tried);
    this.follow(visit, trials, chosen);
    return true;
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
      this.bug ??= { kind: "race", path: this.pathTo(state), rivals, assumptions: this.assumptions.copy() };
      if (!this.settings.outputs) return;
    }
    for (const { label } of pair) this.assumptions.learnRacy(label);
  }

  private follow(visit: Visit, trials: Trials, chosen: readonly Trial[]): void {
    const { graph } = this;
    const found: Visit[] = [];
    for (const trial of chosen) {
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
      // Whoever asks about starvation has a loop without end, and waiting to find it would waste a pass.
      if (to === visit.state || (effects.progressed && this.settings.starvation))
        this.doubtLockingReductions();
      if (result === undefined || to !== known) continue;
      const cost = visit.cost + costOfMove(move.thread, visit.thread);
      const waiting = trials.stillWaitingAfter(trial);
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

  private enqueue(visit: Visit): void {
    if (visit.state === 0) this.noteStarvable(visit.snapshot);
    if (visit.snapshot.depth > this.deepest.depth) this.deepest = visit.snapshot;
    if (this.stack) this.stack.push(visit);
    else this.simplest.add(visit, visit.cost);
  }

  private noteStarvable({ situation }: Snapshot): void {
    if (!this.settings.starvation) return;
    const ids = [...situation.model.threads.values()]
      .filter(({ wait }) => wait?.on !== "join")
      .map(({ id }) => id);
    const group = ids.join();
    this.starvable.push(
      this.groups.includes(group) ? this.groups.indexOf(group) : this.groups.push(group) - 1,
    );
  }

  /** They keep every state in which a run ends, but not what is fair on a cycle. */
  private doubtLockingReductions(): void {
    if (this.world.reducesLocking) this.assumptions.learn("alwaysEnds", false);
  }

  private pathTo(state: number): number[] {
    return this.indexesOf(pathFromStart(this.graph, (other) => other === state));
  }

  private indexesOf(edges: readonly number[]): number[] {
    return edges.map((edge) => this.graph.indexes.at(edge));
  }

  private report(kind: BugKind, state: number, last: readonly number[]): void {
    if (this.assumptions.outdated) return;
    this.bug ??= { kind, path: [...this.pathTo(state), ...last], assumptions: this.assumptions.copy() };
  }

  /** For when every state has been seen. */
  lookForCycles(): void {
    const { graph } = this;
    const cycles = new FairCycles(graph);
    if (!cycles.hasAnyCycle()) return;
    this.doubtLockingReductions();
    if (this.assumptions.outdated || this.bug) return;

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
        assumptions: this.assumptions.copy(),
      };
      return;
    }
  }
}
