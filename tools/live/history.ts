// What a page remembers of a machine that may run for ever, and which part of that is worth showing.

import { countWhile } from "../../base/timeline/timeline.ts";
import type { StampedEvent } from "../../base/trace/events.ts";
import { declaredReplay, type Replay } from "../../base/trace/replay.ts";
import { SemaphoreLocks } from "../../base/trace/semaphores.ts";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { Commands } from "../view/commands.ts";
import { type Focus, focusOn, type View } from "../view/focus.ts";
import { type Origin, originSetBy } from "../view/origins.ts";
import { type Run, restrictedTo, runOver } from "../view/run.ts";
import type { Report } from "./protocol.ts";

/** When there are more events than the first, only the second are kept. */
const [MOST_EVENTS, KEPT_EVENTS] = [60_000, 40_000];
/** The picture of a running program covers this much of the wall clock's time. */
const SWEEP_MS = 2000;
/** The picture of a paused one covers no more events than this. */
const LEGIBLE_EVENTS = 120;
/** A command that has had no threads of its own making for this long has done what there was to see. */
const SETTLED_MS = 250;

export class History {
  /** How many events have been forgotten. */
  forgotten = 0;
  private events: StampedEvent[] = [];
  /** How many of the first events only stand in for the forgotten ones. */
  private standIns = 0;
  private readonly extent = { from: 0, to: 0 };
  private cores = 1;
  /** They outlive the events that set them. */
  private origins: Origin[] = [];
  private readonly present = new ThreadModel();
  private readonly shell = new Commands();

  /** When a process of the latest command last had more than one thread, or Infinity while one has. */
  private threadedUntil = -Infinity;
  /** How far the latest command has got in retelling its own past, in the machine's time. */
  private replay: Replay | undefined;
  /** The picture of a command that has ended, once background jobs have begun to push its events out. */
  private preserved: Run | undefined;

  /** Whether it was Step that last moved the machine. */
  private isStepping = false;
  /** A deadlock in the last step. The kernel may have ended its threads within the same step. */
  private deadlock: StampedEvent | undefined;

  /** Counts the commands, in the foreground or not. */
  get commands(): number {
    return this.shell.count;
  }

  /** Whether a command runs in the foreground. At the prompt none does, whatever runs in the background. */
  get isBusy(): boolean {
    return this.shell.isBusy;
  }

  /** Whether any process but the shell is alive. */
  get hasProcesses(): boolean {
    return this.present.processes.size > 1;
  }

  private get hasEnded(): boolean {
    return typeof this.shell.latest?.to === "number";
  }

  add({ events, time, cores, stepped = false }: Report): void {
    for (const event of events) this.addEvent(event);
    this.extent.to = Math.max(time, this.events.at(-1)?.time ?? 0);
    this.cores = cores;
    this.isStepping = stepped;
    if (events.length > 0)
      this.deadlock = stepped
        ? events.findLast(({ kind }) => kind === "cycle" || kind === "deadlock")
        : undefined;
    if (this.events.length - this.standIns <= MOST_EVENTS) return;
    if (this.hasEnded) this.preserved ??= this.snapshot();
    this.forget(this.events.length - KEPT_EVENTS);
  }

  /** The machine is off, so whatever was running has ended. */
  finish(): void {
    this.shell.finish(this.extent.to);
    this.replay = undefined;
  }

  /** A copy, which later reports leave alone. During a replay it ends where the replay has got to. */
  snapshot(): Run {
    if (this.preserved !== undefined && !this.isStepping) return this.preserved;
    const { from } = this.extent;
    const to = Math.max(from, Math.min(this.extent.to, this.replay?.time ?? Infinity));
    const events = this.events.slice(
      0,
      countWhile(this.events, ({ time }) => time <= to),
    );
    const run = runOver(events, { from, to }, { cores: this.cores, unit: "ms", lostEvents: 0 });
    return { ...run, origins: [...this.origins] };
  }

  /** Follows the present while a command runs, and then turns to the best of what it did. A step turns back. */
  focus(run: Run, speed: number): Focus {
    const command = this.shell.latest;
    const from = Math.max(command?.from ?? 0, run.from);
    const hasSettled = this.threadedUntil > from && run.to - this.threadedUntil > SETTLED_MS;
    if (command === undefined || this.replay !== undefined || !(this.hasEnded || hasSettled))
      return { ...this.viewOfPresent(run, from, speed), highlights: [] };
    const to = command.to !== null && command.to > from ? command.to : run.to;
    const best = focusOn(restrictedTo(run, command.processes), { from, to });
    return this.isStepping ? { ...best, ...this.viewOfPresent(run, from, speed) } : best;
  }

  private viewOfPresent({ events, to }: Run, earliest: number, speed: number): View {
    const span =
      this.replay?.span ?? (speed > 0 ? SWEEP_MS * speed : to - (events.at(-LEGIBLE_EVENTS)?.time ?? 0));
    const from = Math.max(earliest, to - span);
    const count = this.isStepping && this.deadlock !== undefined ? events.lastIndexOf(this.deadlock) + 1 : 0;
    const cursor = count > 0 ? { time: events[count - 1].time, count } : null;
    return { window: { from, to: to + (to - from) * 0.02 }, cursor };
  }

  private addEvent(event: StampedEvent): void {
    const { present, shell } = this;
    this.events.push(event);
    const thread = present.add(event);
    const beginsCommand = shell.add(event, present);
    const origin = originSetBy(event, beginsCommand);
    if (origin !== undefined) this.origins.push(origin);
    if (beginsCommand) [this.threadedUntil, this.replay, this.preserved] = [-Infinity, undefined, undefined];

    const own = shell.latest?.processes;
    if (own === undefined) return;
    if (beginsCommand || event.kind === "spawn" || event.kind === "exit") {
      const isThreaded = [...present.processes].some(([id, { threads }]) => threads > 1 && own.has(id));
      this.threadedUntil = isThreaded ? Infinity : Math.min(this.threadedUntil, event.time);
    }
    const replay = thread !== undefined && own.has(thread.process) ? declaredReplay(event) : undefined;
    if (this.hasEnded) this.replay = undefined;
    else if (replay !== undefined)
      this.replay = { ...replay, time: replay.time + (this.origins.at(-1)?.time ?? 0) };
  }

  /** The picture stays right, since a summary of the model takes the place of the events. */
  private forget(count: number): void {
    const model = new ThreadModel();
    const semaphores = new SemaphoreLocks();
    // A command that is still running may start processes for ever, so it forgets those that are gone.
    const own = this.hasEnded ? undefined : this.shell.latest?.processes;
    for (const event of this.events.slice(0, count)) {
      const thread = model.add(event);
      if (thread !== undefined && !model.processes.has(thread.process)) own?.delete(thread.process);
      semaphores.add(event);
    }
    this.extent.from = this.events[count - 1].time;
    this.origins = this.origins.filter(
      (_, index, all) => (all[index + 1]?.since ?? Infinity) > this.extent.from,
    );
    const summary = semaphores.withSummary(model.summary(this.extent.from), this.extent.from);
    this.events = summary.concat(this.events.slice(count));
    this.forgotten += count - this.standIns;
    this.standIns = summary.length;
  }
}
