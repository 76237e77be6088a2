// Runs the full search, and hunts for bugs beside it. All is counted in states and moves, so it repeats exactly.
import type { Assumptions } from "../model/assumptions.ts";
import type { StateSpace } from "../model/state-space.ts";
import { type CheckSettings, type Search, SearchStopped } from "../settings.ts";
import { Findings } from "./findings.ts";
import { findGrowth } from "./growth.ts";
import { BoundedSearch, Sampler } from "./hunting.ts";
import { Liveness } from "./liveness.ts";
import { Pass, type Reduction } from "./pass.ts";

/** The search pauses after this many moves, so that the host can show progress or stop it. */
const SLICE = 500;
/** The longest run is looked at when it is this many moves long, and each time that it has doubled. */
const FIRST_INSPECTION = 100;
/** A run that is this long, with something new in it all the while, is taken to have no end. */
const ENDLESS_DEPTH = 100_000;
/** The first hunt comes after this many moves of the full search, and each later one after four times as many. */
const FIRST_HUNT = 1500;
/** The most moves of one bounded search, which keeps a snapshot of every state that it has yet to try. */
const LONGEST_BOUNDED = 150_000;
/** How many more states are searched for a worse bug, once a minor one has been found. */
const PATIENCE = { race: 3000, other: 50_000 };

/** What has been tried, should the full search not finish. -1 is nothing. */
export interface Coverage {
  moves: number;
  preemptions: number;
  readonly sampler: { readonly schedules: number };
}

export class Exploration {
  pass: Pass | undefined;
  findings!: Findings;
  hasCycles = false;
  private readonly sampler: Sampler;
  readonly coverage: Coverage;
  private space!: StateSpace;
  /** Moves of the full search, in all its passes. */
  private work = 0;
  private nextHunt = FIRST_HUNT;
  private hunts = 0;
  private scouted = 50;
  private pausedAt = 0;

  constructor(
    private readonly assumptions: Assumptions,
    private readonly settings: CheckSettings,
    private readonly objection: () => SearchStopped | undefined,
  ) {
    this.sampler = new Sampler(settings.seed);
    this.coverage = { moves: -1, preemptions: -1, sampler: this.sampler };
  }

  private get isSettled(): boolean {
    return this.assumptions.outdated || (this.findings.bug !== undefined && !this.settings.outputs);
  }

  private *pause(): Search<void> {
    // Only a search for outputs goes on past a bug.
    if (this.space.hasLockedUp && this.findings.bug) throw new SearchStopped("the kernel loops for ever");
    if (Math.abs(this.space.movesMade - this.pausedAt) < SLICE) return;
    this.pausedAt = this.space.movesMade;
    const reason = yield { states: this.pass?.graph.states ?? 0 };
    const objection = reason === undefined ? this.objection() : new SearchStopped(reason);
    if (objection !== undefined) throw objection;
  }

  /** One pass. It has seen every state, unless it has found a bug or the assumptions are outdated. */
  *run(space: StateSpace, reduction: Reduction | undefined): Search<void> {
    const { assumptions, settings } = this;
    this.space = space;
    assumptions.beginPass();
    space.beginPass();
    this.findings = new Findings(assumptions, settings);
    const pass = new Pass(space, assumptions, this.findings, reduction);
    this.pass = pass;
    let [nextInspection, nextCycleCheck] = [FIRST_INSPECTION, 200];
    let [lastExpansion, lastState] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    while (!this.isSettled) {
      if (pass.graph.states > settings.maxStates) {
        if (this.hunts === 0) yield* this.hunt(settings.maxStates);
        throw new SearchStopped(`it reached the bound of ${settings.maxStates} states (--max-states)`);
      }
      const before = space.movesMade;
      const hasMore = pass.advance();
      this.work += space.movesMade - before;
      // One stale guess usually means more. So the pass goes on for a while to find those, twice as far each time.
      if (reduction?.isStale && lastExpansion === Number.POSITIVE_INFINITY) {
        this.scouted = 2 * Math.max(pass.expansions, this.scouted);
        lastExpansion = this.scouted;
      }
      if (pass.expansions > lastExpansion || (!hasMore && reduction?.isStale)) assumptions.outdated = true;
      if (!hasMore || pass.expansions > nextCycleCheck || assumptions.outdated) {
        nextCycleCheck *= 4;
        pass.breakNarrowCycles();
      }
      if (!hasMore) return this.searchCycles(pass);
      if (this.findings.minor && !settings.outputs)
        lastState = Math.min(
          lastState,
          pass.graph.states + PATIENCE[this.findings.minor.kind === "race" ? "race" : "other"],
        );
      if (pass.graph.states > lastState) return;

      const { deepest } = pass;
      if (deepest.depth > nextInspection) {
        nextInspection *= 2;
        space.lookForGarbageIn(deepest);
        if (deepest.depth > ENDLESS_DEPTH && findGrowth(space, pass)) {
          yield* this.hunt(this.work / 4);
          throw new SearchStopped(`one run went on for ${deepest.depth} moves without repeating a state`);
        }
      }
      if (this.work > this.nextHunt && !this.isSettled) {
        // The share of the work that goes to hunting falls from one part in two to one in eight.
        yield* this.hunt(Math.max(this.work / 8, Math.min(this.work, 3 * FIRST_HUNT)));
        if (!assumptions.outdated) this.nextHunt *= 4;
      }
      yield* this.pause();
    }
  }

  private searchCycles({ graph, start }: Pass): void {
    if (this.assumptions.outdated || this.findings.minor?.kind === "race") return;
    const liveness = new Liveness(graph, start, this.findings);
    this.hasCycles = liveness.hasCycles;
    if (!this.hasCycles) return;
    if (this.space.keepsFairness) liveness.search(this.settings.starvation);
    else this.assumptions.learn("needsKernel");
  }

  private *hunt(moves: number): Search<void> {
    const { space, findings, coverage } = this;
    this.hunts++;
    yield* this.sample(moves / 2);
    for (const counts of ["moves", "preemptions"] as const) {
      if (findings.bug || this.isSettled) return;
      const search = new BoundedSearch(space, findings, counts);
      const limit = space.movesMade + Math.min(moves / 4, LONGEST_BOUNDED);
      while (!findings.bug && !this.isSettled && space.movesMade < limit && search.advance())
        yield* this.pause();
      if (!this.assumptions.outdated) coverage[counts] = Math.max(coverage[counts], search.covered);
    }
  }

  *sample(moves: number): Search<void> {
    const { space, findings, assumptions } = this;
    const limit = space.movesMade + moves;
    // Where every thread waits at once, a schedule makes no move.
    for (
      let count = 0;
      count < moves && space.movesMade < limit && !findings.bug && !this.isSettled;
      count++
    ) {
      this.sampler.sample(space, findings, assumptions);
      yield* this.pause();
    }
  }

  /** Lets go of all the states that have been seen. */
  forgetStates(): void {
    this.pass = undefined;
    this.space.goTo(this.space.root);
  }
}
