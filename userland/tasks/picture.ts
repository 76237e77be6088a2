// The timeline of a task set's run.
import { getpid, type StampedEvent } from "sojourn";
import { wrap } from "../../base/text/layout.ts";
import { roundStepFrom } from "../../base/timeline/axis.ts";
import { buildTimeline } from "../../base/timeline/build.ts";
import { Drawing, drawLegend, type Page } from "../../base/timeline/drawing.ts";
import { describeInversion } from "../../base/timeline/report.ts";
import { type Interval, type Job, type Span, within } from "../../base/timeline/timeline.ts";
import type { Outcome, Result, Trace } from "./run.ts";
import { isPeriodic, releaseOf, sum, type Task, toMs } from "./task.ts";

/** More periods of one task than this cannot be told apart. */
const MOST_PERIODS = 12;
const MOST_INVERSIONS = 3;

/** How much of a run one picture can show, in ticks. */
export function legibleLength(tasks: readonly Task[], until: number): number {
  const lastOffset = Math.max(...tasks.map(({ offset }) => Math.min(offset, until)));
  const oneRound = lastOffset + sum(tasks.map(({ cost }) => cost));
  const deadlines = tasks
    .map(({ offset, deadline }) => offset + deadline)
    .filter((time) => time <= 2 * oneRound);
  const whole = Math.max(tasks.some(isPeriodic) ? until : 0, oneRound, ...deadlines);
  return Math.min(whole, ...tasks.map(({ offset, period }) => offset + MOST_PERIODS * period));
}

/** The trace cannot tell when a job that had to wait for the one before was released. The table can. */
function jobsOf(task: Task, { jobs, finishes }: Outcome, until: number): Job[] {
  const list: Job[] = [];
  for (let job = 0; job < jobs && toMs(releaseOf(task, job)) <= until; job++) {
    const release = releaseOf(task, job);
    const end = job < finishes.length ? finishes[job] : null;
    const missed = (end ?? Infinity) > release + task.deadline;
    list.push({
      release: toMs(release),
      deadline: toMs(release + task.deadline),
      end: end && toMs(end),
      missed,
    });
  }
  return list;
}

/**
 * A thread can lose its core between one job's last work and the sleep before the next. It is ready then, but has
 * nothing to do, so the picture shows it as asleep.
 */
function idleBetweenJobs(spans: readonly Span[], jobs: readonly Job[]): Span[] {
  const gaps = jobs
    .map(({ end }, job) => ({ from: end ?? Infinity, to: jobs[job + 1]?.release ?? Infinity }))
    .filter(({ from, to }) => from < to);
  return spans.flatMap((span): Span[] => {
    const [gap] = span.state === "ready" ? within(gaps, span) : [];
    if (gap === undefined) return [span];
    const [from, to] = [Math.max(span.from, gap.from), Math.min(span.to, gap.to)];
    const parts: Span[] = [
      { ...span, to: from },
      { from, to, state: "asleep", awaited: "" },
      { ...span, from: to },
    ];
    return parts.filter((part) => part.from < part.to);
  });
}

/** `shown` is in ticks. */
export function drawRun(
  tasks: readonly Task[],
  result: Result,
  trace: Trace,
  shown: Interval,
  policy: string,
  page: Page,
): string[] {
  const window = { from: toMs(shown.from), to: toMs(shown.to) };
  const { origin, until, lost } = trace;
  // This process began before the trace did, and a timeline needs the event that says so.
  const urgency = policy === "edf" ? "deadline" : "priority";
  const birth: StampedEvent = {
    kind: "process",
    process: getpid(),
    parent: 0,
    name: "tasks",
    urgency,
    time: 0,
    core: 0,
  };
  const whole = buildTimeline([birth, ...trace.events], {
    origin,
    lost,
    until: lost > 0 ? undefined : until,
  });
  const threads = whole.threads.flatMap((thread) => {
    const index = result.threads.indexOf(thread.id);
    if (index < 0) return [];
    const jobs = jobsOf(tasks[index], result.outcomes[index], window.to + (window.to - window.from));
    return { ...thread, jobs, spans: idleBetweenJobs(thread.spans, jobs) };
  });
  const timeline = { ...whole, threads };

  // Whole numbers fall on the edges of columns, and the last column is for what happens at the window's very end.
  const options = { ...page, window, mostThreads: tasks.length };
  const room = new Drawing(timeline, options).scale.columns;
  const least = (window.to - window.from) / (room - 1);
  const step = least > 0.1 && least <= 1 ? 1 / Math.floor(1 / least) : roundStepFrom(least, 0);
  const columns = Math.max(Math.round((window.to - window.from) / step) + 1, Math.ceil(room * 0.7));
  const drawing = new Drawing(timeline, {
    ...options,
    window: { from: window.from, to: window.from + columns * step },
    columns,
  });

  const inversions = timeline.inversions
    .filter(({ spans, waiterId }) => result.threads.includes(waiterId) && within(spans, window).length > 0)
    .sort((one, other) => other.ms - one.ms)
    .slice(0, MOST_INVERSIONS)
    .flatMap((inversion) => wrap(describeInversion(inversion), page.width));
  return [...drawing.lines(), ...drawLegend([drawing], page), ...inversions];
}
