// Turns the kernel's trace events into a timeline.
import { BlockingMeter } from "../trace/blocking.ts";
import type { StampedEvent } from "../trace/events.ts";
import { lockName } from "../trace/inversions.ts";
import { declaredOrigin } from "../trace/origin.ts";
import { declaredReplay } from "../trace/replay.ts";
import { SemaphoreLocks } from "../trace/semaphores.ts";
import { isBetweenThreads, ThreadModel, type Wait } from "../trace/thread-model.ts";
import { HandlerRecorder } from "./handlers.ts";
import { ThreadRecorder } from "./recorder.ts";
import type { Mark, Timeline, Unit, WaitCounts } from "./timeline.ts";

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

export function describeAwaited({ on, name, object, wanted = object }: Wait): string {
  if (wanted !== object) return `${lockName(name, object)}'s ceiling`;
  if (on === "mutex" || on === "cond" || on === "semaphore") return lockName(name, object, on);
  if (on === "join" || on === "child") return `${name} to end`;
  if (on === "device" && name !== null) return `the ${name}`;
  if (on === "park") return "unpark";
  if (on === "quiesce") return "the others to rest";
  return on === "terminal" ? "the terminal" : `a ${on}`;
}

type Findings = Pick<Timeline, "inversions" | "blocking" | "hiddenInversions" | "searchedUntil">;

const NO_FINDINGS: Findings = {
  inversions: [],
  blocking: new Map(),
  hiddenInversions: [],
  searchedUntil: null,
};

/** The meter sees every process's events, since any thread can be the one that keeps a holder off its core. */
function measureBlocking(
  events: readonly StampedEvent[],
  origin: number,
  semaphores: SemaphoreLocks,
  kept: ReadonlySet<number>,
  { until = events[events.length - 1].time, mostEffort = Infinity }: TimelineOptions,
): Findings {
  const meter = new BlockingMeter();
  const last = events.find((event) => {
    // Some semaphores look like locks at first. The meter need not be misled, since their whole use is known.
    if (event.kind !== "create" || semaphores.isLock(event.object)) meter.add(event);
    return meter.effort > mostEffort;
  });
  const inversions = meter
    .finish(last?.time ?? until)
    .filter(({ waiterId }) => kept.has(waiterId))
    .map((inversion) => ({
      ...inversion,
      spans: inversion.spans.map(({ from, to }) => ({ from: from - origin, to: to - origin })),
    }));
  return {
    inversions,
    blocking: new Map([...meter.blocking].filter(([id]) => kept.has(id))),
    hiddenInversions: [...meter.hidden.values()].filter(({ waiterId }) => kept.has(waiterId)),
    searchedUntil: last === undefined ? null : last.time - origin,
  };
}

/** Where the clock of `process` first reads 0, if it has one of its own and the events reach that far. */
export function originDeclaredBy(events: readonly StampedEvent[], process: number): number | undefined {
  const threads = new Set<number>();
  for (const event of events) {
    if (event.kind === "spawn" && event.process === process) threads.add(event.thread);
    const origin = event.kind === "mark" && threads.has(event.thread) ? declaredOrigin(event) : undefined;
    if (origin !== undefined) return origin < events[events.length - 1].time ? origin : undefined;
  }
  return undefined;
}

/** A thread is kept only if the events include its birth. */
export function buildTimeline(events: readonly StampedEvent[], options: TimelineOptions = {}): Timeline {
  const { roots, lost = 0, unit = "ms", until = -Infinity } = options;
  const isRoot = (process: number): boolean => roots === undefined || roots.includes(process);
  const origin =
    options.origin ?? events.find((event) => event.kind === "process" && isRoot(event.process))?.time ?? 0;

  const sinceOrigin = (time: number | null): number | null => (time === null ? null : time - origin);
  const semaphores = new SemaphoreLocks();
  for (const event of events) semaphores.add(event);

  const model = new ThreadModel();
  const handlers = new HandlerRecorder();
  const threads: ThreadRecorder[] = [];
  const living = new Map<number, ThreadRecorder>();
  const processNames = new Map<number, string>();
  const lockNames = new Map<number, string>();
  const marks: Mark[] = [];
  const resets: number[] = [];
  const waits: WaitCounts = { mutex: 0, semaphoreAsLock: 0, other: 0 };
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
    } else if (kind === "raised" || kind === "entered" || kind === "ended") {
      const { core } = event;
      const wasInHandler = handlers.isInHandler(core);
      handlers.add(event, core, time);
      if (handlers.isInHandler(core) !== wasInHandler)
        living.get(model.runningOn(core))?.enter(time, wasInHandler ? "running" : "ready", "");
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
        if (kind === "ready" && event.due !== undefined) thread.wake(event.due - origin);
        if (wait?.on === "mutex") waits.mutex++;
        else if (wait !== null && semaphores.isLock(wait.object)) waits.semaphoreAsLock++;
        else if (wait !== null && isBetweenThreads(wait)) waits.other++;
      } else if (kind === "acquire") {
        lockNames.set(event.lock, lockName(event.name, event.lock));
        thread.acquire(time, event.lock);
      } else if (kind === "take" && semaphores.isLock(event.object)) {
        lockNames.set(event.object, lockName(event.name, event.object, "semaphore"));
        thread.acquire(time, event.object);
      } else if (kind === "release") thread.release(time, event.lock);
      else if (kind === "post" && semaphores.isLock(event.object)) thread.release(time, event.object);
      else if (kind === "deadline")
        thread.changeDeadline(time, sinceOrigin(event.own), sinceOrigin(event.effective));
      else if (kind === "priority") thread.changePriority(time, state.base, state.priority);
      else if (kind === "mark" && (declaredOrigin(event) ?? declaredReplay(event)) === undefined)
        marks.push({ time, thread, text: event.text });
      else if (kind === "exit") {
        thread.close(time, true);
        living.delete(thread.id);
        end = time;
      }
    }
  }
  if (living.size > 0) end = Math.max(time, until - origin);
  for (const thread of living.values()) thread.close(end);
  handlers.close(end);

  // If nobody waited for a lock or was raised, nobody was blocked, and another pass over the events is saved.
  const mayBlock = waits.mutex + waits.semaphoreAsLock > 0 || threads.some(({ raises }) => raises.size > 0);
  const kept = new Set(threads.map(({ id }) => id));
  const findings =
    mayBlock && unit === "ms" ? measureBlocking(events, origin, semaphores, kept, options) : NO_FINDINGS;
  const urgency = model.byDeadline ? "deadline" : "priority";
  const taken = new Set([...lockNames.keys()].filter((lock) => semaphores.isLock(lock)));
  return {
    unit,
    end,
    threads,
    lines: handlers.lines,
    processNames,
    lockNames,
    semaphores: taken,
    marks,
    resets,
    waits,
    urgency,
    lost,
    ...findings,
  };
}
