// Tries the moves of one state, each at most once, and only when it is asked for.
import type { Effects, Move, Situation } from "../model/moves.ts";
import type { Identity, Snapshot, StateSpace } from "../model/state-space.ts";

export interface State {
  readonly snapshot: Snapshot;
  readonly identity: Identity;
}

/** A move that has been tried. */
export interface Trial {
  readonly move: Move;
  readonly effects: Effects;
  readonly situation: Situation;
  /** Missing if the run is over, or the move is left out. */
  readonly result: State | undefined;
  /** It was not made: it is what the move of an identical thread did, with the two swapped. */
  readonly isCopy: boolean;
}

/** True for a move that would only wait. */
export function isLeftOut({ effects }: Trial): boolean {
  return effects.waitsFor !== undefined;
}

export class Trials {
  readonly from: Snapshot;
  readonly identity: Identity;
  readonly moves: Move[];
  private readonly tried: (Trial | undefined)[] = [];

  constructor(
    readonly space: StateSpace,
    { snapshot, identity }: State,
  ) {
    this.from = snapshot;
    this.identity = identity;
    space.goTo(snapshot);
    this.moves = space.moves();
  }

  /** All that have been tried, whether or not they are to be followed. */
  all(): Trial[] {
    return this.tried.filter((trial) => trial !== undefined);
  }

  /** Every move that can be made, beginning with those of `latest`. */
  open(latest = 0): Trial[] {
    const { moves } = this;
    const first = Math.max(
      0,
      moves.findIndex((move) => move.thread === latest),
    );
    const open: Trial[] = [];
    for (let count = 0; count < moves.length; count++) {
      const index = (first + count) % moves.length;
      if (!moves[index].isLastResort && !isLeftOut(this.trial(index))) open.push(this.trial(index));
    }
    const last = moves.findIndex(({ isLastResort }) => isLastResort);
    return last < 0 || open.some(({ move }) => move.kind !== "spurious wake-up")
      ? open
      : [...open, this.trial(last)];
  }

  /** The same step by the first of the threads that are identical to this move's. */
  original(index: number): number {
    const { kind, thread } = this.moves[index];
    const { twins, order } = this.identity;
    const twin = twins && kind === "step" ? order[twins[order.indexOf(thread)]] : thread;
    return twin === thread
      ? index
      : this.moves.findIndex((move) => move.kind === "step" && move.thread === twin);
  }

  trial(index: number): Trial {
    this.tried[index] ??= this.copyOfTwin(index) ?? this.tryMove(index);
    return this.tried[index];
  }

  private copyOfTwin(index: number): Trial | undefined {
    const original = this.original(index);
    if (original === index) return undefined;
    const [move, trial] = [this.moves[index], this.trial(original)];
    const { order } = this.identity;
    const [one, other] = [move.thread, trial.move.thread];
    // Two identical threads can race with each other, and only really trying the second shows that.
    const isSecond = order.indexOf(one) === order.indexOf(other) + 1;
    if (isSecond && trial.effects.accesses.some(({ writes, under }) => writes && under === 0))
      return undefined;
    const { result } = trial;
    const swapped = result?.identity.order.map((id) => (id === one ? other : id === other ? one : id)) ?? [];
    const copy = result && { snapshot: result.snapshot, identity: { ...result.identity, order: swapped } };
    return { move, effects: trial.effects, situation: trial.situation, result: copy, isCopy: true };
  }

  /** Makes a move, whether or not it has been tried. */
  tryMove(index: number): Trial {
    const { space } = this;
    const move = this.moves[index];
    space.goTo(this.from);
    const effects = space.make(move);
    const { situation } = space;
    const isKept = !effects.ended && effects.waitsFor === undefined;
    if (!isKept) space.takeBack();
    const result = isKept ? { snapshot: space.keep(), identity: space.identify() } : undefined;
    return { move, effects, situation, result, isCopy: false };
  }
}
