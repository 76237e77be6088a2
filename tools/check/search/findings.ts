// Looks for bugs among the moves of a state, and keeps the one that is best to show.
import type { Frame } from "../../runtime/processor.ts";
import { Closure } from "../../runtime/values.ts";
import { type Access, conflictsBetween, KEY_ORDER } from "../model/accesses.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Effects, Move } from "../model/moves.ts";
import type { StateSpace, ThreadView } from "../model/state-space.ts";
import type { BugKind, CheckSettings } from "../settings.ts";
import { isLeftOut, type Trial, type Trials } from "./trials.ts";

/** A bug, as the moves that lead to it. */
export interface Counterexample {
  readonly kind: BugKind;
  readonly moves: readonly Move[];
  /** Where a move ends depends on what is assumed, so the moves mean something only with this. */
  readonly assumptions: Assumptions;
  /** For a race between two moves that can both come next, and the steps of each that race. */
  readonly rivals?: readonly [Move, Move];
  readonly racing?: readonly [number, number];
  readonly cycle?: readonly Move[];
  readonly escapable?: boolean;
  readonly starved?: number;
  /** For a deadlock while others run on: the threads that nothing can wake. */
  readonly stuck?: readonly number[];
}

/** At the end of a schedule this long, a failure is much easier to understand than a race, if there is one. */
const LONG_WAY = 12;

type Details = Omit<Counterexample, "kind" | "moves" | "assumptions">;

/** Whether a thread is inside a function of the program's that never returns. */
export function isEndless(top: Frame | undefined): boolean {
  for (let frame = top; frame !== undefined; frame = frame.caller)
    if (Closure.routine(frame.closure).facts?.neverReturns) return true;
  return false;
}

/**
 * Whether a deadlock may be no more than servers with nobody left to serve. `waiters` says of each thread that
 * waits, other than in a join, whether it is endless. `ended` counts the threads other than main that have ended.
 */
export function areIdleServers(waiters: readonly boolean[], ended: number): boolean {
  return waiters.length > 0 && waiters.every((endless) => endless) && (waiters.length === 1 || ended > 0);
}

/** How each thread of a state waits, as far as its moves have been tried. The space must be in that state. */
export function viewsOf(
  space: StateSpace,
  order: readonly number[],
  tried: readonly Pick<Trial, "move" | "effects">[],
): ThreadView[] {
  const views = order.map((id) => space.describeThread(id));
  for (const { move, effects } of tried) {
    if (effects.waitsFor === undefined) continue;
    const slot = order.indexOf(move.thread);
    // A daemon that waits for ever is no bug, but to join one that does is.
    const isJoining =
      effects.waitsInJoin &&
      !effects.waitsFor.some((id) => {
        const target = views[order.indexOf(id)];
        return (
          target.daemon &&
          (target.waits !== "no" || tried.some((one) => one.move.thread === id && one.effects.waitsFor))
        );
      });
    views[slot] = { ...views[slot], waits: isJoining ? "in join" : "otherwise" };
  }
  return views;
}

export class Findings {
  /** The first bug met. */
  bug: Counterexample | undefined;
  /** One that is shown only if the search soon finds no other: it may be what the program meant, or be hard to read. */
  minor: Counterexample | undefined;

  constructor(
    private readonly assumptions: Assumptions,
    private readonly settings: CheckSettings,
  ) {}

  /** `path` is asked for only if the bug is kept. */
  report(
    kind: BugKind,
    path: () => readonly Move[],
    details: Details = {},
    isMinor = kind === "exit" || kind === "inversion",
  ): void {
    if (this.assumptions.outdated || this.bug || (isMinor && this.minor && kind !== "race")) return;
    this[isMinor ? "minor" : "bug"] = {
      kind,
      moves: path(),
      assumptions: this.assumptions.copy(),
      ...details,
    };
  }

  inspectMove({ failure, race, inversion }: Effects, path: () => readonly Move[]): void {
    // A failure is easier to understand than the race behind it, so it goes first.
    const kind = failure?.kind ?? (race && "race") ?? (inversion && "inversion");
    if (kind) this.report(kind, path);
  }

  /** For a state in which no thread can move. */
  reportDeadlock(views: readonly ThreadView[], newest: number, path: () => readonly Move[]): void {
    const waiters = views.filter(({ daemon, waits }) => !daemon && waits !== "in join");
    const ended = newest - 1 - views.filter(({ id }) => id !== 1).length;
    this.report(
      "deadlock",
      path,
      {},
      areIdleServers(
        waiters.map(({ top }) => isEndless(top)),
        ended,
      ),
    );
  }

  /**
   * `chosen` are the moves that will be followed. `path` gives the way to the state and then through some of its
   * moves, which it may rename: the way that is easiest to read can lead to a twin of the state.
   */
  inspect(trials: Trials, chosen: readonly Trial[], path: (...last: Move[]) => Move[]): void {
    const { space, identity } = trials;
    const tried = trials.all();
    const waiting = tried.filter(isLeftOut);
    const ring = waiting.length > 1 ? ringAmong(waiting) : [];
    if (ring.length > 0 || !chosen.some(({ move }) => move.kind !== "spurious wake-up")) {
      space.goTo(trials.from);
      const views = viewsOf(space, identity.order, tried);
      if (views.some(({ id, daemon }) => !daemon && ring.includes(id))) this.report("deadlock", path);
      else if (!chosen.some(({ move }) => move.kind !== "spurious wake-up"))
        this.reportDeadlock(views, identity.newest, path);
    }
    for (const list of [chosen, tried])
      for (const { effects, move } of list) if (effects.failure) this.inspectMove(effects, () => path(move));
    const made = tried.filter(({ isCopy }) => !isCopy);
    for (const [position, first] of made.entries()) {
      this.inspectMove(first.effects, () => path(first.move));
      if (first.effects.accesses.length === 0) continue;
      // Two moves that can both come next are not ordered, and so neither are their accesses.
      for (let later = position + 1; later < made.length; later++) {
        const second = made[later];
        if (first.move.core === second.move.core) continue;
        for (const pair of conflictsBetween(first.effects.accesses, second.effects.accesses))
          this.noteRace(space, pair, () => path(first.move, second.move));
      }
    }
  }

  private noteRace({ monitor }: StateSpace, pair: readonly Access[], path: () => Move[]): void {
    const inKernel = pair.some((access) => access.inKernel);
    // Where each shared access of a program's is a move already, its races are found as they happen.
    if (!this.settings.reductions || (monitor.isFineGrained && !inKernel)) return;
    if (this.settings.races && !inKernel && !pair.some(({ key }) => key === KEY_ORDER)) {
      if (this.bug === undefined && this.minor?.kind !== "race") {
        const moves = path();
        const rivals = moves.splice(-2) as [Move, Move];
        this.report(
          "race",
          () => moves,
          { rivals, racing: [pair[0].step, pair[1].step] },
          moves.length > LONG_WAY && !this.settings.outputs,
        );
      }
      if (!this.settings.outputs) return;
    }
    for (const { label } of pair) this.assumptions.learnRacy(label);
  }
}

/** The threads that wait for a ring of waiters, or are part of one. */
function ringAmong(waiting: readonly Trial[]): number[] {
  let left = waiting;
  for (let before = 0; before !== left.length; ) {
    const ids = left.map(({ move }) => move.thread);
    before = left.length;
    left = left.filter(({ effects }) => effects.waitsFor?.some((id) => ids.includes(id)));
  }
  return left.map(({ move }) => move.thread);
}
