// Moves through a run in either direction.
//
// Forwards, it looks at the machine before each step, or in strides if nothing needs that. Backwards, it runs
// again from the start, notes the last place before here at which it would have stopped, and goes there.
import type { Frame } from "../runtime/processor.ts";
import type { StopReason, ThreadId } from "./answers.ts";
import { Breakpoints } from "./breakpoints.ts";
import type { Debuggee, FaultRecord, Playback } from "./debuggee.ts";
import { routineOf, topOf } from "./stack.ts";
import { Watchpoints } from "./watchpoints.ts";

/** Steps between two pauses, in which the host can hear Ctrl-C. */
const STRIDE = 200_000;
/** A command gives up after this many, since the program may loop for ever. */
const MOST_STEPS = 50_000_000;
const FIRST_WINDOW = 2000;

export interface Stop {
  readonly reason: StopReason;
  /** Whom to look at. */
  readonly thread: ThreadId;
}

export function done(thread: ThreadId): Stop {
  return { reason: { kind: "done" }, thread };
}

export type StopCondition = (debuggee: Debuggee) => Stop | undefined;

/** It pauses now and then. Send it true to interrupt it. */
export type Interruptible<Result> = Generator<void, Result, boolean | undefined>;

export class ExecutionControl {
  debuggee!: Debuggee;
  readonly breakpoints = new Breakpoints();
  readonly watchpoints = new Watchpoints();
  /** The position of the last failure that the user was told of. */
  private reported: number | undefined;

  constructor(
    public playback: Playback,
    private readonly print: (text: string) => void,
  ) {}

  /** Shows `look` each `stride`th position from `from` to `to`, and the run's end, until it returns true. */
  private pass(from: number, to: number, stride: number, look: (debuggee: Debuggee) => boolean): void {
    const { watchpoints } = this;
    let isStopped = false;
    this.debuggee = this.playback.play(from, {
      begin: (debuggee) => watchpoints.begin(debuggee),
      visit(debuggee: Debuggee): number | null {
        const [{ position }, anchor] = [debuggee, watchpoints.anchor()];
        if (position < from) return Math.min(anchor, from);
        isStopped = look(debuggee) || position >= to;
        return isStopped ? null : Math.min(anchor, position + stride, to);
      },
    });
    if (isStopped) return;
    watchpoints.anchor();
    look(this.debuggee);
  }

  seek(position: number): void {
    this.pass(position, position, 1, () => true);
    this.debuggee.output.length = 0;
  }

  /** Returns a function to call before each step. It says what the step before did to a watched place, and who took it. */
  private watcher(): (debuggee: Debuggee) => Stop | undefined {
    let writer: ThreadId | undefined;
    return (debuggee) => {
      const [changes, thread] = [this.watchpoints.changes(), writer];
      writer = debuggee.thread;
      return changes.length === 0 || thread === undefined
        ? undefined
        : { reason: { kind: "watchpoint", changes }, thread };
    };
  }

  breakAt(debuggee: Debuggee): Stop | undefined {
    const reason = this.breakpoints.hit(debuggee);
    return reason === undefined ? undefined : { reason, thread: debuggee.thread };
  }

  private get needsEachStep(): boolean {
    return this.breakpoints.all.length + this.watchpoints.all.length > 0;
  }

  /** Goes on to `condition`, a breakpoint, a watched change, a failure or the end. With `silent`, only to the condition. */
  *forward(condition?: StopCondition, silent = false): Interruptible<Stop> {
    const start = this.debuggee.position;
    const stride = condition || this.needsEachStep ? 1 : STRIDE;
    let ignoredUpTo = start;
    for (let from = start; ; from = this.debuggee.position) {
      const changed = this.watcher();
      const faultIn = ({ faults }: Debuggee): FaultRecord | undefined =>
        silent ? undefined : faults.find(({ position }) => position > ignoredUpTo);
      let stop: Stop | undefined;
      this.pass(from, from + STRIDE, stride, (debuggee) => {
        const change = changed(debuggee);
        if (debuggee.position === from) return false;
        if (!silent) stop = change;
        if (debuggee.end === undefined)
          stop ??= (silent ? undefined : this.breakAt(debuggee)) ?? condition?.(debuggee);
        return stop !== undefined || faultIn(debuggee) !== undefined;
      });

      const [fault, output] = [faultIn(this.debuggee), this.debuggee.output.splice(0)];
      if (fault !== undefined) {
        ignoredUpTo = fault.position;
        stop = yield* this.goToCause(fault, start);
      }
      const { position, end, thread } = this.debuggee;
      for (const piece of output)
        if (piece.position > from && piece.position <= position && !silent) this.print(piece.text);
      if (stop !== undefined) return stop;
      if (end !== undefined) return { reason: { kind: "end", end }, thread };
      if (position - start >= MOST_STEPS)
        return { reason: { kind: "step limit", steps: MOST_STEPS }, thread };
      if (yield) return { reason: { kind: "interrupted" }, thread };
    }
  }

  /** By the time a crash is known its calls are gone, so the run goes back to the step that threw. */
  private *goToCause(
    { fault, position, thread }: FaultRecord,
    start: number,
  ): Interruptible<Stop | undefined> {
    const isOwnStep: StopCondition = (debuggee) =>
      debuggee.thread === thread && routineOf(topOf(debuggee)).file?.library === false
        ? done(thread)
        : undefined;
    // Handlers that throw again may have run since, so the step that made the error comes first.
    const makesError: StopCondition = (debuggee) =>
      debuggee.thread === thread && routineOf(topOf(debuggee)).name === "captureStackTrace"
        ? done(thread)
        : undefined;
    const made = yield* this.findBefore(position, makesError, false, Math.max(0, position - FIRST_WINDOW));
    const cause =
      fault.kind === "deadlock"
        ? undefined
        : yield* this.findBefore(made?.position ?? position, isOwnStep, false);
    // Whoever goes on from that very step has seen the crash already.
    const isNew = (cause?.position ?? position) > start || this.reported !== position;
    this.reported = position;
    this.seek(isNew ? (cause?.position ?? position) : position);
    return isNew ? { reason: fault, thread } : undefined;
  }

  /** The last stop before `end`. It looks in windows that grow, since most are near. */
  private *findBefore(
    end: number,
    condition: StopCondition | undefined,
    heedsPoints: boolean,
    earliest = 0,
  ): Interruptible<(Stop & { position: number }) | undefined> {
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
          if (position >= end || debuggee.end !== undefined) return true;
          const stop = (heedsPoints ? this.breakAt(debuggee) : undefined) ?? condition?.(debuggee);
          if (stop) last = { ...stop, position };
          return false;
        });
        this.debuggee.output.length = 0;
        if (yield) return { reason: { kind: "interrupted" }, thread: this.debuggee.thread, position: end };
      }
      if (last !== undefined) return last;
    }
    return undefined;
  }

  /** For the end of the run, when no call is left that leads to the program's variables. */
  *recallProgram(): Interruptible<void> {
    if (this.debuggee.end === undefined || this.debuggee.remains !== undefined) return;
    const isTopLevel: StopCondition = (debuggee) => {
      const { kind, file } = routineOf(topOf(debuggee));
      return debuggee.core.inUserMode && kind === "module" && !file?.library
        ? done(debuggee.thread)
        : undefined;
    };
    const last = yield* this.findBefore(this.debuggee.position, isTopLevel, false);
    let remains: Frame | undefined;
    this.pass(last?.position ?? 0, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, (debuggee) => {
      if (debuggee.position === last?.position && debuggee.end === undefined) remains = topOf(debuggee);
      return false;
    });
    this.debuggee.remains = remains;
    this.debuggee.output.length = 0;
  }

  /** Goes back to `condition`, a breakpoint, or the step that is about to make a watched change. Failing that, to `origin`. */
  *backward(origin: number, condition?: StopCondition): Interruptible<Stop> {
    const end = this.debuggee.position;
    const stop = condition || this.needsEachStep ? yield* this.findBefore(end, condition, true) : undefined;
    this.seek(stop?.position ?? (origin <= end ? origin : 0));
    return stop ?? { reason: { kind: "start of run" }, thread: this.debuggee.thread };
  }
}
