// A recording in the Trace Event format, which Perfetto and chrome://tracing open.
import type { Interval, ThreadHistory } from "../../base/timeline/timeline.ts";
import { ThreadModel, type Wait } from "../../base/trace/thread-model.ts";
import { printable } from "./events.ts";
import type { Recording } from "./recording.ts";
import { type Run, runOf } from "./run.ts";
import { describeSpan } from "./words.ts";

/** In microseconds. Multiples of it are exact both as doubles and as nanoseconds, so no rounding makes slices overlap. */
const GRAIN = 0.125;

/** The format calls a group of lanes a process. The kernel's own processes follow these. */
const GROUP = { cores: 1, locks: 2, inversions: 3 };

interface Lane {
  readonly pid: number;
  readonly tid: number;
}

type Details = Record<string, unknown>;

/** A move is shown as a millisecond. */
function microseconds(time: number): number {
  return Math.round((time * 1000) / GRAIN) * GRAIN;
}

class Writer {
  readonly lines: string[] = [];
  /** Where the last slice of each lane ended. */
  private readonly ends: number[] = [];

  write(event: Details): void {
    this.lines.push(JSON.stringify(event));
  }

  group(pid: number, name: string): void {
    this.write({ ph: "M", name: "process_name", pid, tid: 0, args: { name } });
    this.write({ ph: "M", name: "process_sort_index", pid, tid: 0, args: { sort_index: pid } });
  }

  lane(pid: number, name: string): Lane {
    // Perfetto takes a lane with its group's number for a main thread, so the numbers stay apart.
    const lane = { pid, tid: 1_000_000 + this.ends.push(0) };
    this.write({ ph: "M", name: "thread_name", ...lane, args: { name } });
    return lane;
  }

  /** Slices must come in order. One that would overlap the last is cut short. */
  slice(lane: Lane, { from, to }: Interval, cat: string, name: string, args?: Details): void {
    const index = lane.tid - 1_000_001;
    const ts = Math.max(microseconds(from), this.ends[index]);
    const dur = microseconds(to) - ts;
    if (dur <= 0) return;
    this.ends[index] = ts + dur;
    this.write({ ph: "X", cat, name, ...lane, ts, dur, args });
  }

  instant(lane: Lane | undefined, time: number, cat: string, name: string): void {
    const place = lane === undefined ? { s: "g", pid: GROUP.cores, tid: 0 } : { s: "t", ...lane };
    this.write({ ph: "i", cat, name, ...place, ts: microseconds(time) });
  }
}

type Lanes = Map<number, { readonly lane: Lane; readonly history: ThreadHistory }>;

function writeCores(writer: Writer, { turns }: Run): void {
  writer.group(GROUP.cores, "Cores");
  for (const [core, list] of turns) {
    const lane = writer.lane(GROUP.cores, `core ${core}`);
    for (const turn of list) writer.slice(lane, turn, "core", turn.name, { thread: turn.thread });
  }
}

/** A lane for each core and depth of nesting, below the cores' own. */
function writeHandlers(writer: Writer, { timeline }: Run): void {
  const runs = timeline.lines.flatMap(({ name, core, runs }) => runs.map((run) => ({ name, core, ...run })));
  runs.sort((one, other) => one.core - other.core || one.depth - other.depth || one.from - other.from);
  const lanes = new Map<string, Lane>();
  for (const { name, core, depth, raised, from, to } of runs) {
    const title = `core ${core} handlers${depth > 0 ? `, nested ${depth} deep` : ""}`;
    const lane = lanes.get(title) ?? writer.lane(GROUP.cores, title);
    lanes.set(title, lane);
    // Under the ideal clock a handler may take no time.
    const interval = { from, to: Math.max(to, from + GRAIN / 1000) };
    writer.slice(lane, interval, "interrupt", name, { core, latency: from - raised });
  }
}

function writeThreads(writer: Writer, { timeline }: Run): Lanes {
  const groups = new Map<number, number>();
  for (const [process, name] of timeline.processNames) {
    const pid = GROUP.inversions + 1 + groups.size;
    groups.set(process, pid);
    writer.group(pid, `${name}, process ${process}`);
  }
  const lanes: Lanes = new Map();
  for (const history of timeline.threads) {
    const lane = writer.lane(groups.get(history.process) ?? 0, history.name);
    lanes.set(history.id, { lane, history });
    for (const span of history.spans) writer.slice(lane, span, span.state, describeSpan(span));
  }
  return lanes;
}

/** Holds need not nest, so each mutex has a lane of its own. */
function writeLocks(writer: Writer, { timeline }: Run): void {
  const holds = new Map<number, (Interval & { holder: string })[]>();
  for (const thread of timeline.threads) {
    for (const [lock, intervals] of thread.holds) {
      const list = holds.get(lock) ?? [];
      holds.set(lock, list);
      for (const interval of intervals) list.push({ ...interval, holder: thread.name });
    }
  }
  if (holds.size > 0) writer.group(GROUP.locks, "Mutexes");
  for (const [lock, list] of holds) {
    const name = timeline.lockNames.get(lock) ?? `mutex #${lock}`;
    const lane = writer.lane(GROUP.locks, name);
    list.sort((one, other) => one.from - other.from);
    for (const hold of list) writer.slice(lane, hold, "lock", `${hold.holder} holds ${name}`);
  }
}

function writeInversions(writer: Writer, { timeline }: Run): void {
  if (timeline.inversions.length > 0) writer.group(GROUP.inversions, "Priority inversions");
  const lanes = new Map<number, Lane>();
  for (const { waiterId, waiter, holder, lock, ms, spans } of timeline.inversions) {
    const lane = lanes.get(waiterId) ?? writer.lane(GROUP.inversions, `suffered by ${waiter}`);
    lanes.set(waiterId, lane);
    for (const span of spans)
      writer.slice(lane, span, "inversion", "priority inversion", { waiter, holder, lock, ms });
  }
}

/** The thread that an interrupt happened to find on its core has woken nobody. */
function endedByInterrupt({ on, deadline }: Wait, time: number, { timeline }: Run): boolean {
  return (
    on === "sleep" || on === "terminal" || on === "device" || (timeline.unit === "ms" && deadline <= time)
  );
}

/** An arrow leads from the waker to where the woken thread next runs. */
function writeWakes(writer: Writer, run: Run, lanes: Lanes): void {
  const model = new ThreadModel();
  const wakes = new Map<number, Lane & { ts: number }>();
  run.events.forEach((event, id) => {
    if (event.kind === "ready") {
      const woken = model.threads.get(event.thread);
      const waker = lanes.get(model.cores.get(event.core)?.id ?? Number.NaN);
      const isWake =
        woken?.state === "blocked" && woken.wait && !endedByInterrupt(woken.wait, event.time, run);
      if (isWake && waker !== undefined && waker.history.id !== woken.id) {
        // An arrow must begin inside a slice, and a thread wakes its joiners just after its end.
        const ts = Math.min(microseconds(event.time), microseconds(waker.history.to) - GRAIN);
        wakes.set(woken.id, { ...waker.lane, ts: Math.max(0, ts) });
      }
    } else if (event.kind === "run" && wakes.has(event.thread)) {
      const flow = { cat: "wake", name: "wakes", id };
      writer.write({ ph: "s", ...flow, ...wakes.get(event.thread) });
      writer.write({
        ph: "f",
        bp: "e",
        ...flow,
        ...lanes.get(event.thread)?.lane,
        ts: microseconds(event.time),
      });
      wakes.delete(event.thread);
    }
    model.add(event);
  });
}

function writeMoments(writer: Writer, { events, timeline, deadlocks }: Run, lanes: Lanes): void {
  for (const event of events) {
    if (event.kind !== "spawn" && event.kind !== "priority") continue;
    const thread = lanes.get(event.thread);
    if (thread === undefined) continue;
    const name = `${thread.history.name} (thread ${event.thread})`;
    const priority = event.kind === "spawn" ? event.priority : event.effective;
    writer.write({
      ph: "C",
      cat: "priority",
      name,
      ...thread.lane,
      ts: microseconds(event.time),
      args: { priority },
    });
  }
  for (const { lane, history } of lanes.values()) {
    for (const { release, deadline, missed } of history.jobs) {
      if (release !== null) writer.instant(lane, release, "release", "release");
      if (missed) writer.instant(lane, deadline, "miss", "missed deadline");
      else writer.instant(lane, deadline, "deadline", "deadline");
    }
  }
  for (const { time, thread, text } of timeline.marks)
    writer.instant(lanes.get(thread.id)?.lane, time, "mark", text);
  for (const time of timeline.resets) writer.instant(undefined, time, "reset", "watchdog reset");
  for (const { time } of deadlocks) writer.instant(undefined, time, "deadlock", "deadlock");
}

export function traceEventsOf(recording: Recording): string {
  const run = runOf(recording);
  const writer = new Writer();
  writeCores(writer, run);
  writeHandlers(writer, run);
  const lanes = writeThreads(writer, run);
  writeLocks(writer, run);
  writeInversions(writer, run);
  writeWakes(writer, run, lanes);
  writeMoments(writer, run, lanes);
  const { title, ending, unit, lostEvents } = recording;
  const about = JSON.stringify({ title: printable(title), ending: printable(ending), unit, lostEvents });
  return `{"displayTimeUnit":"ms","otherData":${about},"traceEvents":[\n${writer.lines.join(",\n")}\n]}\n`;
}
