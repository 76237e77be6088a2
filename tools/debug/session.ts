// One sitting at the debugger: where the run stands, whom the user is looking at, and how that changes.
import { hasOwnCores } from "../check/settings.ts";
import { toMs } from "../machine/time.ts";
import type { Actor, Debuggee, Playback } from "./debuggee.ts";
import { firstLine, GOALS, onwards } from "./goals.ts";
import { MovePlayback, type Player } from "./move-playback.ts";
import { type Motion, Navigator, type Stop } from "./navigator.ts";
import { menu, pick } from "./picking.ts";
import { type Call, CommandError, callsOf, describeCall, isInKernel, ownCall } from "./stack.ts";
import { listing, threadTable } from "./tables.ts";
import type { Target } from "./target.ts";
import type { Viewpoint } from "./variables.ts";

export class Session {
  readonly navigator: Navigator;
  actor: Actor = 0;
  /** The selected call, counted from the innermost. */
  frame = 0;
  /** Whether stepping goes into the kernel and the library from the program. */
  stepsEverywhere = false;
  /** Breakpoints and watchpoints share their numbers. */
  points = 0;
  /** Where the program's first line is. */
  private origin = 0;
  private hasMoved = false;
  private hasWarned = false;
  /** What was being played before each pick. */
  private readonly history: { playback: Playback; position: number }[] = [];

  constructor(
    readonly target: Target,
    /** Takes text that may come from the program, and so may hold anything. */
    private readonly write: (text: string) => void,
  ) {
    this.navigator = new Navigator(target.play(), write);
  }

  get debuggee(): Debuggee {
    return this.navigator.debuggee;
  }

  get calls(): Call[] {
    return callsOf(this.debuggee, this.actor);
  }

  get viewpoint(): Viewpoint {
    const { debuggee, actor, calls, frame } = this;
    // At the end the kernel's last call is no place to look from.
    return { debuggee, actor, call: debuggee.ending && isInKernel(calls, frame) ? undefined : calls[frame] };
  }

  get hasOwnCores(): boolean {
    const { playback } = this.navigator;
    return playback instanceof MovePlayback && hasOwnCores(playback.script.subject.settings);
  }

  say(text: string): void {
    this.write(`${text}\n`);
  }

  /** A saved run is first run through once, to see that it is the same. */
  *open(): Motion<void> {
    const { navigator } = this;
    navigator.seek(0);
    if (this.target.isSaved) {
      const { reason } = yield* navigator.forward(undefined, true);
      const { ending, divergence } = this.debuggee;
      if (divergence === undefined)
        this.say(
          ending
            ? "The run repeats exactly as it was saved."
            : `${reason} So far the run is as it was saved.`,
        );
      this.warnOfDivergence();
    }
    yield* this.restart();
  }

  private warnOfDivergence(): void {
    const { divergence } = this.debuggee;
    if (divergence === undefined || this.hasWarned) return;
    this.hasWarned = true;
    this.say(
      `The run diverges from the saved one: ${divergence}.\nThe file was edited, or another release made it. sojourn view still shows it as it was.`,
    );
  }

  /** Goes to the first line of the run as it was given, whatever has been picked since. */
  *restart(): Motion<void> {
    this.rewind();
    const stop = yield* this.navigator.forward(firstLine, true);
    // A kernel that fails before the program starts is best looked at from its own first step.
    if (stop.reason !== undefined) this.navigator.seek(0);
    this.origin = this.debuggee.position;
    this.arrive(
      stop.reason === undefined ? stop : { reason: "The program never starts.", actor: this.debuggee.actor },
    );
  }

  /** Goes to the kernel's first step. */
  rewind(): void {
    if (this.history.length > 0) this.replay(this.history.splice(0)[0].playback, 0);
    else this.navigator.seek(0);
  }

  /** A watchpoint means nothing in another schedule, unless it was set in the `shared` steps that both begin with. */
  private replay(playback: Playback, position: number, shared = position): void {
    const { navigator } = this;
    const isKin = navigator.playback instanceof MovePlayback && playback instanceof MovePlayback;
    const lost = navigator.watches.all
      .filter((watch) => !isKin || watch.position > shared)
      .map(({ number }) => number);
    if (lost.length > 0)
      this.say(`Deleted watchpoint ${lost.join(", ")}, which belongs to another schedule.`);
    navigator.watches.keepOnly((number) => !lost.includes(number));
    navigator.playback = playback;
    navigator.seek(position);
  }

  *travel(kind: keyof typeof GOALS | "continue", isBackward: boolean, times = 1): Motion<void> {
    const { navigator } = this;
    // The user did not ask to stop at the first line, so a breakpoint there has yet to be hit.
    const first =
      this.hasMoved || kind !== "continue" || isBackward || this.debuggee.ending
        ? undefined
        : navigator.breakpoints.hit(this.debuggee);
    this.hasMoved = true;
    if (first !== undefined) return this.arrive({ reason: first, actor: this.debuggee.actor });
    for (let round = 1; ; round++) {
      if (!isBackward && this.debuggee.ending !== undefined) return this.say(this.debuggee.ending);
      const { calls, frame, actor } = this;
      const call = this.debuggee.ending === undefined ? calls[frame] : undefined;
      const entersKernel = this.stepsEverywhere || (call !== undefined && isInKernel(calls, frame));
      const footing = {
        actor,
        call,
        entersKernel,
        entersLibrary: this.stepsEverywhere || call?.file.library === true,
      };
      const goal = kind === "continue" ? undefined : GOALS[kind](footing);
      if (
        kind !== "continue" &&
        kind !== "stepi" &&
        !isBackward &&
        actor > 0 &&
        !this.debuggee.model.threads.has(actor)
      )
        throw new CommandError(`${this.debuggee.nameOf(actor)} has ended. threads lists the others.`);
      const stop = yield* isBackward
        ? navigator.backward(this.origin, goal)
        : navigator.forward(goal && kind !== "stepi" ? onwards(goal, footing, this.debuggee) : goal);
      if (round >= times || (stop.reason !== undefined && kind !== "continue") || stop.isFailure)
        return this.arrive(stop, kind === "stepi");
      this.select(stop.actor, 0);
    }
  }

  select(actor: Actor, frame?: number): void {
    this.actor = actor;
    this.frame = frame ?? ownCall(this.calls);
  }

  private arrive({ reason, actor, isFailure }: Stop, isExact = false): void {
    const { debuggee } = this;
    const isAtLine = isExact || reason === undefined || reason.startsWith("Breakpoint");
    this.select(actor, isAtLine ? 0 : undefined);
    // A change is shown where it was made: in the kernel too, but not inside the library.
    if (reason?.startsWith("Watchpoint"))
      this.frame = Math.max(
        0,
        this.calls.findIndex(({ file }) => !file.library),
      );
    if (
      reason?.startsWith("kernel panic") ||
      (isFailure && !debuggee.core.inUserMode && !reason?.startsWith("Deadlock"))
    )
      this.frame = 0;
    if (reason !== undefined) this.say(reason);
    this.warnOfDivergence();
    if (isFailure && reason?.startsWith("Deadlock")) this.say(threadTable(debuggee, actor, this.hasOwnCores));
    if (debuggee.ending === undefined || !isInKernel(this.calls, this.frame)) this.showPlace();
  }

  showPlace(): void {
    const { debuggee, actor } = this;
    const call = this.calls[this.frame];
    const name = debuggee.nameOf(actor);
    if (call === undefined) {
      if (debuggee.ending === undefined) this.say(`${name} is not running any code.`);
      return;
    }
    const time =
      this.navigator.playback instanceof MovePlayback ? "" : `, ${toMs(debuggee.core.time).toFixed(3)} ms`;
    this.say(`${name}, in ${describeCall(call)} (step ${debuggee.position}${time})`);
    this.say(listing(call.file, call.line, call.line, call.line));
  }

  /** The schedule so far, played to its end, from where the user can add to it. */
  private takeOver(): MovePlayback {
    const { playback } = this.navigator;
    const isPicking = playback instanceof MovePlayback;
    if (isPicking && this.debuggee.ending !== undefined && this.history.length > 0) return playback;
    const script = isPicking
      ? { ...playback.script, moves: playback.script.moves.slice(0, playback.player?.begun) }
      : this.target.blank;
    if (!isPicking)
      this.say(
        "You are the scheduler now, from the program's first spawn. start gives the kernel its job back.",
      );
    const own = new MovePlayback({ ...script, saved: undefined });
    this.history.push({ playback, position: this.debuggee.position });
    this.replay(own, Number.POSITIVE_INFINITY, this.debuggee.position);
    return own;
  }

  /** With no thread, only lists those that can move. */
  pick(wanted: string, times: number): void {
    const before = this.takeOver();
    const player = before.player as Player;
    const [moves, { position }] = [[...before.script.moves], this.debuggee];
    try {
      for (let round = 0; wanted !== "" && round < times; round++) {
        const picked = pick(player, wanted);
        moves.push(...picked.moves);
        for (const line of picked.told) this.say(line);
        this.select(picked.moves[0].thread || this.debuggee.actor);
      }
    } finally {
      if (moves.length > before.script.moves.length) {
        this.history.push({ playback: before, position });
        this.navigator.playback = Object.assign(new MovePlayback({ ...before.script, moves }), { player });
      }
    }
    this.say(menu(player));
  }

  undo(): void {
    const earlier = this.history.pop();
    if (earlier === undefined)
      throw new CommandError("There is no pick to take back. reverse-step goes back a line.");
    this.replay(earlier.playback, earlier.position);
    this.select(this.debuggee.actor);
    const { playback } = this.navigator;
    if (playback instanceof MovePlayback && playback.player && this.debuggee.ending)
      this.say(menu(playback.player));
    else this.showPlace();
  }
}
