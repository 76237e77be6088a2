// A debugging session: where the run stands, and which thread and frame are selected. It answers with data.
import { hasOwnCores } from "../check/settings.ts";
import { toMs } from "../machine/time.ts";
import type { SourceFile } from "../runtime/values.ts";
import type * as Answer from "./answers.ts";
import type { Notice, StopReason, StopReport, ThreadId } from "./answers.ts";
import { locateLoaded } from "./breakpoints.ts";
import { done, ExecutionControl, type Interruptible, type Stop } from "./control.ts";
import type { Debuggee, Playback } from "./debuggee.ts";
import { evaluate, parseExpression } from "./expressions.ts";
import { coresOf, frameInfo, globalsOf, localsOf, locksOf, sourceLines, threadsOf } from "./inspection.ts";
import { MovePlayback, type Player } from "./move-playback.ts";
import { findMove, menu, pick } from "./picking.ts";
import { type Call, CommandError, callAt, callsOf, isInKernel, ownCall } from "./stack.ts";
import { firstStatement, isSameLoopStop, onwards, STEP_CONDITIONS, withResult } from "./stepping.ts";
import type { Target } from "./target.ts";
import { show } from "./values.ts";
import type { Selection } from "./variables.ts";

const LISTED_LINES = 10;

export type ResumeKind = keyof typeof STEP_CONDITIONS | "continue";

/** A method throws a `CommandError` if it cannot do what it is asked. The session goes on. */
export class Session {
  thread: ThreadId = 0;
  /** The selected call, counted from the innermost. */
  frame = 0;
  /** Whether stepping goes into the kernel and the library from the program. */
  stepsEverywhere = false;

  private readonly control: ExecutionControl;
  /** Breakpoints and watchpoints share their numbers. */
  private lastNumber = 0;
  /** Where the program's first line is. */
  private origin = 0;
  private hasMoved = false;
  private hasWarned = false;
  /** Where the last listing ended, until another call is selected. */
  private listed: { file: SourceFile; next: number } | undefined;
  /** What was being played before each pick. */
  private readonly history: { playback: Playback; position: number }[] = [];

  constructor(
    private readonly target: Target,
    private readonly notify: (notice: Notice) => void,
  ) {
    this.control = new ExecutionControl(target.play(), (text, position) =>
      notify({ kind: "output", text, position }),
    );
  }

  get debuggee(): Debuggee {
    return this.control.debuggee;
  }

  private get calls(): Call[] {
    return callsOf(this.debuggee, this.thread);
  }

  private get selection(): Selection {
    const { debuggee, thread, calls, frame } = this;
    // At the end the kernel's last call is no place to look from.
    return { debuggee, thread, call: debuggee.end && isInKernel(calls, frame) ? undefined : calls[frame] };
  }

  private get files(): SourceFile[] {
    const modules = this.debuggee.programModules(this.thread).map(callAt);
    return [...new Set([...this.target.files, ...[...this.calls, ...modules].map(({ file }) => file)])];
  }

  private get hasOwnCores(): boolean {
    const { playback } = this.control;
    return playback instanceof MovePlayback && hasOwnCores(playback.script.subject.settings);
  }

  // Running.

  /** A saved run is first run through once, to see that it is the same. */
  *open(): Interruptible<StopReport> {
    this.control.seek(0);
    if (this.target.isSaved) {
      const { reason } = yield* this.control.forward(undefined, true);
      if (this.debuggee.divergence === undefined) this.notify({ kind: "verified", reason });
      this.warnOfDivergence();
    }
    return yield* this.start();
  }

  private warnOfDivergence(): void {
    const { divergence } = this.debuggee;
    if (divergence === undefined || this.hasWarned) return;
    this.hasWarned = true;
    this.notify({ kind: "divergence", divergence });
  }

  /** Goes to the first line of the run as it was given, whatever has been picked since. */
  *start(): Interruptible<StopReport> {
    this.rewind();
    const stop = yield* this.control.forward(firstStatement(this.target.files[0]), true);
    const hasStarted = stop.reason.kind === "done";
    // A kernel that fails before the program starts is best looked at from its own first step.
    if (!hasStarted) this.control.seek(0);
    this.origin = this.debuggee.position;
    return this.arrive(
      hasStarted ? stop : { reason: { kind: "never started" }, thread: this.debuggee.thread },
    );
  }

  /** In a counterexample: goes to the end of one of the report's steps, and looks at `thread` if it is still alive. */
  *goToEndOfStep(step: number, thread: ThreadId): Interruptible<StopReport> {
    this.rewind();
    const { playback } = this.control;
    const next = playback instanceof MovePlayback ? playback.script.numbering?.starts[step] : undefined;
    const stop = yield* next === undefined
      ? this.control.forward()
      : this.control.forward((now) => (now.steps >= next ? done(now.thread) : undefined), true);
    this.select(this.debuggee.model.threads.has(thread) ? thread : stop.thread);
    return { reason: stop.reason, location: this.location() };
  }

  /** Boots again, and continues. */
  run(): Interruptible<StopReport> {
    this.rewind();
    return this.resume("continue", false);
  }

  private rewind(): void {
    if (this.history.length > 0) this.replay(this.history.splice(0)[0].playback, 0);
    else this.control.seek(0);
  }

  *resume(kind: ResumeKind, isReverse: boolean, times = 1): Interruptible<StopReport> {
    // The user did not ask to stop at the first line, so a breakpoint there has yet to be hit.
    const isFirst = !this.hasMoved && kind === "continue" && !isReverse && !this.debuggee.end;
    const hit = isFirst ? this.control.breakAt(this.debuggee) : undefined;
    this.hasMoved = true;
    if (hit !== undefined) return this.arrive(hit);
    for (let round = 1; ; round++) {
      const { end } = this.debuggee;
      if (!isReverse && end !== undefined) return { reason: { kind: "end", end }, location: undefined };
      const [from] = this.calls;
      let stop = yield* this.resumeOnce(kind, isReverse);
      const [to] = stop.thread === this.thread ? this.calls : [];
      const isStill = isReverse ? isSameLoopStop(to, from) : isSameLoopStop(from, to);
      if (isStill && (kind === "step" || kind === "next")) stop = yield* this.resumeOnce(kind, isReverse);
      const passed = kind === "continue" ? ["breakpoint", "watchpoint"] : ["done", "returned"];
      if (round >= times || !passed.includes(stop.reason.kind)) return this.arrive(stop, kind === "stepi");
      this.select(stop.thread, 0);
    }
  }

  private resumeOnce(kind: ResumeKind, isReverse: boolean): Interruptible<Stop> {
    const { control, debuggee, calls, frame, thread, stepsEverywhere } = this;
    const call = debuggee.end === undefined ? calls[frame] : undefined;
    const origin = {
      thread,
      call,
      steps: debuggee.steps,
      entersKernel: stepsEverywhere || (call !== undefined && isInKernel(calls, frame)),
      entersLibrary: stepsEverywhere || call?.file.library === true,
    };
    const condition = kind === "continue" ? undefined : STEP_CONDITIONS[kind](origin);
    if (isReverse) return control.backward(this.origin, condition);
    if (condition === undefined || kind === "stepi") return control.forward(condition);
    if (thread > 0 && !debuggee.model.threads.has(thread))
      throw new CommandError(`${debuggee.nameOf(thread)} has ended. threads lists the others.`);
    const ahead = onwards(condition, origin, debuggee);
    return control.forward(kind === "finish" ? withResult(ahead, origin, debuggee) : ahead);
  }

  /** Which call the user wants to see after a stop. By default it is the program's innermost. */
  private frameFor({ kind }: StopReason, calls: readonly Call[]): number {
    if (["done", "returned", "breakpoint", "panic"].includes(kind)) return 0;
    if (kind !== "watchpoint") return ownCall(calls);
    // A change is shown where it was made: in the kernel too, but not inside the library.
    const index = calls.findIndex(({ file }) => !file.library);
    return Math.max(index, 0);
  }

  private arrive({ reason, thread }: Stop, isExact = false): StopReport {
    this.select(thread, isExact ? 0 : this.frameFor(reason, callsOf(this.debuggee, thread)));
    this.warnOfDivergence();
    const hasPlace = this.debuggee.end === undefined || this.selection.call !== undefined;
    return { reason, location: hasPlace ? this.location() : undefined };
  }

  // Selecting and looking.

  private select(thread: ThreadId, frame?: number): void {
    this.thread = thread;
    this.frame = frame ?? ownCall(this.calls);
    this.listed = undefined;
  }

  /** By its id or its name. */
  selectThread(wanted: string): void {
    const threads = [...this.debuggee.model.threads.values()];
    const thread =
      threads.find(({ id }) => String(id) === wanted) ??
      threads.findLast(({ id }) => this.debuggee.nameOf(id) === wanted);
    if (thread === undefined) throw new CommandError(`There is no thread ${wanted}. threads lists them.`);
    this.select(thread.id);
  }

  /** Selects a thread for as long as `look` takes. */
  withThread<Result>(wanted: string, look: () => Result): Result {
    const { thread, frame } = this;
    try {
      this.selectThread(wanted);
      return look();
    } finally {
      this.select(thread, frame);
    }
  }

  selectFrame(index: number): void {
    if (this.calls[index] === undefined)
      throw new CommandError(`There is no frame ${index}. backtrace lists them.`);
    this.select(this.thread, index);
  }

  location(): Answer.Location {
    const { debuggee } = this;
    const { playback } = this.control;
    // After a pick the run is no longer the one that was reported.
    const counterexample = playback instanceof MovePlayback && playback.script.saved ? playback : undefined;
    const call = this.calls[this.frame];
    return {
      thread: debuggee.nameOf(this.thread),
      frame: call && frameInfo(call),
      step: debuggee.steps,
      reportStep: counterexample?.player?.stepAt(debuggee.steps),
      ms: playback instanceof MovePlayback ? undefined : toMs(debuggee.core.time),
    };
  }

  backtrace(): Answer.FrameInfo[] {
    return this.calls.map(frameInfo);
  }

  locals(): Answer.VariableInfo[] {
    const { call } = this.selection;
    return call ? localsOf(call) : [];
  }

  /** Those of the selected call's file, and of the program's first. */
  globals(): Answer.VariableInfo[] {
    return globalsOf(this.selection, this.target.files[0]);
  }

  evaluate(expression: string): Answer.VariableInfo {
    return { name: expression, value: show(evaluate(parseExpression(expression), this.selection).value, 2) };
  }

  /** The lines around `place`. With "", those after the last listing, or else around the selected call's. */
  list(place: string): Answer.Listing {
    const { call } = this.selection;
    let start = this.listed;
    if (place !== "" || start === undefined) {
      const { file, line } = locateLoaded(place || String(call?.place.line ?? 1), this.files, call?.file);
      start = { file, next: Math.max(1, line - LISTED_LINES / 2) };
    }
    const { file, next } = start;
    const lines = sourceLines(file, next, LISTED_LINES);
    if (lines.length === 0) throw new CommandError(`${file.name} ends at line ${next - 1}.`);
    this.listed = { file, next: next + lines.length };
    return { lines, current: file === call?.file ? call.place.line : undefined };
  }

  threads(): Answer.ThreadInfo[] {
    return threadsOf(this.debuggee, this.thread, this.hasOwnCores);
  }

  /** None where each thread has a core of its own. That is how the checker works, and nothing that the program did. */
  cores(): Answer.CoreInfo[] {
    return this.hasOwnCores ? [] : coresOf(this.debuggee);
  }

  locks(): Answer.LockInfo[] {
    return locksOf(this.debuggee);
  }

  // Breakpoints and watchpoints.

  /** Whether the program or the kernel has a file of exactly this name. */
  hasFile(name: string): boolean {
    return this.files.some((file) => file.name === name);
  }

  /** With "" for `place`, at the selected call's line. */
  setBreakpoint(place: string, condition?: string): Answer.BreakpointInfo {
    const { call } = this.selection;
    const { breakpoints } = this.control;
    const wanted = place || String(call?.place.line ?? 1);
    const info = breakpoints.add(this.lastNumber + 1, wanted, condition, this.files, call?.file);
    this.lastNumber++;
    return info;
  }

  setWatchpoint(expression: string): Answer.WatchpointInfo {
    this.control.watchpoints.add(this.lastNumber + 1, expression, this.selection);
    return { kind: "watch", number: ++this.lastNumber, expression };
  }

  breakpoints(): (Answer.BreakpointInfo | Answer.WatchpointInfo)[] {
    const { breakpoints, watchpoints } = this.control;
    return [
      ...breakpoints.all.map(({ info }) => info),
      ...watchpoints.all.map(({ number, text }) => ({ kind: "watch", number, expression: text }) as const),
    ].sort((left, right) => left.number - right.number);
  }

  deleteBreakpoints(numbers: readonly number[]): void {
    for (const points of [this.control.breakpoints, this.control.watchpoints])
      points.keepOnly((number) => !numbers.includes(number));
  }

  // Being the scheduler.

  /** A watchpoint means nothing in another schedule, unless it was set in the `shared` steps that both begin with. */
  private replay(playback: Playback, position: number, shared = position): void {
    const { control } = this;
    const isKin = control.playback instanceof MovePlayback && playback instanceof MovePlayback;
    const numbers = control.watchpoints.all
      .filter((watch) => !isKin || watch.position > shared)
      .map(({ number }) => number);
    if (numbers.length > 0) this.notify({ kind: "watchpoints deleted", numbers });
    this.deleteBreakpoints(numbers);
    control.playback = playback;
    control.seek(position);
  }

  /** The schedule so far, played to its end, from where the user can add to it. */
  private takeOver(): MovePlayback {
    const { playback } = this.control;
    const isPicking = playback instanceof MovePlayback;
    if (isPicking && this.debuggee.end !== undefined && this.history.length > 0) return playback;
    const script = isPicking
      ? { ...playback.script, moves: playback.script.moves.slice(0, playback.player?.begun) }
      : this.target.blank;
    if (!isPicking) this.notify({ kind: "picking begins" });
    const own = new MovePlayback({ ...script, saved: undefined });
    this.history.push({ playback, position: this.debuggee.position });
    this.replay(own, Number.POSITIVE_INFINITY, this.debuggee.position);
    return own;
  }

  /** With "" for `wanted`, only lists those that can move. */
  pick(wanted: string, times: number): Answer.PickReport {
    const before = this.takeOver();
    const player = before.player as Player;
    const [moves, { position }] = [[...before.script.moves], this.debuggee];
    const lines: Answer.PickedLine[] = [];
    let left = wanted === "" ? 0 : times;
    try {
      for (; left > 0; left--) {
        const first = findMove(player, wanted);
        if (first === undefined) break;
        const picked = pick(player, first);
        moves.push(...picked.moves);
        lines.push(...picked.lines);
        this.select(first.thread || this.debuggee.thread);
      }
    } finally {
      if (moves.length > before.script.moves.length) {
        this.history.push({ playback: before, position });
        this.control.playback = Object.assign(new MovePlayback({ ...before.script, moves }), { player });
      }
    }
    return { lines, isRefused: left > 0, menu: menu(player) };
  }

  /** Takes the last pick back. Returns the menu, unless the run is no longer the user's own schedule. */
  undo(): Answer.Menu | undefined {
    const earlier = this.history.pop();
    if (earlier === undefined)
      throw new CommandError("There is no pick to take back. reverse-step goes back a line.");
    this.replay(earlier.playback, earlier.position);
    this.select(this.debuggee.thread);
    const { playback } = this.control;
    return playback instanceof MovePlayback && playback.player && this.debuggee.end
      ? menu(playback.player)
      : undefined;
  }
}
