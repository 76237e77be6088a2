// Moves through a run in either direction.
//
// Forwards, it looks at the machine before each step, or in strides if nothing needs that. Backwards, it runs
// again from the start, notes the last place before here at which it would have stopped, and goes there.
import type { Frame } from "../runtime/processor.ts";
import { Breakpoints } from "./breakpoints.ts";
import type { Actor, Debuggee, Incident, Playback } from "./debuggee.ts";
import { routineOf, topOf } from "./stack.ts";
import { Watches } from "./watches.ts";

/** Steps between two pauses, in which the host can hear Ctrl-C. */
const STRIDE = 200_000;
/** A command gives up after this many, since the program may loop for ever. */
const MOST_STEPS = 50_000_000;
const FIRST_WINDOW = 2000;

export interface Stop {
  /** Why, if it is not simply that the command is done. */
  readonly reason?: string;
  /** Whom to look at. */
  readonly actor: Actor;
  readonly isFailure?: boolean;
}

export type Goal = (debuggee: Debuggee) => Stop | undefined;

/** It pauses now and then. Send it true to interrupt it. */
export type Motion<Result = Stop> = Generator<void, Result, boolean | undefined>;

export class Navigator {
  debuggee!: Debuggee;
  readonly breakpoints = new Breakpoints();
  readonly watches = new Watches();
  /** The position of the last failure that the user was told of. */
  private reported: number | undefined;

  constructor(
    public playback: Playback,
    private readonly print: (text: string) => void,
  ) {}

  /** Shows `look` each `stride`th position from `from` to `to`, and the run's end, until it returns true. */
  private pass(from: number, to: number, stride: number, look: (debuggee: Debuggee) => boolean): void {
    const { watches } = this;
    let isStopped = false;
    this.debuggee = this.playback.play(from, {
      begin: (debuggee) => watches.begin(debuggee),
      visit(debuggee: Debuggee): number | null {
        const [{ position }, anchor] = [debuggee, watches.anchor()];
        if (position < from) return Math.min(anchor, from);
        isStopped = look(debuggee) || position >= to;
        return isStopped ? null : Math.min(anchor, position + stride, to);
      },
    });
    if (isStopped) return;
    watches.anchor();
    look(this.debuggee);
  }

  seek(position: number): void {
    this.pass(position, position, 1, () => true);
    this.debuggee.output.length = 0;
  }

  /** Returns a function to call before each step. It says what the step before did to a watched place, and who took it. */
  private watcher(): (debuggee: Debuggee) => Stop | undefined {
    let writer: Actor | undefined;
    return (debuggee) => {
      const [changes, actor] = [this.watches.changes(), writer];
      writer = debuggee.actor;
      return changes === undefined || actor === undefined ? undefined : { reason: changes, actor };
    };
  }

  private breakAt(debuggee: Debuggee): Stop | undefined {
    const reason = this.breakpoints.hit(debuggee);
    return reason === undefined ? undefined : { reason, actor: debuggee.actor };
  }

  private get needsEachStep(): boolean {
    return this.breakpoints.all.length + this.watches.all.length > 0;
  }

  /** Goes on to `goal`, a breakpoint, a watched change, a failure or the end. With `silent`, only to the goal. */
  *forward(goal?: Goal, silent = false): Motion {
    const start = this.debuggee.position;
    const stride = goal || this.needsEachStep ? 1 : STRIDE;
    let ignoredUpTo = start;
    for (let from = start; ; from = this.debuggee.position) {
      const changed = this.watcher();
      const incidentIn = ({ incidents }: Debuggee): Incident | undefined =>
        silent ? undefined : incidents.find(({ position }) => position > ignoredUpTo);
      let stop: Stop | undefined;
      this.pass(from, from + STRIDE, stride, (debuggee) => {
        const change = changed(debuggee);
        if (debuggee.position === from) return false;
        if (!silent) stop = change;
        if (debuggee.ending === undefined)
          stop ??= (silent ? undefined : this.breakAt(debuggee)) ?? goal?.(debuggee);
        return stop !== undefined || incidentIn(debuggee) !== undefined;
      });

      const [incident, output] = [incidentIn(this.debuggee), this.debuggee.output.splice(0)];
      if (incident !== undefined) {
        ignoredUpTo = incident.position;
        stop = yield* this.goToCause(incident, start);
      }
      const { position, ending, actor } = this.debuggee;
      for (const piece of output)
        if (piece.position > from && piece.position <= position && !silent) this.print(piece.text);
      if (stop !== undefined) return stop;
      if (ending !== undefined) return { reason: ending, actor };
      if (position - start >= MOST_STEPS)
        return { reason: `Nothing stopped it in ${MOST_STEPS} steps.`, actor };
      if (yield) return { reason: "Interrupted.", actor };
    }
  }

  /** By the time a crash is known its calls are gone, so the run goes back to the step that threw. */
  private *goToCause(
    { kind, position, actor, description }: Incident,
    start: number,
  ): Motion<Stop | undefined> {
    const isOwnStep: Goal = (debuggee) =>
      debuggee.actor === actor && routineOf(topOf(debuggee)).file?.library === false ? { actor } : undefined;
    // `finally` clauses and handlers that throw again may have run since, so the error's own line comes first.
    const [, name, line] = /^ +at (?:.* \()?(.+):(\d+):\d+/m.exec(description) ?? [];
    const isOnItsLine: Goal = (debuggee) => {
      const [{ file, sites }, { site }] = [routineOf(topOf(debuggee)), topOf(debuggee)];
      return file?.name === name && sites[site][0] === Number(line) ? isOwnStep(debuggee) : undefined;
    };
    const cause =
      kind === "deadlock"
        ? undefined
        : ((yield* this.findBefore(position, isOnItsLine, false, Math.max(0, position - STRIDE))) ??
          (yield* this.findBefore(position, isOwnStep, false)));
    // Whoever goes on from that very step has seen the crash already.
    const isNew = (cause?.position ?? position) > start || this.reported !== position;
    this.reported = position;
    this.seek(isNew ? (cause?.position ?? position) : position);
    return isNew ? { reason: description, actor, isFailure: true } : undefined;
  }

  /** The last stop before `end`. It looks in windows that grow, since most are near. */
  private *findBefore(
    end: number,
    goal: Goal | undefined,
    heedsPoints: boolean,
    earliest = 0,
  ): Motion<(Stop & { position: number }) | undefined> {
    for (
      let [to, width] = [end, FIRST_WINDOW];
      to > earliest;
      [to, width] = [Math.max(0, to - width), 8 * width]
    ) {
      let last: (Stop & { position: number }) | undefined;
      for (let from = Math.max(earliest, to - width); from < to; from += STRIDE) {
        const changed = this.watcher();
        this.pass(from, Math.min(from + STRIDE, to), 1, (debuggee) => {
          const { position } = debuggee;
          const change = changed(debuggee);
          if (change && heedsPoints) last = { ...change, position: position - 1 };
          if (position >= end || debuggee.ending !== undefined) return true;
          const stop = (heedsPoints ? this.breakAt(debuggee) : undefined) ?? goal?.(debuggee);
          if (stop) last = { ...stop, position };
          return false;
        });
        this.debuggee.output.length = 0;
        if (yield) return { reason: "Interrupted.", actor: this.debuggee.actor, position: end };
      }
      if (last !== undefined) return last;
    }
    return undefined;
  }

  /** For the end of the run, when no call is left that leads to the program's variables. */
  *recallProgram(): Motion<void> {
    if (this.debuggee.ending === undefined || this.debuggee.remains !== undefined) return;
    const isTopLevel: Goal = (debuggee) => {
      const { kind, file } = routineOf(topOf(debuggee));
      return debuggee.core.inUserMode && kind === "module" && !file?.library
        ? { actor: debuggee.actor }
        : undefined;
    };
    const last = yield* this.findBefore(this.debuggee.position, isTopLevel, false);
    let remains: Frame | undefined;
    this.pass(last?.position ?? 0, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, (debuggee) => {
      if (debuggee.position === last?.position && debuggee.ending === undefined) remains = topOf(debuggee);
      return false;
    });
    this.debuggee.remains = remains;
    this.debuggee.output.length = 0;
  }

  /** Goes back to `goal`, a breakpoint, or the step that is about to make a watched change. Failing that, to `origin`. */
  *backward(origin: number, goal?: Goal): Motion {
    const end = this.debuggee.position;
    const stop = goal || this.needsEachStep ? yield* this.findBefore(end, goal, true) : undefined;
    this.seek(stop?.position ?? (origin <= end ? origin : 0));
    return stop ?? { reason: "The run starts here.", actor: this.debuggee.actor };
  }
}
