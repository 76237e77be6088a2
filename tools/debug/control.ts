// Moves through a run in either direction.
//
// Forwards, it looks at the machine at each point, or only now and then if nothing needs that. Backwards, it runs
// the stretch before here again, notes the last place at which it would have stopped, and goes there.
import type { StopReason, ThreadId } from "./answers.ts";
import { Breakpoints } from "./breakpoints.ts";
import type { Debuggee, FaultRecord, Playback } from "./debuggee.ts";
import { callsOf, heightOf, routineOf, topOf } from "./stack.ts";
import { Watchpoints } from "./watchpoints.ts";

/** Positions between two pauses, in which the host can hear Ctrl-C. */
const STRIDE = 200_000;
/** A command gives up after this many steps, since the program may loop for ever. */
const MOST_STEPS = 50_000_000;
/** A search backwards looks at this many positions first, and then at ever more. */
const FIRST_WINDOW = 250;
const WINDOW_GROWTH = 16;

export interface Stop {
  readonly reason: StopReason;
  /** Whom to look at. */
  readonly thread: ThreadId;
}

export function done(thread: ThreadId): Stop {
  return { reason: { kind: "done" }, thread };
}

/** It is asked only where the run stands at a point. */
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
    private readonly print: (text: string, position: number) => void,
  ) {}

  /**
   * Shows `look` each `stride`th position from `from` to `to`, until it returns true. It is also shown the run's end,
   * each line that may have a breakpoint, and each point after a write to a watched object.
   */
  private pass(from: number, to: number, stride: number, look: (debuggee: Debuggee) => boolean): void {
    const { watchpoints, breakpoints } = this;
    let isStopped = false;
    this.debuggee = this.playback.play(from, {
      begin: (debuggee) => watchpoints.begin(debuggee),
      visit(debuggee: Debuggee): number | null {
        const [{ position }, anchor] = [debuggee, watchpoints.anchor()];
        debuggee.stepper.lines = breakpoints.armedLines(position >= from);
        watchpoints.isAlert = position >= from;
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

  /** What has happened to watched places since the last call. */
  private watchedChange(): Stop | undefined {
    const { changes, writer } = this.watchpoints.takeChanges();
    return changes.length === 0 ? undefined : { reason: { kind: "watchpoint", changes }, thread: writer };
  }

  breakAt(debuggee: Debuggee): Stop | undefined {
    const reason = this.breakpoints.hit(debuggee);
    return reason === undefined ? undefined : { reason, thread: debuggee.thread };
  }

  private strideFor(condition: StopCondition | undefined): number {
    return condition || this.breakpoints.needsEachPoint || this.watchpoints.needsEachPoint ? 1 : STRIDE;
  }

  /** Goes on to `condition`, a breakpoint, a watched change, a failure or the end. With `silent`, only to the first. */
  *forward(condition?: StopCondition, silent = false): Interruptible<Stop> {
    const { position: start, steps } = this.debuggee;
    let ignoredUpTo = start;
    for (let from = start; ; from = this.debuggee.position) {
      const faultIn = ({ faults }: Debuggee): FaultRecord | undefined =>
        silent ? undefined : faults.find(({ position }) => position > ignoredUpTo);
      let stop: Stop | undefined;
      this.pass(from, from + STRIDE, this.strideFor(condition), (debuggee) => {
        const change = this.watchedChange();
        if (debuggee.position === from) return false;
        if (!silent) stop = change;
        if (debuggee.end === undefined)
          stop ??= (silent ? undefined : this.breakAt(debuggee)) ?? condition?.(debuggee);
        return stop !== undefined || faultIn(debuggee) !== undefined;
      });

      const [fault, output] = [faultIn(this.debuggee), this.debuggee.output.splice(0)];
      if (fault !== undefined) {
        ignoredUpTo = fault.position;
        // The run may have gone on to a stop beyond the fault. It comes by there again.
        const stopAtFault = this.debuggee.position === fault.position ? stop : undefined;
        stop = (yield* this.goToCause(fault, start)) ?? stopAtFault;
      }
      const { position, end, thread } = this.debuggee;
      for (const piece of output)
        if (piece.position > from && piece.position <= position && !silent)
          this.print(piece.text, piece.position);
      if (stop !== undefined) return stop;
      if (end !== undefined) return { reason: { kind: "end", end }, thread };
      if (this.debuggee.steps - steps >= MOST_STEPS)
        return { reason: { kind: "step limit", steps: MOST_STEPS }, thread };
      if (yield) return { reason: { kind: "interrupted" }, thread };
    }
  }

  /** By the time a crash is known its calls are gone, so the run goes back to the step that threw. */
  private *goToCause(record: FaultRecord, start: number): Interruptible<Stop | undefined> {
    const { fault, position, thread } = record;
    const cause = fault.kind === "deadlock" ? position : ((yield* this.findCause(record)) ?? position);
    // Whoever goes on from that very step has seen the crash already.
    const isNew = cause > start || this.reported !== position;
    this.reported = position;
    this.seek(isNew ? cause : position);
    return isNew ? { reason: fault, thread } : undefined;
  }

  /** The library and the built-ins throw on behalf of a call of the program's, so this is the last point of that call. */
  private *findCause({ position, thread, thrownAt }: FaultRecord): Interruptible<number | undefined> {
    const last = thrownAt ?? position - 1;
    this.seek(last);
    const call = callsOf(this.debuggee, thread).find(({ file }) => !file.library);
    if (call === undefined) return undefined;
    const height = heightOf(call.frame);
    const isInCall: StopCondition = (debuggee) => {
      const top = topOf(debuggee);
      const isOwn = debuggee.thread === thread && routineOf(top) === call.routine;
      return isOwn && heightOf(top) === height ? done(thread) : undefined;
    };
    return (yield* this.findBefore(last + 1, isInCall, false))?.position;
  }

  /** The last stop before `end`. It looks in windows that grow, since most are near. */
  private *findBefore(
    end: number,
    condition: StopCondition | undefined,
    heedsPoints: boolean,
  ): Interruptible<(Stop & { position: number }) | undefined> {
    for (let [to, width] = [end, FIRST_WINDOW]; to > 0; [to, width] = [to - width, WINDOW_GROWTH * width]) {
      let last: (Stop & { position: number }) | undefined;
      for (let from = Math.max(0, to - width); from < to; from += STRIDE) {
        this.pass(from, Math.min(from + STRIDE, to), this.strideFor(condition), (debuggee) => {
          const { position } = debuggee;
          const change = this.watchedChange();
          if (change && heedsPoints && position > from) last = { ...change, position: position - 1 };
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

  /** Goes back to `condition`, a breakpoint, or the step that is about to make a watched change. Failing that, to `origin`. */
  *backward(origin: number, condition?: StopCondition): Interruptible<Stop> {
    const end = this.debuggee.position;
    const canStop = condition !== undefined || this.breakpoints.all.length + this.watchpoints.all.length > 0;
    const stop = canStop ? yield* this.findBefore(end, condition, true) : undefined;
    this.seek(stop?.position ?? (origin <= end ? origin : 0));
    return stop ?? { reason: { kind: "start of run" }, thread: this.debuggee.thread };
  }
}
