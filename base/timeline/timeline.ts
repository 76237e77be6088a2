// What a trace says about a run, as plain data. Times are milliseconds since the timeline's origin.
import type { Blocking, HiddenInversion } from "../trace/blocking.ts";
import type { Inversion } from "../trace/inversions.ts";

/** What times count. A counterexample has no clock, so there they count the steps of its report, or in version 1 moves. */
export type Unit = "ms" | "steps" | "moves";

export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** A thread is "blocked" on a mutex, "asleep" in `sleep`, and "waiting" for anything else. */
export type State = "running" | "ready" | "blocked" | "waiting" | "asleep";

export interface Span extends Interval {
  readonly state: State;
  /** What a blocked or waiting thread waits for, in a word or two. */
  readonly awaited: string;
}

/** The work that a thread did under one deadline. */
export interface Job {
  /** Null if the trace does not tell. */
  readonly release: number | null;
  readonly deadline: number;
  /** Null if it never ended. */
  readonly end: number | null;
  readonly missed: boolean;
}

/** Every list of intervals is in order of time, and its members do not overlap. */
export interface ThreadHistory extends Interval {
  readonly id: number;
  readonly name: string;
  readonly process: number;
  /** The base priority that it had for longest. */
  readonly priority: number;
  /** Its whole life, without gaps. */
  readonly spans: readonly Span[];
  /** When it held each lock, by the lock's serial number. */
  readonly holds: ReadonlyMap<number, readonly Interval[]>;
  /** When inheritance or a ceiling kept it above its base, by effective priority. */
  readonly raises: ReadonlyMap<number, readonly Interval[]>;
  /** When it had inherited a deadline earlier than its own. */
  readonly loans: readonly Interval[];
  readonly jobs: readonly Job[];
}

/** One run of a handler, with those that are nested inside it. */
export interface HandlerRun extends Interval {
  readonly raised: number;
  /** How many handlers it is inside. */
  readonly depth: number;
}

/** One interrupt line on one core. */
export interface LineHistory {
  readonly name: string;
  readonly core: number;
  /** The most handlers that its own was ever inside. */
  readonly depth: number;
  readonly runs: readonly HandlerRun[];
  /** When it had been raised, but was held back. */
  readonly pending: readonly Interval[];
  /** When its handler stood still for a more urgent one. */
  readonly cutInto: readonly Interval[];
}

export interface Mark {
  readonly time: number;
  readonly thread: ThreadHistory;
  readonly text: string;
}

/** How many waits there were for each kind of thing. Only the first two can be searched for inversions. */
export interface WaitCounts {
  mutex: number;
  semaphoreAsLock: number;
  /** Other semaphores, condition variables, `park` and `join`. */
  other: number;
}

export interface Timeline {
  readonly unit: Unit;
  readonly end: number;
  /** In order of birth. */
  readonly threads: readonly ThreadHistory[];
  /** While a handler has a thread's core, that thread counts as ready. */
  readonly lines: readonly LineHistory[];
  readonly processNames: ReadonlyMap<number, string>;
  readonly lockNames: ReadonlyMap<number, string>;
  /** Those of the locks that are semaphores. */
  readonly semaphores: ReadonlySet<number>;
  readonly marks: readonly Mark[];
  /** When the watchdog ended a process. */
  readonly resets: readonly number[];
  readonly inversions: readonly Inversion[];
  /** By thread, for those that had any. */
  readonly blocking: ReadonlyMap<number, Blocking>;
  readonly hiddenInversions: readonly HiddenInversion[];
  readonly waits: Readonly<WaitCounts>;
  /** What made one thread more urgent than another. */
  readonly urgency: "priority" | "deadline";
  /** When the search for inversions was given up as too costly, if it was. */
  readonly searchedUntil: number | null;
  /** How many events after `end` the capture had no room for. */
  readonly lost: number;
}

export function contains(window: Interval, time: number): boolean {
  return time >= window.from && time <= window.to;
}

/** The members of an ordered list that reach into `window`. */
export function within<Member extends Interval>(list: readonly Member[], window: Interval): Member[] {
  const first = countWhile(list, ({ to }) => to <= window.from);
  const last = countWhile(list, ({ from }) => from < window.to);
  return list.slice(first, last);
}

/** How much of `window` an ordered list covers. */
export function timeWithin(list: readonly Interval[], window: Interval): number {
  let total = 0;
  for (const { from, to } of within(list, window))
    total += Math.min(to, window.to) - Math.max(from, window.from);
  return total;
}

/** A binary search: `holds` must be true of a first part of the list and false of the rest. */
export function countWhile<Member>(list: readonly Member[], holds: (member: Member) => boolean): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
