// What a page remembers of a machine that may run for ever, and which part of that is worth showing.

import type { Interval } from "../../base/timeline/timeline.ts";
import type { StampedEvent } from "../../base/trace/events.ts";
import { SemaphoreLocks } from "../../base/trace/semaphores.ts";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { type Focus, focusOn } from "../view/focus.ts";
import { type Origin, originSetBy } from "../view/origins.ts";
import { type Run, runOver } from "../view/run.ts";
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
  /** Counts the commands. One lasts for as long as any process but the shell does. */
  commands = 0;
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
  private command = { from: 0, to: 0 };
  /** When a process last had more than one thread. */
  private threadedAt = -Infinity;

  get isBusy(): boolean {
    return this.present.processes.size > 1;
  }

  private get isThreaded(): boolean {
    return this.present.threads.size > this.present.processes.size;
  }

  add({ events, time, cores }: Report): void {
    for (const event of events) {
      const wasBusy = this.isBusy;
      if (this.isThreaded) this.threadedAt = event.time;
      const origin = originSetBy(event, this.present);
      if (origin !== undefined) this.origins.push(origin);
      this.present.add(event);
      this.events.push(event);
      if (wasBusy) this.command.to = event.time;
      else if (this.isBusy) {
        this.commands++;
        this.command = { from: event.time, to: event.time };
      }
    }
    this.extent.to = Math.max(time, this.events.at(-1)?.time ?? 0);
    this.cores = cores;
    if (this.events.length - this.standIns > MOST_EVENTS) this.forget(this.events.length - KEPT_EVENTS);
  }

  /** A copy, which later reports leave alone. */
  snapshot(): Run {
    const run = runOver([...this.events], this.extent, { cores: this.cores, unit: "ms", lostEvents: 0 });
    return { ...run, origins: [...this.origins] };
  }

  /** Follows the present while a command runs, and then turns to the best of what it did. */
  focus(run: Run, speed: number): Focus {
    const from = Math.max(this.command.from, run.from);
    const command: Interval = { from, to: this.isBusy || this.command.to <= from ? run.to : this.command.to };
    if (!this.isBusy && this.commands > 0 && speed > 0) return focusOn(run, command);
    const hasSettled = !this.isThreaded && this.threadedAt > from && run.to - this.threadedAt > SETTLED_MS;
    if (hasSettled && speed > 0) return focusOn(run, command);

    const earliest = speed > 0 ? run.to - SWEEP_MS * speed : (run.events.at(-LEGIBLE_EVENTS)?.time ?? 0);
    const start = Math.max(from, earliest);
    return { window: { from: start, to: run.to + (run.to - start) * 0.02 }, cursor: null, highlights: [] };
  }

  /** The picture stays right, since a summary of the model takes the place of the events. */
  private forget(count: number): void {
    const model = new ThreadModel();
    const semaphores = new SemaphoreLocks();
    for (const event of this.events.slice(0, count)) {
      model.add(event);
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
