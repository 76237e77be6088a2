// Turns a schedule that was found on the specification into directions for the real kernel.
//
// The program takes the same steps on both, so each move becomes "run this thread until it has taken so many".
import type { Direction } from "../model/directing.ts";
import type { Move } from "../model/moves.ts";
import type { Counterexample } from "../search/findings.ts";
import type { SpecWorld } from "./world.ts";

/** `world` must be at its root. */
export function directionsFor(world: SpecWorld, bug: Counterexample): Counterexample {
  const until = (thread: number, position: number): Direction => ({
    kind: "step",
    core: 0,
    thread,
    until: position,
  });
  /** Threads that only seemed to stand still must really go to sleep. */
  const waits = (isWanted: (thread: number) => boolean): Direction[] =>
    world.moves().flatMap((move) => {
      if (move.kind !== "step" || move.isLastResort || !isWanted(move.thread)) return [];
      const { waitsFor, position, waitsInJoin } = world.make(move);
      world.takeBack();
      // It may get past some joins before it comes to a thread that is alive.
      return waitsFor ? { ...until(move.thread, position), untilBlocked: waitsInJoin } : [];
    });
  const follow = (moves: readonly Move[]): Direction[] =>
    moves.flatMap((move): Direction[] => {
      const before = move.isLastResort ? waits(() => true) : [];
      const { position, threadEnded } = world.make(move);
      world.keep();
      return [
        ...before,
        move.kind === "step" ? { ...until(move.thread, position), untilEnded: threadEnded } : move,
      ];
    });

  const { cycle, rivals, racing } = bug;
  const { position, threadEnded } = world.prefix;
  // The first spawn has been put off, so main stops just short of it.
  const isBeforeSpawn = world.threadOf(1)?.pause?.on === "spawn";
  const moves = [
    { ...until(1, position - Number(isBeforeSpawn)), untilEnded: threadEnded },
    ...follow(bug.moves),
  ];
  if (cycle !== undefined) {
    moves.push(...waits((thread) => !cycle.some((move) => move.thread === thread)));
    return { ...bug, moves, cycle: follow(cycle) };
  }
  if (rivals !== undefined && racing !== undefined) {
    const [first, second] = rivals.map(({ thread }, side) =>
      until(thread, world.threadOf(thread).position + racing[side]),
    );
    return { ...bug, moves, rivals: [first, second] };
  }
  if (bug.kind === "deadlock") moves.push(...waits((thread) => bug.stuck?.includes(thread) ?? true));
  return { ...bug, moves };
}
