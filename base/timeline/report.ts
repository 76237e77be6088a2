// The whole account of a timeline: its drawing, the legend, and its marks, misses, blocking and inversions in words.

import { amount, counted, milliseconds, NARROWEST, wrap } from "../text/layout.ts";
import { BLOCKING_KINDS } from "../trace/blocking.ts";
import { type Inversion, LEAST_REPORTED_MS } from "../trace/inversions.ts";
import { Drawing, type DrawingOptions, drawLegend } from "./drawing.ts";
import { contains, type Interval, type Timeline, within } from "./timeline.ts";

const MOST_MARKS = 10;
const MOST_INVERSIONS = 5;
const MOST_MISSES = 5;
const MOST_BLOCKED = 10;
/** Less is the cost of switching threads. */
const LEAST_BLOCKING_MS = 0.1;

export function describeInversion({ waiter, holder, lock, ms, spans }: Inversion): string {
  const loss = `At ${milliseconds(spans[0].from)}, ${waiter} lost ${milliseconds(ms)} waiting for ${lock}`;
  return `${loss}: it needed ${holder} to run, and threads less urgent than ${waiter} ran instead.`;
}

function listOf(heading: string, items: string[], total: number, width: number): string[] {
  const rest = total > items.length ? [`  and ${total - items.length} more`] : [];
  return ["", ...wrap(heading, width), ...items.flatMap((item) => wrap(item, width, "  ")), ...rest];
}

function listMarks(timeline: Timeline, window: Interval, width: number): string[] {
  const marks = timeline.marks.filter(({ time }) => contains(window, time));
  if (marks.length === 0) return [];
  const items = marks
    .slice(0, MOST_MARKS)
    .map(({ time, thread, text }) => `At ${amount(time, timeline.unit)}, ${thread.name}: ${text}`);
  return listOf(`${counted(marks.length, "mark")}:`, items, marks.length, width);
}

/** The deadlines that were missed within `window`, in order of time and in words. */
export function describeMisses({ threads }: Timeline, window: Interval): string[] {
  return threads
    .flatMap(({ name, jobs }) => jobs.map((job) => ({ name, ...job })))
    .filter(({ missed, deadline }) => missed && contains(window, deadline))
    .sort((one, other) => one.deadline - other.deadline)
    .map(({ name, deadline, end }) => {
      const outcome =
        end === null ? "was not seen to finish" : `finished ${milliseconds(end - deadline)} late`;
      return `At ${milliseconds(deadline)}, ${name} missed its deadline, and ${outcome}.`;
    });
}

function listMisses(timeline: Timeline, window: Interval, width: number): string[] {
  const jobs = timeline.threads.flatMap((thread) => thread.jobs);
  if (jobs.length === 0) return [];
  const misses = describeMisses(timeline, window);
  const elsewhere = outsideNote(jobs.filter(({ missed }) => missed).length - misses.length);
  if (misses.length === 0) return ["", ...wrap(`No missed deadlines${elsewhere}.`, width)];
  const heading = `${counted(misses.length, "missed deadline")}${elsewhere}:`;
  return listOf(heading, misses.slice(0, MOST_MISSES), misses.length, width);
}

function listBlocking({ threads, blocking }: Timeline, width: number): string[] {
  const entries = threads.flatMap(({ id, name }) => {
    const times = blocking.get(id);
    const kinds = BLOCKING_KINDS.filter((kind) => times !== undefined && times[kind] >= LEAST_BLOCKING_MS);
    if (times === undefined || kinds.length === 0) return [];
    const text = `${name}: ${kinds.map((kind) => `${milliseconds(times[kind])} ${kind}`).join(", ")}`;
    return [{ text, total: kinds.reduce((total, kind) => total + times[kind], 0) }];
  });
  if (entries.length === 0) return [];
  entries.sort((one, other) => other.total - one.total);
  const items = entries.slice(0, MOST_BLOCKED).map(({ text }) => text);
  return listOf("Blocking by less urgent threads, over the whole run:", items, entries.length, width);
}

function outsideNote(count: number): string {
  return count > 0 ? ` in this window (${count} outside it)` : "";
}

/** What "no inversions" rests on, and what it does not cover. */
function describeSearch({ waits, urgency, hiddenInversions }: Timeline): string[] {
  const { mutex, semaphoreAsLock, other } = waits;
  const looked = `${counted(mutex, "wait")} for a mutex and ${semaphoreAsLock} for a semaphore used as a lock`;
  const others = other > 0 ? `${counted(other, "wait")} for other things, ` : "";
  const lines = [
    `Looked at, by ${urgency}: ${looked}.`,
    `Not looked at: ${others}spinning, losses under ${LEAST_REPORTED_MS} ms, and other schedules.`,
  ];
  for (const { waiter, holder, rival, lock } of hiddenInversions.slice(0, 1))
    lines.push(
      `A spare core may have hidden one: ${waiter} waited for ${lock} while ${holder} and the more urgent ` +
        `${rival} both ran. Try --cores 1, or taskset 0 in the shell.`,
    );
  return lines;
}

function listInversions(timeline: Timeline, window: Interval, width: number): string[] {
  const inside = timeline.inversions.filter(({ spans }) => within(spans, window).length > 0);
  const elsewhere = outsideNote(timeline.inversions.length - inside.length);
  if (inside.length === 0) {
    const basis = elsewhere === "" ? describeSearch(timeline) : [];
    return listOf(`No priority inversions${elsewhere}.`, basis, 0, width);
  }
  inside.sort((one, other) => other.ms - one.ms);
  const order = inside.length > 1 ? ", the worst first" : "";
  const heading = `${counted(inside.length, "priority inversion")}${elsewhere}${order}:`;
  return listOf(heading, inside.slice(0, MOST_INVERSIONS).map(describeInversion), inside.length, width);
}

export function reportOn(timeline: Timeline, options: DrawingOptions): string[] {
  const width = Math.max(options.width, NARROWEST);
  const drawing = new Drawing(timeline, options);
  const { window } = drawing.scale;
  return [
    ...drawing.lines(),
    "",
    ...drawLegend([drawing], options),
    ...listMarks(timeline, window, width),
    // Moves have no length, so nothing can be late or lose time.
    ...(timeline.unit === "ms"
      ? [
          ...listMisses(timeline, window, width),
          ...listBlocking(timeline, width),
          ...listInversions(timeline, window, width),
        ]
      : []),
  ];
}
