// The mission log: the tasks' own lines, and what the kernel's trace says of the mutex and the watchdog.

import { paint, wrap } from "../../../base/text/layout.ts";
import type { Page } from "../../../base/timeline/drawing.ts";
import {
  contains,
  type Interval,
  type ThreadHistory,
  type Timeline,
  within,
} from "../../../base/timeline/timeline.ts";
import { LEAST_DELAY_MS } from "./measures.ts";
import { MISSED, ON_TIME } from "./plan.ts";

export interface Entry {
  readonly time: number;
  readonly source: string;
  readonly text: string;
  readonly alarming?: boolean;
}

/** What one thread did with the mutex during `window`. */
function mutexEntries(thread: ThreadHistory, timeline: Timeline, window: Interval): Entry[] {
  const entries: Entry[] = [];
  const add = (time: number, text: string): void => {
    // A reset takes the mutex from its owner, which is no act of the thread's.
    const wasReset = timeline.resets.some((reset) => thread.from < reset && reset <= time);
    if (contains(window, time) && !wasReset) entries.push({ time, source: thread.name, text });
  };
  for (const hold of [...thread.holds.values()].flatMap((holds) => within(holds, window))) {
    add(hold.from, "locks the bus mutex");
    for (const { from, to, state } of within(thread.spans, hold))
      if (state === "ready" && to - from > LEAST_DELAY_MS)
        add(from, "is preempted, with the mutex still locked");
    add(hold.to, "unlocks the bus mutex");
  }
  for (const { from, state } of within(thread.spans, window))
    if (state === "blocked") add(from, "blocks on the bus mutex");
  for (const [priority, raises] of thread.raises)
    for (const { from } of within(raises, window)) add(from, `is raised to priority ${priority}`);
  return entries;
}

/** Everything that happened in `window`, and of the rest only how each cycle went. In order of time. */
export function missionLog(timeline: Timeline, window: Interval): Entry[] {
  const entries: Entry[] = [];
  for (const { time, thread, text } of timeline.marks) {
    if (thread.name === "bc_sched" || contains(window, time))
      entries.push({ time, source: thread.name, text, alarming: text.endsWith(MISSED) });
  }
  for (const thread of timeline.threads) {
    entries.push(...mutexEntries(thread, timeline, window));
    if (thread.name === "main" && timeline.resets.some((reset) => reset < thread.from))
      entries.push({ time: thread.from, source: "lander", text: "starts the flight software again" });
  }
  for (const time of timeline.resets)
    entries.push({ time, source: "watchdog", text: "RESET: the flight software is ended", alarming: true });
  // What is done to a thread is traced microseconds before what causes it, but reads better after.
  const order = ({ time, text }: Entry): number => time + (text.startsWith("is ") ? LEAST_DELAY_MS : 0);
  return entries.sort((one, other) => order(one) - order(other));
}

/** Makes one entry of each run of good cycles. */
export function condense(entries: readonly Entry[]): Entry[] {
  const condensed: Entry[] = [];
  let first: string | null = null;
  for (const entry of entries) {
    const cycle = entry.text.endsWith(ON_TIME) ? (/\d+/.exec(entry.text)?.[0] ?? null) : null;
    if (cycle !== null && first !== null)
      condensed[condensed.length - 1] = { ...entry, text: `cycles ${first} to ${cycle}: bc_dist ${ON_TIME}` };
    else {
      condensed.push(entry);
      first = cycle;
    }
  }
  return condensed;
}

export function formatEntry({ time, source, text, alarming }: Entry, { width, colour }: Page): string[] {
  const lead = `${String(Math.floor(time)).padStart(5)} ms  ${source.padEnd(9)} `;
  return wrap(text, width, lead).map((line) => paint(line, alarming ? "1;31" : "", colour));
}
