// Says in words what an event was, and what is under the pointer.

import { amount } from "../../base/text/layout.ts";
import { describeAwaited } from "../../base/timeline/build.ts";
import {
  contains,
  type Interval,
  type Span,
  type ThreadHistory,
  type Unit,
  within,
} from "../../base/timeline/timeline.ts";
import type { StampedEvent } from "../../base/trace/events.ts";
import { lockName } from "../../base/trace/inversions.ts";
import type { Run } from "./run.ts";

const MOST_DETAILS = 10;

/** A moment, to the microsecond. */
export function timeText(time: number, unit: Unit): string {
  return unit === "ms" ? `${time.toFixed(3)} ms` : `move ${Math.floor(time)}`;
}

export function describeSpan({ state, awaited }: Span): string {
  return awaited === "" ? state : `${state === "blocked" ? "blocked on" : "waits for"} ${awaited}`;
}

/** Here and below, `origin` is the time that is shown as 0. */
export function describeEvent(event: StampedEvent, { timeline }: Run, origin = 0): string {
  const nameOf = (id: number): string =>
    timeline.threads.find((thread) => thread.id === id)?.name ?? `thread ${id}`;
  const who = "thread" in event ? nameOf(event.thread) : "";
  const program = "process" in event ? (timeline.processNames.get(event.process) ?? "a process") : "";
  switch (event.kind) {
    case "process":
      return `${program} starts`;
    case "spawn":
      return `${who} is created, with priority ${event.priority}`;
    case "ready":
      return `${who} becomes ready`;
    case "run":
      return `core ${event.core} switches to ${who}`;
    case "idle":
      return `core ${event.core} goes idle`;
    case "block":
      return event.on === "sleep" ? `${who} goes to sleep` : `${who} waits for ${describeAwaited(event)}`;
    case "give-up":
      return `${who} gives up its wait`;
    case "exit":
      return `${who} ends`;
    case "priority":
      return `${who} now has priority ${event.effective}`;
    case "deadline":
      if (event.effective === null) return `${who} now has no deadline`;
      return `${who} ${event.effective === event.own ? "now has" : "inherits"} a deadline at ${timeText(event.effective - origin, timeline.unit)}`;
    case "daemon":
      return `${who} is a daemon`;
    case "create":
      return `a semaphore is created, with the value ${event.value}`;
    case "take":
    case "post":
      return `${who} ${event.kind}s ${lockName(event.name, event.object, "semaphore")}`;
    case "affinity":
      return `${who} may run on ${event.cpu === null ? "any core" : `core ${event.cpu} only`}`;
    case "acquire":
      return `${who} locks ${lockName(event.name, event.lock)}`;
    case "release":
      return `${who} unlocks ${timeline.lockNames.get(event.lock) ?? "a mutex"}`;
    case "cycle":
      return "a cycle of waits closes";
    case "deadlock":
      return `no thread of ${program} can ever run again`;
    case "reset":
      return `the watchdog resets ${program}`;
    case "raised":
      return `the ${event.name} line is raised on core ${event.core}`;
    case "entered":
      return `core ${event.core} enters the ${event.name} handler`;
    case "ended":
      return `the ${event.name} handler ends`;
    case "mark":
      return `${who}: ${event.text}`;
  }
}

function extentText({ from, to }: Interval, unit: Unit, origin: number): string {
  return `for ${amount(to - from, unit)}, from ${timeText(from - origin, unit)}`;
}

function at<Member extends Interval>(list: readonly Member[], time: number): Member | undefined {
  return within(list, { from: time, to: time })[0];
}

/** A heading, and a line for each fact. Marks count if they are within `reach` of `time`. */
export function describeThread(
  { timeline }: Run,
  thread: ThreadHistory,
  time: number,
  reach: number,
  origin = 0,
): string[] {
  const { unit } = timeline;
  const span = at(thread.spans, time);
  if (span === undefined) return [];
  const lines = [
    `${thread.name}, priority ${thread.priority}`,
    `${describeSpan(span)} ${extentText(span, unit, origin)}`,
  ];
  for (const { waiterId, holder, ms, spans } of timeline.inversions) {
    if (waiterId === thread.id && at(spans, time))
      lines.push(
        `priority inversion: less urgent threads keep ${holder} off a core, which costs ${amount(ms, unit)}`,
      );
  }
  for (const [lock, holds] of thread.holds) {
    const hold = at(holds, time);
    if (hold) lines.push(`holds ${timeline.lockNames.get(lock)} ${extentText(hold, unit, origin)}`);
  }
  for (const [level, raises] of thread.raises) {
    const raise = at(raises, time);
    if (raise) lines.push(`raised to priority ${level} ${extentText(raise, unit, origin)}`);
  }
  const loan = at(thread.loans, time);
  if (loan) lines.push(`has inherited a deadline ${extentText(loan, unit, origin)}`);
  const nearby = { from: time - reach, to: time + reach };
  const when = (moment: number): string => timeText(moment - origin, unit);
  for (const { release, deadline, end, missed } of thread.jobs) {
    if (release !== null && contains(nearby, release)) lines.push(`released at ${when(release)}`);
    if (!contains(nearby, deadline)) continue;
    const ending = end === null ? "was not seen to end" : `ended at ${when(end)}`;
    lines.push(`${missed ? "missed " : ""}deadline at ${when(deadline)}: the job ${ending}`);
  }
  for (const mark of timeline.marks)
    if (mark.thread.id === thread.id && contains(nearby, mark.time)) lines.push(`◆ ${mark.text}`);
  return lines.slice(0, MOST_DETAILS);
}

export function describeCore({ turns, timeline }: Run, core: number, time: number, origin = 0): string[] {
  const turn = at(turns.get(core) ?? [], time);
  return [
    `core ${core}`,
    turn === undefined ? "idle" : `runs ${turn.name} ${extentText(turn, timeline.unit, origin)}`,
  ];
}
