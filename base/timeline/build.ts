// Turns the kernel's trace events into a timeline.
import type { StampedEvent } from "../trace/events.ts";
import { InversionDetector, lockName } from "../trace/inversions.ts";
import { ThreadModel, type Wait } from "../trace/thread-model.ts";
import { ThreadRecorder } from "./recorder.ts";
import type { Mark, Timeline, Unit } from "./timeline.ts";

export interface TimelineOptions {
  /** Keeps only these processes and their descendants. Default: every process. */
  readonly roots?: readonly number[];
  /** The machine's time that becomes 0. Default: when the first process that is kept began. */
  readonly origin?: number;
  /** How many further events the capture had no room for. */
  readonly lost?: number;
  /** Default: "ms". Moves have no length, so nobody can lose any to an inversion. */
  readonly unit?: Unit;
  /** The machine's time up to which the threads that are still alive go on. Default: the last event's. */
  readonly until?: number;
  /** Bounds the search for inversions, as `InversionDetector.effort` counts it. */
  readonly mostEffort?: number;
}

export function describeAwaited({ on, name, object }: Wait): string {
  if (on === "mutex") return lockName(name, object);
  if (on === "cond" || on === "semaphore") return name ?? `${on} #${object}`;
  if (on === "join" || on === "child") return `${name} to end`;
  if (on === "park") return "unpark";
  return on === "terminal" ? "the terminal" : `a ${on}`;
}

/** The detector sees every process's events, since any thread can be the one that keeps a holder off its core. */
function findInversions(
  events: readonly StampedEvent[],
  origin: number,
  { until = events[events.length - 1].time, mostEffort = Infinity }: TimelineOptions,
): Pick<Timeline, "inversions" | "searchedUntil"> {
  const detector = new InversionDetector();
  const last = events.find((event) => {
    detector.add(event);
    return detector.effort > mostEffort;
  });
  const inversions = detector.finish(last?.time ?? until).map((inversion) => ({
    ...inversion,
    spans: inversion.spans.map(({ from, to }) => ({ from: from - origin, to: to - origin })),
  }));
  return { inversions, searchedUntil: last === undefined ? null : last.time - origin };
}

/** A thread is kept only if the events include its birth. */
export function buildTimeline(events: readonly StampedEvent[], options: TimelineOptions = {}): Timeline {
  const { roots, lost = 0, unit = "ms", until = -Infinity } = options;
  const isRoot = (process: number): boolean => roots === undefined || roots.includes(process);
  const origin =
    options.origin ?? events.find((event) => event.kind === "process" && isRoot(event.process))?.time ?? 0;

  const model = new ThreadModel();
  const threads: ThreadRecorder[] = [];
  const living = new Map<number, ThreadRecorder>();
  const processNames = new Map<number, string>();
  const lockNames = new Map<number, string>();
  const marks: Mark[] = [];
  const resets: number[] = [];
  let contended = false;
  let time = -Infinity;
  let end = 0;

  for (const event of events) {
    // The cores' clocks can differ a little, and a history must never run backwards.
    if (event.time - origin > time) time = event.time - origin;
    const { kind } = event;
    const state = model.add(event);
    if (kind === "process") {
      if (isRoot(event.process) || processNames.has(event.parent))
        processNames.set(event.process, event.name);
    } else if (kind === "reset") {
      if (processNames.has(event.process)) resets.push(time);
    } else if (kind === "spawn") {
      if (!processNames.has(event.process)) continue;
      const thread = new ThreadRecorder(event.thread, event.name, event.process, event.priority, time);
      threads.push(thread);
      living.set(thread.id, thread);
    } else if (state !== undefined) {
      const thread = living.get(state.id);
      if (thread === undefined) continue;
      if (kind === "run" || kind === "ready" || kind === "block") {
        const { wait } = state;
        if (wait === null) thread.enter(time, state.core === null ? "ready" : "running", "");
        else if (wait.on === "sleep") thread.enter(time, "asleep", "");
        else thread.enter(time, wait.on === "mutex" ? "blocked" : "waiting", describeAwaited(wait));
        if (wait?.on === "mutex") contended = true;
      } else if (kind === "acquire") {
        lockNames.set(event.lock, lockName(event.name, event.lock));
        thread.acquire(time, event.lock);
      } else if (kind === "release") thread.release(time, event.lock);
      else if (kind === "priority") thread.changePriority(time, state.base, state.priority);
      else if (kind === "mark") marks.push({ time, thread, text: event.text });
      else if (kind === "exit") {
        thread.close(time);
        living.delete(thread.id);
        end = time;
      }
    }
  }
  if (living.size > 0) end = Math.max(time, until - origin);
  for (const thread of living.values()) thread.close(end);

  // Without a wait for a mutex there is no inversion, and a second pass over the events is saved.
  const kept = new Set(threads.map(({ id }) => id));
  const search = contended && unit === "ms" ? findInversions(events, origin, options) : undefined;
  const inversions = search?.inversions.filter(({ waiterId }) => kept.has(waiterId)) ?? [];
  const searchedUntil = search?.searchedUntil ?? null;
  return { unit, end, threads, processNames, lockNames, marks, resets, inversions, searchedUntil, lost };
}
