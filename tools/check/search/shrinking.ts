// Shortens a failing schedule to what matters: it drops moves, and joins the turns of one thread, for as long as
// the schedule still fails in the same way.
import type { Move } from "../model/moves.ts";
import type { StateSpace } from "../model/state-space.ts";
import type { Counterexample } from "./findings.ts";
import { costOfMove } from "./paths.ts";

const MOST_MOVES = 10_000;

function costOf(moves: readonly Move[]): number {
  return moves.reduce(
    (sum, { thread }, index) => sum + costOfMove(thread !== (moves[index - 1] ?? moves[0]).thread),
    0,
  );
}

/** The stretches in which one thread moves. */
function turnsOf(moves: readonly Move[]): Move[][] {
  const turns: Move[][] = [];
  for (const move of moves) {
    if (turns.at(-1)?.[0].thread === move.thread) turns.at(-1)?.push(move);
    else turns.push([move]);
  }
  return turns;
}

/** The boldest changes come first. */
function* simplerThan(moves: readonly Move[]): Generator<Move[]> {
  for (const thread of new Set(moves.map((move) => move.thread)))
    yield moves.filter((move) => move.thread !== thread);
  const turns = turnsOf(moves);
  for (let index = turns.length - 1; index >= 0; index--) {
    const turn = turns[index];
    const isOwn = (other: Move[]): boolean => other[0].thread === turn[0].thread;
    const others = turns.toSpliced(index, 1);
    yield others.flat();
    const earlier = turns.slice(0, index).findLastIndex(isOwn);
    if (earlier >= 0) {
      yield others.toSpliced(earlier + 1, 0, turn).flat();
      yield turns.toSpliced(index, 0, turns[earlier]).toSpliced(earlier, 1).flat();
    }
    if (turn.length > 1) yield turns.with(index, turn.slice(0, -1)).flat();
  }
}

/** Those of `wanted` that can be made, as far as the bug. Nothing if that does not show. */
function attempt(
  space: StateSpace,
  wanted: readonly Move[],
  { kind }: Counterexample,
  cause: string | undefined,
): Move[] | undefined {
  const made: Move[] = [];
  const canMove = (move: Move): boolean => {
    const { waitsFor } = space.make(move);
    space.takeBack();
    return waitsFor === undefined && move.kind !== "spurious wake-up";
  };
  space.goTo(space.root);
  for (const { kind: wantedKind, thread, answer, core } of wanted) {
    const move = space
      .moves()
      .find(
        (one) =>
          one.kind === wantedKind &&
          one.thread === thread &&
          one.answer === answer &&
          (thread !== 0 || one.core === core),
      );
    if (move === undefined) continue;
    const { waitsFor, ended, failure, race, inversion } = space.make(move);
    if (waitsFor !== undefined || ended) space.takeBack();
    else space.keep();
    if (waitsFor !== undefined) continue;
    made.push(move);
    const isSame =
      kind === "race"
        ? race
        : kind === "inversion"
          ? inversion
          : failure?.kind === kind && (cause ?? failure.cause) === failure.cause;
    if (isSame || ended) return isSame ? made : undefined;
  }
  return kind === "deadlock" && !space.moves().some(canMove) ? made : undefined;
}

/** `space` must have the assumptions of `bug`. */
export function shrink(space: StateSpace, bug: Counterexample): Counterexample {
  const isFixed = bug.cycle ?? bug.rivals ?? bug.stuck ?? bug.moves.find(({ isLastResort }) => isLastResort);
  let best = isFixed ? undefined : attempt(space, bug.moves, bug, undefined);
  if (best === undefined) return bug;
  // A deadlock must strand the same threads, so it may only be put in another order.
  const [{ length }, cause] = [best, space.monitor.effects.failure?.cause];
  const limit = space.movesMade + MOST_MOVES;
  for (let before: Move[] | undefined; before !== best && space.movesMade < limit; ) {
    before = best;
    for (const candidate of simplerThan(before)) {
      if (bug.kind === "deadlock" && candidate.length < length) continue;
      const made = attempt(space, candidate, bug, cause);
      if (
        made !== undefined &&
        costOf(made) < costOf(before) &&
        (bug.kind !== "deadlock" || made.length === length)
      )
        best = made;
      if (best !== before || space.movesMade > limit) break;
    }
  }
  return { ...bug, moves: best };
}
