// Runs a test once, within bounds that do not depend on the host, and judges what happened.

import { buildTimeline } from "../../../base/timeline/build.ts";
import { Drawing, drawLegend } from "../../../base/timeline/drawing.ts";
import type { StampedEvent } from "../../../base/trace/events.ts";
import type { Machine } from "../../machine/machine.ts";
import type { MachineEvent, Monitor } from "../../machine/options.ts";
import { toMs, toTicks } from "../../machine/time.ts";
import { formatPlaces, type Place, placesOf } from "../../runtime/backtrace.ts";
import { cpu } from "../../runtime/processor.ts";
import { advanceWithin, NO_LIMITS } from "../../system/run.ts";
import type { Job, System } from "../../system/system.ts";
import type { Test } from "../manifest.ts";
import { ENTRY, KIT } from "../programs.ts";
import { type Finding, PAGE } from "./finding.ts";
import { Meter } from "./meter.ts";
import { Waits } from "./waits.ts";

const SLICE = 100_000;
const MOST_OUTPUT = 2 ** 20;
/** In all, live or not. The machine's own limits leave out what many processes use together. */
const MOST_ALLOCATED = 512 * 2 ** 20;
const MOST_EVENTS = 20_000;
const MOST_LINES_SHOWN = 24;
const MOST_CORES_SHOWN = 4;

/** Without the calls that say nothing about the test or the submission. Each line has a break in front. */
function backtraceOf(places: readonly Place[]): string {
  return formatPlaces(places.filter(({ file }) => file !== KIT && file !== ENTRY));
}

class Run implements Monitor {
  readonly machine: Machine;
  readonly meter: Meter;
  readonly waits = new Waits();
  readonly streams = { 1: "", 2: "" };
  readonly events: StampedEvent[] = [];
  /** Why the grader switched the machine off, if it did. */
  interruption: Finding | undefined;
  private allocated = 0;

  constructor(system: System, job: Job) {
    const machine = system.bootFor(job)({
      interactive: false,
      colour: false,
      verbose: false,
      arrivals: () => [],
      nextInput: () => null,
      output: (channel, text) => this.hear(channel, text),
    });
    this.machine = machine;
    this.meter = new Meter(machine);
    machine.trace.listeners.add((event) => {
      this.waits.add(event as StampedEvent);
      if (this.events.length < MOST_EVENTS) this.events.push(event as StampedEvent);
    });
    machine.monitor = this;
  }

  /** The hardware tells of a failed assertion, so a kernel that ignores one gains nothing. */
  notice(event: MachineEvent): void {
    this.meter.notice(event);
    if (event.kind === "system call") this.waits.noticeCall(event.name, event.values);
    if (event.kind !== "crash") return;
    const { error, summary, places } = event.failure;
    const [first, ...rest] = error?.message.split("\n") ?? [];
    const details = (rest.join("\n") + backtraceOf(places)).replace(/^\n/, "");
    this.stop(error?.name === "AssertionError" ? first : summary, details);
  }

  afterBurst(): void {
    this.allocated += cpu.allocated;
    if (this.allocated > MOST_ALLOCATED)
      this.stop(
        `expected at most ${MOST_ALLOCATED / 2 ** 20} MiB to be allocated, but got more`,
        this.whereabouts(),
      );
  }

  private hear(channel: 1 | 2, text: string): void {
    if (this.interruption !== undefined) return;
    this.streams[channel] += text.slice(0, MOST_OUTPUT + 1 - this.streams[channel].length);
    if (this.streams[channel].length > MOST_OUTPUT)
      this.stop(`expected at most ${MOST_OUTPUT} characters of output, but got more`, "");
  }

  private stop(message: string, details: string): void {
    this.interruption ??= { message, details };
    this.machine.ending ??= { outcome: "limit", status: 4 };
  }

  private whereabouts(): string {
    return this.machine.cores
      .filter(({ state }) => state === "running" || state === "busy")
      .slice(0, MOST_CORES_SHOWN)
      .map(({ index, context, interruptsEnabled }) => {
        const masked = interruptsEnabled ? "" : ", with interrupts off";
        return `Core ${index} is in ${context.label}${masked}${backtraceOf(placesOf(context.top))}`;
      })
      .join("\n");
  }

  finish({ maxSteps, maxTime }: Test): void {
    const { machine } = this;
    const late = (when: string): void => {
      const pollers = this.waits.pollers.join(", ");
      const message =
        pollers === ""
          ? `expected the test to end, but it was still going after ${when}`
          : `expected every thread to end or to wait with no time-out, but found busy waiting in ${pollers}, after ${when}`;
      this.stop(message, this.whereabouts());
    };
    while (machine.ending === undefined) {
      if (machine.counts.steps >= maxSteps)
        late(`${maxSteps} steps, at ${Math.floor(toMs(machine.time))} ms`);
      else if (machine.time >= toTicks(maxTime)) late(`${maxTime} ms`);
      else advanceWithin(machine, NO_LIMITS, toTicks(maxTime), SLICE);
    }
  }
}

function lastLines(text: string): string {
  return text.trimEnd().split("\n").slice(-MOST_LINES_SHOWN).join("\n");
}

function timelineOf(events: readonly StampedEvent[]): string {
  try {
    const timeline = buildTimeline(events);
    if (timeline.threads.length < 2) return "";
    const drawing = new Drawing(timeline, { ...PAGE, mostThreads: 10 });
    return [...drawing.lines(), ...drawLegend([drawing], PAGE)].join("\n");
  } catch {
    // The events are a student's, and may be nonsense. The verdict does not rest on them.
    return "";
  }
}

function complaintAbout({ machine, streams, meter }: Run, test: Test, receipt: string): string | undefined {
  const { outcome, status } = machine.ending ?? {};
  if (outcome === "usage")
    return `expected the kernel to boot, but it said: ${lastLines(streams[2]).split("\n").at(-1)}`;
  if (outcome === "panic") return "expected the test to end, but the kernel panicked";
  if (outcome === "deadlock") return "expected the test to end, but its threads all wait for ever";
  if (!streams[1].includes(receipt))
    return `expected the test to reach its end, but it was cut short with status ${status}`;
  return status === 0 ? meter.objection(test) : `expected the exit status 0, but got ${status}`;
}

/** Null if the run passes. Throws a `LoadError` if something does not compile. */
export function judgeRun(system: System, job: Job, test: Test, receipt: string): Finding | null {
  const run = new Run(system, job);
  run.finish(test);
  const message = run.interruption?.message ?? complaintAbout(run, test, receipt);
  if (message === undefined) return null;
  const said = run.machine.ending?.outcome === "usage" ? "" : lastLines(run.streams[2]);
  const parts = [run.interruption?.details, said, run.waits.words, timelineOf(run.events)];
  return { message, details: parts.filter((part) => part).join("\n\n") };
}
