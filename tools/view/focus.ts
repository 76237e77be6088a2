// Finds the parts of a run that are worth a look, so that nobody has to hunt for them.
import { amount } from "../../base/text/layout.ts";
import { contains, type Interval, within } from "../../base/timeline/timeline.ts";
import { isBetweenThreads } from "../../base/trace/thread-model.ts";
import { countAt, type Run } from "./run.ts";

/** About as many events as one screen can tell apart. */
const LEGIBLE_EVENTS = 240;
const MOST_OF_A_KIND = 2;

/** Several events can have one time, so a moment also says how many have happened. */
export interface Cursor {
  readonly time: number;
  readonly count: number;
}

export interface View {
  readonly window: Interval;
  /** Null stands for the run's end, or a live machine's present. */
  readonly cursor: Cursor | null;
}

export interface Highlight extends View {
  readonly kind: "deadlock" | "inversion" | "miss" | "raise" | "reset" | "overview";
  readonly name: string;
}

export interface Focus extends View {
  /** The most telling first. */
  readonly highlights: readonly Highlight[];
}

export function cursorAt(run: Run, time: number): Cursor {
  return { time, count: countAt(run, time) };
}

function lengthOf({ from, to }: Interval): number {
  return to - from;
}

function longest<Member extends Interval>(list: readonly Member[]): Member {
  return list.reduce((best, member) => (lengthOf(member) > lengthOf(best) ? member : best));
}

function padded(interval: Interval, share: number): Interval {
  const margin = lengthOf(interval) * share;
  return { from: interval.from - margin, to: interval.to + margin };
}

function middleOf(run: Run, { from, to }: Interval): Cursor {
  return cursorAt(run, (from + to) / 2);
}

/** From the first thread that a program started to the end of the last. Loading and printing are left out. */
function threadedPart({ timeline }: Run, part: Interval, process?: number): Interval {
  const seen = new Set<number>();
  let [from, to] = [Infinity, -Infinity];
  for (const thread of timeline.threads) {
    const counts = seen.has(thread.process) && (process ?? thread.process) === thread.process;
    seen.add(thread.process);
    if (counts && thread.to > part.from && thread.from < part.to)
      [from, to] = [Math.min(from, thread.from), Math.max(to, thread.to)];
  }
  return from < to ? { from: Math.max(from, part.from), to: Math.min(to, part.to) } : part;
}

/** The time just before `cursor`, as far back as can be read. */
function leadUp(run: Run, { time, count }: Cursor, earliest: number): Interval {
  const from = Math.max(earliest, run.events[Math.max(0, count - LEGIBLE_EVENTS)].time);
  return padded({ from, to: time }, 0.06);
}

function deadlocksIn(run: Run, part: Interval): Highlight[] {
  const found = run.deadlocks.filter(({ time }) => contains(part, time)).slice(0, MOST_OF_A_KIND);
  return found.map((cursor) => {
    const { from } = threadedPart(run, { from: part.from, to: cursor.time }, cursor.process);
    return { kind: "deadlock", name: "Deadlock", window: leadUp(run, cursor, from), cursor };
  });
}

function inversionsIn(run: Run, part: Interval): Highlight[] {
  const found = run.timeline.inversions.filter(({ spans }) => within(spans, part).length > 0);
  // Beside a long inversion, a short one is no news.
  found.sort((one, other) => other.ms - one.ms);
  const worst = found.slice(0, MOST_OF_A_KIND).filter(({ ms }) => ms > found[0].ms / 2);
  return worst.map(({ waiter, ms, spans }) => ({
    kind: "inversion",
    name: `Inversion: ${waiter} loses ${amount(ms, "ms")}`,
    window: padded({ from: spans[0].from, to: spans[spans.length - 1].to }, 0.2),
    cursor: middleOf(run, longest(spans)),
  }));
}

/** The first missed deadline, from the job's release to its end. */
function missesIn(run: Run, part: Interval): Highlight[] {
  const misses = run.timeline.threads.flatMap(({ name, jobs }) =>
    jobs
      .filter(({ missed, deadline }) => missed && contains(part, deadline))
      .map((job) => ({ name, ...job })),
  );
  if (misses.length === 0) return [];
  const { name, release, deadline, end } = misses.reduce((first, miss) =>
    miss.deadline < first.deadline ? miss : first,
  );
  const cursor = cursorAt(run, deadline);
  const window =
    release !== null && release < deadline
      ? padded({ from: release, to: end ?? deadline }, 0.3)
      : leadUp(run, cursor, part.from);
  return [{ kind: "miss", name: `${name} misses a deadline`, window, cursor }];
}

function raisesIn(run: Run, part: Interval): Highlight[] {
  const raises = run.timeline.threads.flatMap(({ name, raises }) =>
    [...raises].flatMap(([level, intervals]) => {
      const inside = within(intervals, part);
      return inside.length === 0 ? [] : [{ ...longest(inside), name: `${name} is raised to ${level}` }];
    }),
  );
  if (raises.length === 0) return [];
  const raise = longest(raises);
  return [{ kind: "raise", name: raise.name, window: padded(raise, 2), cursor: middleOf(run, raise) }];
}

function resetsIn(run: Run, part: Interval): Highlight[] {
  const time = run.timeline.resets.find((time) => contains(part, time));
  if (time === undefined) return [];
  const cursor = cursorAt(run, time);
  return [{ kind: "reset", name: "Reset", window: leadUp(run, cursor, part.from), cursor }];
}

/** A lasting moment in `part` in which many threads run, are ready, or wait for each other. */
function busiestIn(run: Run, part: Interval): Cursor | null {
  const busy = new Set<number>();
  let best = { score: 0, from: 0, to: 0 };
  run.events.forEach((event, index) => {
    if (event.kind === "ready") busy.add(event.thread);
    else if (event.kind === "exit" || (event.kind === "block" && !isBetweenThreads(event)))
      busy.delete(event.thread);
    const [from, to] = [event.time, run.events[index + 1]?.time ?? run.to];
    const score = busy.size ** 2 * (to - from);
    if (score > best.score && from >= part.from && to <= part.to) best = { score, from, to };
  });
  return best.score === 0 ? null : middleOf(run, best);
}

/** All of the threads' work, and before that a piece of it if the whole is too dense to read. */
function overviewsOf(run: Run, part: Interval): Highlight[] {
  const threaded = threadedPart(run, part);
  const cursor = threaded === part ? null : busiestIn(run, threaded);
  const whole: Highlight = { kind: "overview", name: "Overview", window: padded(threaded, 0.03), cursor };
  const [first, last] = [countAt(run, threaded.from), countAt(run, threaded.to) - 1];
  if (last - first < 4 * LEGIBLE_EVENTS) return [whole];
  const centre = cursor?.count ?? (first + last) >> 1;
  const start = Math.min(Math.max(first, centre - LEGIBLE_EVENTS / 2), last - LEGIBLE_EVENTS);
  const window = { from: run.events[start].time, to: run.events[start + LEGIBLE_EVENTS].time };
  return [{ kind: "overview", name: "Close-up", window, cursor }, whole];
}

export function focusOn(run: Run, part: Interval): Focus {
  const incidents = [deadlocksIn, inversionsIn, missesIn, resetsIn, raisesIn].flatMap((find) =>
    find(run, part),
  );
  const overviews = overviewsOf(run, part);
  const highlights = [...incidents, ...(incidents.length > 0 ? overviews.slice(-1) : overviews)];
  return { window: highlights[0].window, cursor: highlights[0].cursor, highlights };
}
