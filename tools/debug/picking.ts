// Lets the user be the scheduler. Each thread has a core of its own, and moves only when it is picked.
import type { Move } from "../check/model/moves.ts";
import { placeText } from "../check/report/story.ts";
import { Closure, type GuestObject } from "../runtime/values.ts";
import type { Player } from "./move-playback.ts";
import { CommandError } from "./stack.ts";
import { table, whereIs } from "./tables.ts";

/** One pick goes on through this many moves that nobody else could see. */
const MOST_QUIET_MOVES = 200;

const MEANINGS = {
  service: "goes on in the kernel",
  "slice end": "its time slice ends",
  "time-out": "its wait times out",
  "spurious wake-up": "wakes for no reason",
  drain: "its oldest buffered store reaches memory",
};

function openMoves({ effects, world }: Player): Move[] {
  return effects.ended ? [] : world.moves();
}

function nameOfMover({ debuggee }: Player, { thread, core }: Move): string {
  return debuggee.nameOf(thread || -1 - core);
}

export function menu(player: Player): string {
  const rows = openMoves(player).map((move, index) => {
    const { kind, thread, answer } = move;
    const meaning =
      kind === "step"
        ? whereIs(player.debuggee, thread)
        : kind === "choice"
          ? `choose gives ${answer}`
          : MEANINGS[kind];
    return [`#${index + 1}`, nameOfMover(player, move), meaning];
  });
  if (rows.length > 0) return table(["pick", "thread", "next"], rows);
  const { failure, ended } = player.effects;
  if (failure === undefined && ended) return "The program has ended. undo takes a pick back.";
  const what = failure?.description?.trimEnd() ?? "Deadlock: threads and locks show who waits for what.";
  return `${what}\nundo takes a pick back.`;
}

/** `wanted` is a thread's name or id, or # and a place in the menu. */
function find(player: Player, wanted: string): Move {
  const moves = openMoves(player);
  const move = wanted.startsWith("#")
    ? moves[Number(wanted.slice(1)) - 1]
    : moves.find(
        (one) =>
          one.kind !== "choice" && (String(one.thread) === wanted || nameOfMover(player, one) === wanted),
      );
  if (move === undefined) throw new CommandError(`${wanted} cannot move now.\n${menu(player)}`);
  return move;
}

/** What the last move did, a line for each line of the program. Looking a function up is not worth telling. */
function story(player: Player): string[] {
  return player.rows.flatMap(({ thread, place, notes }) => {
    const told = notes.filter(
      ({ text, accesses }) =>
        text !== "" &&
        !accesses?.every(({ object, key, writes }) => !writes && Closure.is((object as GuestObject)[key])),
    );
    const where = place === undefined ? "" : ` at ${placeText(place)}`;
    return told.length === 0
      ? []
      : `${player.nameOf(thread)}${where}: ${told.map(({ text }) => text).join("; ")}`;
  });
}

/** Moves a thread on, up to and including the next thing that it does to what is shared. */
export function pick(player: Player, wanted: string): { moves: Move[]; told: string[] } {
  const moves: Move[] = [];
  for (
    let move: Move | undefined = find(player, wanted);
    move !== undefined && moves.length < MOST_QUIET_MOVES;
  ) {
    const { thread }: Move = move;
    player.rows = [];
    player.follow(move);
    moves.push(move);
    const told = story(player);
    if (told.length > 0) return { moves, told };
    move = openMoves(player).find((next) => next.kind === "step" && next.thread === thread);
  }
  return { moves, told: [`${nameOfMover(player, moves[0])} does nothing that another thread could see.`] };
}
