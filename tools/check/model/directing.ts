// Carries out a direction on the real kernel, where it may take several moves or none.
import type { Move } from "./moves.ts";
import type { World } from "./world.ts";

/** A move that names a thread, and leaves it to the world to find the core. */
export interface Direction extends Move {
  /** The thread goes on beyond `until`, to its next wait. */
  readonly untilBlocked?: boolean;
  /** The thread ends once it has reached `until`. */
  readonly untilEnded?: boolean;
}

/** No stretch of joins is this long. */
const FAR = 100_000;

/** Each move must be made before the next is asked for. Returns false if the direction cannot be followed. */
export function* movesFor(world: World, direction: Direction): Generator<Move, boolean> {
  const { kind, thread, answer, untilBlocked, untilEnded } = direction;
  const find = (wanted: Move["kind"]): Move | undefined =>
    world.moves().find((move) => move.kind === wanted && move.thread === thread && move.answer === answer);
  if (direction.until === undefined) {
    const move = world.moves().find((one) => isSame(one, direction)) ?? find(kind);
    if (move !== undefined) yield move;
    return move !== undefined;
  }

  const until = direction.until + (untilBlocked ? FAR : 0);
  for (let isFirst = true; ; isFirst = false) {
    const state = world.model.threads.get(thread);
    if (state === undefined) return true;
    const { wait, core } = state;
    const isThere = world.monitor.positionOf(thread) >= until;
    if (wait !== null) {
      // A timed wait for a lock is only a try, so it has failed by now.
      const timeOut = wait.on === "cond" && isThere ? undefined : find("time-out");
      if (timeOut === undefined) return isThere || untilBlocked === true;
      yield timeOut;
    } else {
      // A thread that has been woken has the rest of its system call to do, which takes no step of the program's.
      if (isThere && !untilEnded && !(isFirst && core === null)) return true;
      const step = find("step");
      if (step === undefined) return isThere;
      yield { ...step, until };
    }
  }
}

export function isSame(left: Move, right: Move): boolean {
  return (
    left.kind === right.kind &&
    left.thread === right.thread &&
    left.core === right.core &&
    left.answer === right.answer
  );
}
