// Chooses the rows of a drawing and fills in their cells.

import { counted, milliseconds } from "../text/layout.ts";
import { widthOf } from "../text/width.ts";
import { type Cell, overlay, type Scale, stateCells } from "./cells.ts";
import { handlerRows } from "./handler-rows.ts";
import { contains, type Interval, type Job, type ThreadHistory, type Timeline, within } from "./timeline.ts";

/** Below one thread's row, for the locks that it held and again for the priorities that it was raised to. */
const MOST_BANDS = 3;

/** Words that are written over a row's cells. */
export interface Caption {
  readonly column: number;
  readonly text: string;
}

/** A row before the drawing's scale is known, which depends on the longest label. */
export interface Row {
  readonly label: string;
  readonly priority?: number;
  /** Only on the row of a thread's states. */
  readonly thread?: ThreadHistory;
  /** Only on a row that shows one kind of cell. */
  readonly cell?: Cell;
  /** A heading has none. */
  readonly fill?: (scale: Scale) => { cells: Cell[]; captions: Caption[] };
}

export interface Layout {
  readonly rows: Row[];
  /** What did not fit, a phrase each. */
  readonly omissions: string[];
}

/** Names what each long wait was for, in the middle of the wait. */
function waitCaptions(thread: ThreadHistory, cells: readonly Cell[], scale: Scale): Caption[] {
  const captions: Caption[] = [];
  const shortest = 5 * scale.msPerColumn;
  for (const { from, to, awaited } of within(thread.spans, scale.window)) {
    if (to - from < shortest || awaited === "" || widthOf(awaited) !== awaited.length) continue;
    const first = scale.columnOf(from) + 1;
    const room = scale.columnOf(to) - first;
    const text = [` waits for ${awaited} `, ` ${awaited} `].find(({ length }) => length + 2 <= room);
    if (text === undefined) continue;
    const column = first + ((room - text.length) >> 1);
    // Words must not hide the place where a wait turns into an inversion.
    const covered = cells.slice(column - 1, column + text.length + 1);
    if (covered.every((cell) => cell === covered[0])) captions.push({ column, text });
  }
  return captions;
}

function threadRow(thread: ThreadHistory, { inversions }: Timeline): Row {
  return {
    label: thread.name,
    priority: thread.priority,
    thread,
    fill: (scale) => {
      const cells = stateCells(thread.spans, scale);
      for (const { waiterId, spans } of inversions)
        if (waiterId === thread.id) overlay(cells, "inverted", spans, scale);
      return { cells, captions: waitCaptions(thread, cells, scale) };
    },
  };
}

function bandRow(label: string, cell: Cell, intervals: readonly Interval[]): Row {
  return {
    label,
    cell,
    fill: (scale) => ({ cells: overlay(scale.filled<Cell>("blank"), cell, intervals, scale), captions: [] }),
  };
}

/** A lone moment grows into `word` if there is room. The word begins with the cell's glyph. */
function momentsRow(label: string, cell: Cell, times: readonly number[], word = ""): Row {
  return {
    label,
    cell,
    fill: (scale) => {
      const cells = scale.filled<Cell>("blank");
      for (const time of times) cells[scale.columnOf(time)] = cell;
      const column = scale.columnOf(times[0]);
      if (times.length > 1 || column + word.length > scale.columns) return { cells, captions: [] };
      return { cells: cells.fill(cell, column, column + word.length), captions: [{ column, text: word }] };
    },
  };
}

/** Where several share a column, a miss wins. */
function jobsRow(jobs: readonly Job[]): Row {
  return {
    label: "  jobs",
    cell: "deadline",
    fill: (scale) => {
      const cells = scale.filled<Cell>("blank");
      for (const { release } of jobs)
        if (release !== null && contains(scale.window, release)) cells[scale.columnOf(release)] = "release";
      for (const { deadline, missed } of jobs) {
        if (!contains(scale.window, deadline)) continue;
        const column = scale.columnOf(deadline);
        if (missed) cells[column] = "miss";
        else if (cells[column] === "release") cells[column] = "both";
        else if (cells[column] === "blank") cells[column] = "deadline";
      }
      return { cells, captions: [] };
    },
  };
}

/** A row for each list that reaches into the window. If there are too many, the last row stands for the rest. */
function bandRows(
  lists: ReadonlyMap<number, readonly Interval[]>,
  window: Interval,
  cellOf: (key: number) => Cell,
  labelOne: (key: number) => string,
  labelRest: (count: number) => string,
): Row[] {
  const bands = [...lists].filter(([, intervals]) => within(intervals, window).length > 0);
  const rest = bands.length > MOST_BANDS ? bands.splice(MOST_BANDS - 1) : [];
  const rows = bands.map(([key, intervals]) => bandRow(labelOne(key), cellOf(key), intervals));
  if (rest.length === 0) return rows;
  const fill: Row["fill"] = (scale) => {
    const cells = scale.filled<Cell>("blank");
    for (const [key, intervals] of rest) overlay(cells, cellOf(key), intervals, scale);
    return { cells, captions: [] };
  };
  return [...rows, { label: labelRest(rest.length), cell: cellOf(rest[0][0]), fill }];
}

/** The threads of an inversion come first, and then those that ran longest. */
function mostTelling(
  threads: ThreadHistory[],
  timeline: Timeline,
  window: Interval,
  most: number,
): ThreadHistory[] {
  if (threads.length <= most) return threads;
  const involved = new Set<number>();
  for (const { waiterId, holderId, spans } of timeline.inversions)
    if (within(spans, window).length > 0) involved.add(holderId).add(waiterId);
  const scored = threads.map((thread) => {
    let score = involved.has(thread.id) ? window.to - window.from : 0;
    for (const { from, to, state } of within(thread.spans, window))
      if (state === "running") score += Math.min(to, window.to) - Math.max(from, window.from);
    return { thread, score };
  });
  scored.sort((one, other) => other.score - one.score);
  return scored.slice(0, most).map(({ thread }) => thread);
}

/** Each process's threads stand together, the most urgent on top. */
export function layOut(timeline: Timeline, window: Interval, mostThreads: number): Layout {
  const alive = timeline.threads.filter(({ from, to }) => from < window.to && to > window.from);
  const shown = mostTelling(alive, timeline, window, mostThreads);
  shown.sort(
    (one, other) => one.process - other.process || other.priority - one.priority || one.id - other.id,
  );
  const manyProcesses = shown.some(({ process }) => process !== shown[0].process);
  const marks = timeline.marks.filter(({ time }) => contains(window, time));

  const rows: Row[] = [];
  shown.forEach((thread, index) => {
    if (manyProcesses && thread.process !== shown[index - 1]?.process)
      rows.push({ label: `${timeline.processNames.get(thread.process)}, process ${thread.process}` });
    const held = (lock: number): string => `  holds ${timeline.lockNames.get(lock)}`;
    const heldCell = (lock: number): Cell => (timeline.semaphores.has(lock) ? "taken" : "holding");
    const jobs = thread.jobs.filter(
      ({ release, deadline }) =>
        contains(window, deadline) || (release !== null && contains(window, release)),
    );
    rows.push(
      threadRow(thread, timeline),
      ...(jobs.length > 0 ? [jobsRow(jobs)] : []),
      ...bandRows(thread.holds, window, heldCell, held, (count) => `  holds ${count} more`),
      ...bandRows(
        thread.raises,
        window,
        () => "raised",
        (level) => `  raised to ${level}`,
        () => "  other raises",
      ),
    );
    if (within(thread.loans, window).length > 0) rows.push(bandRow("  inherits", "lent", thread.loans));
    const times = marks.filter((mark) => mark.thread === thread).map(({ time }) => time);
    if (times.length > 0) rows.push(momentsRow("  marks", "mark", times));
  });
  const resets = timeline.resets.filter((time) => contains(window, time));
  if (resets.length > 0) rows.push(momentsRow("watchdog", "reset", resets, "RESET"));
  rows.push(...handlerRows(timeline.lines, window));

  const omissions: string[] = [];
  if (shown.length < alive.length) omissions.push(counted(alive.length - shown.length, "less busy thread"));
  if (timeline.lost > 0)
    omissions.push(
      `the end of the run, since the trace had no room for ${counted(timeline.lost, "more event")}`,
    );
  if (timeline.searchedUntil !== null)
    omissions.push(
      `inversions and blocking after ${milliseconds(timeline.searchedUntil)}, since too many threads wait`,
    );
  return { rows, omissions };
}
