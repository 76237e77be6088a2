// Runs a counterexample again on a fresh machine. What is reported is what this run did, not what the search recalls.
import { type Access, conflictsBetween, KEY_ORDER } from "../model/accesses.ts";
import type { Effects, Move } from "../model/moves.ts";
import { type Subject, World } from "../model/world.ts";
import type { Counterexample } from "../search/pass.ts";
import { SearchStopped } from "../settings.ts";
import { Narrator } from "./narrator.ts";
import type { Row } from "./story.ts";

export interface Replay {
  readonly narrator: Narrator;
  readonly world: World;
  /** All that were made, a cycle once round, and both moves of a race. */
  readonly moves: readonly Move[];
  /** What the last move did. */
  readonly effects: Effects;
  readonly race: readonly [Access, Access] | undefined;
  /** For a race between two moves that can both come next: the first row of either. */
  readonly rivalRow: Row | undefined;
}

function diverged(): never {
  throw new SearchStopped(
    "a schedule that seemed to fail did not fail when it was run again, which is a fault in the checker",
  );
}

export function replay(subject: Subject, { kind, path, rivals, cycle, assumptions }: Counterexample): Replay {
  const narrator = new Narrator(assumptions);
  const world = new World(subject, assumptions, narrator);
  let effects = world.prefix;
  const moves: Move[] = [];
  const make = (index: number): Effects => {
    const move = world.moves()[index] ?? diverged();
    moves.push(move);
    narrator.beforeMove(move, world.situation.model, world.machine.cores);
    const made = world.make(move);
    narrator.settle();
    return made;
  };
  const follow = (indexes: readonly number[]): void => {
    for (const index of indexes) {
      if (effects.ended) diverged();
      effects = make(index);
      world.keep();
    }
  };

  follow(path);
  if (cycle !== undefined) {
    const before = world.hash();
    narrator.inCycle = true;
    follow(cycle);
    const after = world.hash();
    if (before.low !== after.low || before.high !== after.high) diverged();
  } else if (rivals !== undefined) {
    const told = narrator.rows;
    const [first, second] = rivals.map((index) => {
      narrator.rows = [];
      const { accesses } = make(index);
      world.takeBack();
      return { accesses, rows: narrator.rows };
    });
    const race =
      conflictsBetween(first.accesses, second.accesses).find((pair) =>
        pair.every(({ key }) => key !== KEY_ORDER),
      ) ?? diverged();
    const rows = [first, second].flatMap((side, index) => upTo(side.rows, race[index]));
    narrator.rows = [...told, ...rows];
    return { narrator, world, moves, effects, race, rivalRow: rows[0] };
  } else {
    const isStuck =
      kind === "deadlock" &&
      !effects.ended &&
      world.moves().every((move) => move.kind === "spurious wake-up");
    if (kind === "race" ? effects.race === undefined : effects.failure?.kind !== kind && !isStuck) diverged();
  }
  return {
    narrator,
    world,
    moves,
    effects,
    race: kind === "race" ? effects.race : undefined,
    rivalRow: undefined,
  };
}

/** The rows as far as `access`, and of the last the notes as far as it. */
function upTo(rows: readonly Row[], access: Access): Row[] {
  const tells = ({ accesses }: Row["notes"][number]): boolean => accesses?.includes(access) ?? false;
  const kept = rows.slice(0, rows.findIndex(({ notes }) => notes.some(tells)) + 1);
  const last = kept.at(-1);
  if (last) last.notes = last.notes.slice(0, last.notes.findIndex(tells) + 1);
  return kept;
}
