// All that the viewers draw from: the timeline of the threads, and what only a picture has room for.

import { buildTimeline, originDeclaredBy } from "../../base/timeline/build.ts";
import { countWhile, type Interval, type Timeline, within } from "../../base/timeline/timeline.ts";
import type { StampedEvent } from "../../base/trace/events.ts";
import { ThreadModel } from "../../base/trace/thread-model.ts";
import { Commands } from "./commands.ts";
import { cleanEvents, MOST_CORES, timeFrom } from "./events.ts";
import { type Origin, originSetBy } from "./origins.ts";
import type { Recording } from "./recording.ts";

/** A fraction of a second of searching for inversions. */
const MOST_EFFORT = 20_000_000;
/** Up to this many cores are shown even if they stayed idle. */
const FEW_CORES = 8;
/** A shorter handler would only cut the name of the thread that it interrupts in two. */
const LEAST_GAP_MS = 0.1;

/** A thread's time on a core. */
export interface Turn extends Interval {
  readonly thread: number;
  readonly name: string;
}

export interface Deadlock {
  readonly time: number;
  /** How many events lead up to it. The threads are still waiting then, and are ended by the next ones. */
  readonly count: number;
  readonly process: number;
}

export interface Run extends Interval {
  /** Clean ones, as `cleanEvent` makes them. */
  readonly events: readonly StampedEvent[];
  readonly timeline: Timeline;
  /** By core, in order. */
  readonly turns: ReadonlyMap<number, readonly Turn[]>;
  /** How many more cores there are, which never ran anything. */
  readonly unusedCores: number;
  readonly deadlocks: readonly Deadlock[];
  /** In order. All times in a run are the machine's, and only what is shown counts from these. */
  readonly origins: readonly Origin[];
}

export type Setting = Pick<Recording, "cores" | "unit" | "lostEvents">;

function follow(events: readonly StampedEvent[], end: number): Pick<Run, "turns" | "deadlocks" | "origins"> {
  const model = new ThreadModel();
  const commands = new Commands();
  const turns = new Map<number, (Turn & { to: number })[]>();
  const deadlocks: Deadlock[] = [];
  const origins: Origin[] = [];
  events.forEach((event, index) => {
    model.add(event);
    const origin = originSetBy(event, commands.add(event, model));
    if (origin !== undefined) origins.push(origin);
    const { kind, time, core } = event;
    if (kind === "run" || kind === "idle") {
      const last = turns.get(core)?.at(-1);
      const thread = kind === "run" ? model.threads.get(event.thread) : undefined;
      // A thread that is picked again at the end of its time slice has never left.
      if (last?.to === end && last.thread === thread?.id) return;
      if (last?.to === end) last.to = time;
      if (thread === undefined) return;
      if (last === undefined) turns.set(core, []);
      turns.get(core)?.push({ from: time, to: end, thread: thread.id, name: model.nameOf(thread) });
    } else if (kind === "cycle" || kind === "deadlock") {
      const process = kind === "cycle" ? model.threads.get(event.threads[0])?.process : event.process;
      // A cycle that stops its whole process is reported twice.
      const isEcho = kind === "deadlock" && deadlocks.at(-1)?.process === process;
      if (process !== undefined && !isEcho) deadlocks.push({ time, count: index + 1, process });
    }
  });
  return { turns, deadlocks, origins };
}

/** Leaves a gap in a core's turns wherever a long handler had it. */
function withoutHandlers(turns: readonly Turn[], core: number, { lines }: Timeline): Turn[] {
  const gaps = lines
    .flatMap((line) => (line.core === core ? line.runs : []))
    .filter(({ from, to, depth }) => depth === 0 && to - from >= LEAST_GAP_MS)
    .sort((one, other) => one.from - other.from);
  return turns.flatMap((turn) => {
    const inside = within(gaps, turn);
    const starts = [turn.from, ...inside.map(({ to }) => to)];
    const parts = starts.map((from, index) => ({ ...turn, from, to: inside[index]?.from ?? turn.to }));
    return inside.length === 0 ? turn : parts.filter(({ from, to }) => to > from);
  });
}

/** `events` must be clean, and lie within `extent`. */
export function runOver(events: readonly StampedEvent[], extent: Interval, setting: Setting): Run {
  const { unit, cores, lostEvents: lost } = setting;
  const timeline = buildTimeline(events, {
    origin: 0,
    until: extent.to,
    unit,
    lost,
    mostEffort: MOST_EFFORT,
  });
  const { turns, deadlocks, origins } = follow(events, extent.to);
  const showsIdle = unit === "ms" && cores <= FEW_CORES;
  const lanes = Array.from({ length: MOST_CORES }, (_, core) => core)
    .filter((core) => turns.has(core) || (showsIdle && core < cores))
    .map((core) => [core, withoutHandlers(turns.get(core) ?? [], core, timeline)] as const);
  // The checker's machine has a core for every thread that might be started, which is nobody's concern.
  const unusedCores =
    unit === "ms" && cores > lanes.length ? Math.floor(Math.min(cores, MOST_CORES)) - lanes.length : 0;
  return { ...extent, events, timeline, turns: new Map(lanes), unusedCores, deadlocks, origins };
}

export function runOf(recording: Recording): Run {
  const events = cleanEvents(recording.events);
  const last = events.at(-1)?.time ?? 0;
  // Nothing is known of the time after the trace filled.
  const to = recording.lostEvents > 0 ? last : timeFrom(last, recording.end);
  return runOver(events, { from: 0, to }, recording);
}

/** Leaves out the threads, inversions and deadlocks of all other processes. */
export function restrictedTo(run: Run, processes: ReadonlySet<number>): Run {
  const threads = run.timeline.threads.filter(({ process }) => processes.has(process));
  const ids = new Set(threads.map(({ id }) => id));
  const inversions = run.timeline.inversions.filter(({ waiterId }) => ids.has(waiterId));
  const deadlocks = run.deadlocks.filter(({ process }) => processes.has(process));
  return { ...run, timeline: { ...run.timeline, threads, inversions }, deadlocks };
}

/** For a picture with one axis: where the first program's own clock reads 0, or else the boot. */
export function soleOrigin({ events, timeline }: Run): number {
  const [first] = timeline.processNames.keys();
  return timeline.unit === "ms" ? (originDeclaredBy(events, first) ?? 0) : 0;
}

/** The run's timeline, with its times counted from `origin`. */
export function timelineFrom({ events, timeline, to }: Run, origin: number): Timeline {
  const { unit, lost } = timeline;
  return origin === 0
    ? timeline
    : buildTimeline(events, { origin, until: to, unit, lost, mostEffort: MOST_EFFORT });
}

/** How many events have happened by `time`. */
export function countAt({ events }: Run, time: number): number {
  return countWhile(events, (event) => event.time <= time);
}
