// Runs a counterexample again on a fresh machine. What is reported is what this run did, not what the search recalls.
import { type Access, conflictsBetween, KEY_ORDER } from "../model/accesses.ts";
import { type Direction, movesFor } from "../model/directing.ts";
import type { Effects, Move } from "../model/moves.ts";
import type { Subject } from "../model/state-space.ts";
import { World } from "../model/world.ts";
import type { Counterexample } from "../search/findings.ts";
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
  readonly race?: readonly [Access, Access];
  /** For a race between two moves that can both come next: the first row of either. */
  readonly rivalRow?: Row;
}

export class Diverged extends SearchStopped {
  constructor() {
    super(
      "a schedule that seemed to fail did not fail when it was run again, which is a fault in the checker",
    );
  }
}

function diverged(): never {
  throw new Diverged();
}

class Run {
  readonly narrator: Narrator;
  readonly world: World;
  readonly moves: Move[] = [];
  effects: Effects;
  accesses: Access[] = [];

  constructor(subject: Subject, { assumptions }: Counterexample) {
    this.narrator = new Narrator(assumptions, subject.settings.inKernel);
    this.world = new World(subject, assumptions, this.narrator);
    this.effects = this.world.prefix;
  }

  /** Stops early if the run ends. */
  follow(directions: readonly Direction[]): void {
    const { world, narrator } = this;
    for (const direction of directions) {
      const moves = movesFor(world, direction);
      for (let next = moves.next(); !this.effects.ended; next = moves.next()) {
        if (next.done) {
          if (!next.value) diverged();
          break;
        }
        this.moves.push(next.value);
        narrator.beforeMove(next.value, world.model, world.machine);
        this.effects = world.make(next.value);
        this.accesses = this.effects.accesses;
        narrator.settle();
        world.keep();
      }
    }
  }

  /** Whether going round leaves the state as it was. */
  goRound(cycle: readonly Direction[], stepsBefore: readonly number[]): boolean {
    const { world } = this;
    const before = world.identify().hash;
    const shift = (thread: number): number => world.monitor.positionOf(thread) - (stepsBefore[thread] ?? 0);
    this.follow(
      cycle.map((move) =>
        move.until === undefined ? move : { ...move, until: move.until + shift(move.thread) },
      ),
    );
    const after = world.identify().hash;
    return !this.effects.ended && before.low === after.low && before.high === after.high;
  }
}

function replayCycle(run: Run, cycle: readonly Direction[]): void {
  const { narrator, world } = run;
  const { positions } = world.situation.threads;
  const { length } = narrator.rows;
  narrator.inCycle = true;
  if (run.goRound(cycle, positions)) return;
  // The kernel may tell the first round from later ones, as when a thread has been woken and has yet to run.
  for (const row of narrator.rows.slice(length)) row.inCycle = false;
  if (!run.goRound(cycle, positions)) diverged();
}

function replayRace(run: Run, rivals: readonly Direction[]): Replay {
  const { narrator, world } = run;
  const [told, start, { effects }] = [narrator.rows, world.keep(), run];
  const sides = rivals.map((rival) => {
    narrator.rows = [];
    run.accesses = [];
    run.follow([rival]);
    run.effects = effects;
    world.goTo(start);
    // A directed move ends in the step that races. Those before it may be under a lock that the other takes too.
    const last = rival.until === undefined ? undefined : run.accesses.at(-1)?.step;
    return { accesses: run.accesses.filter(({ step }) => step === (last ?? step)), rows: narrator.rows };
  });
  const race =
    conflictsBetween(sides[0].accesses, sides[1].accesses).find((pair) =>
      pair.every(({ key }) => key !== KEY_ORDER),
    ) ?? diverged();
  const rows = sides.flatMap((side, index) => upTo(side.rows, race[index]));
  narrator.rows = [...told, ...rows];
  return { ...run, race, rivalRow: rows[0] };
}

export function replay(subject: Subject, bug: Counterexample): Replay {
  const { kind, rivals, cycle, stuck } = bug;
  const run = new Run(subject, bug);
  run.follow(bug.moves);
  const { world, effects } = run;
  if ((rivals ?? cycle ?? stuck) && effects.ended) diverged();
  if (rivals !== undefined) return replayRace(run, rivals);
  if (cycle !== undefined) replayCycle(run, cycle);
  else if (kind === "race") return { ...run, race: effects.race ?? diverged() };
  else if (kind === "inversion") effects.inversion ?? diverged();
  else if (stuck !== undefined) {
    if (!stuck.every((id) => world.model.threads.get(id)?.wait)) diverged();
  } else if (effects.failure?.kind !== kind) {
    const isStuck =
      kind === "deadlock" &&
      !effects.ended &&
      world.moves().every((move) => move.kind === "spurious wake-up");
    if (!isStuck) diverged();
  }
  return run;
}

/** The rows as far as `access`, and of the last the notes as far as it. */
function upTo(rows: readonly Row[], access: Access): Row[] {
  const tells = ({ accesses }: Row["notes"][number]): boolean =>
    accesses?.some(({ step }) => step === access.step) ?? false;
  const kept = rows.slice(0, rows.findIndex(({ notes }) => notes.some(tells)) + 1);
  const last = kept.at(-1);
  if (last) last.notes = last.notes.slice(0, last.notes.findLastIndex(tells) + 1);
  return kept;
}
