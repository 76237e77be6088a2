// Lets the user be the scheduler. Each thread has a core of its own, and moves only when it is picked.
import type { Move } from "../check/model/moves.ts";
import { Closure, type GuestObject } from "../runtime/values.ts";
import type { Menu, PickedLine } from "./answers.ts";
import { nextStepOf } from "./inspection.ts";
import type { Player } from "./move-playback.ts";

/** One pick goes on through this many moves that nobody else could see. */
const MOST_QUIET_MOVES = 200;

function openMoves({ effects, world }: Player): Move[] {
  return effects.ended ? [] : world.moves();
}

function nameOfMover({ debuggee }: Player, { thread, core }: Move): string {
  return debuggee.nameOf(thread || -1 - core);
}

export function menu(player: Player): Menu {
  const moves = openMoves(player).map((move) => ({
    kind: move.kind,
    answer: move.answer,
    thread: nameOfMover(player, move),
    frame: nextStepOf(player.debuggee, move.thread),
  }));
  if (moves.length > 0) return { kind: "moves", moves };
  const { failure, ended } = player.effects;
  if (failure?.description !== undefined) return { kind: "failure", description: failure.description };
  return { kind: failure === undefined && ended ? "exit" : "deadlock" };
}

/** `wanted` is a thread's name or id, or # and a place in the menu. */
export function findMove(player: Player, wanted: string): Move | undefined {
  const moves = openMoves(player);
  if (wanted.startsWith("#")) return moves[Number(wanted.slice(1)) - 1];
  return moves.find(
    (one) => one.kind !== "choice" && (String(one.thread) === wanted || nameOfMover(player, one) === wanted),
  );
}

/** What the last move did, for each line of the program. Looking a function up is not worth telling. */
function linesOfMove(player: Player): PickedLine[] {
  return player.rows.flatMap(({ thread, place, notes }) => {
    const told = notes.filter(
      ({ text, accesses }) =>
        text !== "" &&
        !accesses?.every(({ object, key, writes }) => !writes && Closure.is((object as GuestObject)[key])),
    );
    return told.length === 0
      ? []
      : { thread: player.nameOf(thread), place, notes: told.map(({ text }) => text) };
  });
}

/** Moves a thread on, up to and including the next thing that it does to what is shared. */
export function pick(player: Player, first: Move): { moves: Move[]; lines: PickedLine[] } {
  const moves: Move[] = [];
  for (let move: Move | undefined = first; move !== undefined && moves.length < MOST_QUIET_MOVES; ) {
    player.rows = [];
    player.follow(move);
    moves.push(move);
    const lines = linesOfMove(player);
    if (lines.length > 0) return { moves, lines };
    move = openMoves(player).find(({ kind, thread }) => kind === "step" && thread === first.thread);
  }
  return { moves, lines: [{ thread: nameOfMover(player, first), place: undefined, notes: [] }] };
}
