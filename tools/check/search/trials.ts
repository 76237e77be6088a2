// Tries the moves of one state, and chooses which of them the search must follow.
//
// It is enough to follow a set of threads if nothing that the others can ever do, before one of the set has
// moved, conflicts with the set's next moves or wakes one of its members. `docs/checking.md` has the argument.
import { conflictsBetween } from "../model/accesses.ts";
import type { Effects, Move, Situation } from "../model/moves.ts";
import { BIRTHS, parkingOf } from "../model/usage.ts";
import type { Snapshot, World } from "../model/world.ts";
import type { Hash } from "../state/hash.ts";

/** In a run this long a thread may be going on for ever by itself, and must not keep the search from the others. */
const DEEPEST_NARROWING = 500;

/** A move that has been tried. */
export interface Trial {
  readonly index: number;
  readonly move: Move;
  readonly effects: Effects;
  readonly situation: Situation;
  /** Missing if the run is over, or the move is left out. */
  readonly result: { readonly snapshot: Snapshot; readonly hash: Hash } | undefined;
}

/** True for a move that would only wait. */
export function isLeftOut({ result, effects }: Trial): boolean {
  return result === undefined && !effects.ended;
}

export class Trials {
  private readonly moves: Move[];
  private readonly tried: (Trial | undefined)[] = [];

  constructor(
    private readonly world: World,
    private readonly from: Snapshot,
    /** Moves that were found to wait, and that nothing since can have changed. */
    private readonly waiting: readonly Trial[],
  ) {
    world.goTo(from);
    this.moves = world.moves();
  }

  /** All that have been tried, whether or not they are to be followed. */
  all(): Trial[] {
    return this.tried.filter((trial) => trial !== undefined);
  }

  /** The moves to follow. `latest` is the thread that has just moved. */
  choose(latest: number): Trial[] {
    const { moves, world } = this;
    if (moves.length === 0) return [];
    // That thread is the likeliest to have a move that makes trying the others needless.
    const first = Math.max(
      0,
      moves.findIndex((move) => move.thread === latest),
    );
    const order = moves.map((_, count) => (first + count) % moves.length);
    const narrows = world.knowsUsage && moves.every(({ kind }) => kind === "step");
    let best: Trial[] | undefined;
    for (const index of narrows ? order : []) {
      const set = this.setAround(index, best?.length ?? Number.POSITIVE_INFINITY);
      if (set?.length === 1) return set;
      best = set ?? best;
    }
    const open = best ?? order.map((index) => this.trial(index)).filter((trial) => !isLeftOut(trial));
    // If every thread can only wait, then one must, on the way to the deadlock.
    return open.length > 0 ? open : [this.tryMove(first, false)];
  }

  /** The open moves of a set of threads that is enough, if it has some, and fewer than `most`. */
  private setAround(seed: number, most: number): Trial[] | undefined {
    const { world, moves } = this;
    const start = this.trial(seed);
    const { gives, isOneWay } = start.effects;
    // What is fair on a cycle is kept only by a move that is on none, and that every fair run makes.
    const mayNarrow = world.reducesLocking ? gives || this.from.depth < DEEPEST_NARROWING : isOneWay;
    if (!mayNarrow || isLeftOut(start)) return undefined;

    const open: Trial[] = [];
    const members = [start.move.thread];
    for (const thread of members) {
      const index = moves.findIndex((move) => move.thread === thread);
      const trial = index < 0 ? undefined : this.trial(index);
      // A failure takes away every other thread's moves, and with them the chance to learn what those use.
      if (trial?.effects.setsConstant || trial?.effects.failure) return undefined;
      if (trial && !isLeftOut(trial) && open.push(trial) >= (world.reducesLocking ? most : 2))
        return undefined;
      for (const other of this.neededBy(thread, trial)) if (!members.includes(other)) members.push(other);
    }
    return open;
  }

  /** The threads that must be in a set if `thread` is. */
  private neededBy(thread: number, trial: Trial | undefined): number[] {
    const { usage } = this.world;
    const { model } = (trial ?? this.from).situation;
    const needed: number[] = [];
    for (const use of trial?.effects.uses ?? []) needed.push(...usage.rivalsFor(use));
    if (trial !== undefined && !isLeftOut(trial)) return needed;
    // It was tried in an earlier state, and another thread has since taken the mutex that it took there.
    if (trial?.effects.took)
      return needed.concat(usage.helpersFor(this.world.resourceFor(trial.effects.took)));

    const view = model.threads.get(thread);
    if (view === undefined) return thread > model.newest ? [...usage.helpersFor(BIRTHS)] : [];
    if (view.wait?.on === "join") return [...needed, view.joins];
    const awaited =
      view.wait?.on === "park" ? parkingOf(thread) : this.world.resourceFor(view.wait?.object ?? 0);
    return needed.concat(usage.helpersFor(awaited));
  }

  private trial(index: number): Trial {
    const earlier = this.tried[index];
    if (earlier !== undefined) return earlier;
    const { kind, thread } = this.moves[index];
    const known = kind === "step" ? this.waiting.find(({ move }) => move.thread === thread) : undefined;
    const trial = known ? { ...known, index } : this.tryMove(index, this.world.reducesLocking);
    this.tried[index] = trial;
    return trial;
  }

  private tryMove(index: number, skipsWaits: boolean): Trial {
    const { world } = this;
    const move = this.moves[index];
    world.goTo(this.from);
    const effects = world.make(move);
    const { situation } = world;
    if (effects.ended || (skipsWaits && effects.waits && !effects.failure)) {
      world.takeBack();
      return { index, move, effects, situation, result: undefined };
    }
    return { index, move, effects, situation, result: { snapshot: world.keep(), hash: world.hash() } };
  }

  /** The other threads' moves that will end in a wait once `made` has been made, and so need not be tried again. */
  stillWaitingAfter(made: Trial): Trial[] {
    const { frees, took, accesses } = made.effects;
    if (frees || !this.world.reducesLocking) return [];
    const waiting: Trial[] = [];
    for (const other of this.tried) {
      if (other === undefined || other.move.thread === made.move.thread) continue;
      const loses =
        took !== 0 && other.effects.took === took && other.move.kind === "step" && !other.effects.ended;
      if (!loses && !isLeftOut(other)) continue;
      // Now it will get no further than the mutex.
      const before = other.effects.accesses.filter(({ under }) => under === 0);
      if (conflictsBetween(before, accesses).length === 0)
        waiting.push({ ...other, effects: { ...other.effects, accesses: before }, result: undefined });
    }
    return waiting;
  }
}
