// Schedulability analysis for one core. It ignores offsets, so its bounds hold however the tasks line up.
import { awaitedSections, blockingTerm, locksOf, locksOnCycles, type Term, withNested } from "./blocking.ts";
import {
  hyperperiodOf,
  isPeriodic,
  jobsWithin,
  type Protocol,
  sum,
  type Task,
  utilisationOf,
} from "./task.ts";

/** For each task's recurrence, and for the demand test. A set that needs more gets no bound. */
export const MOST_STEPS = 2000;
/** What adding up fractions can be off by. */
const ROUNDING = 1e-12;

export interface Verdict {
  readonly blocking: Term;
  /** The longest response time. Null if none was found within the deadline. */
  readonly bound: number | null;
  /** Why there is no bound, where neither the blocking term nor a missed deadline is the cause. */
  readonly obstacle?: string;
  /** Under fixed priorities: the tasks that can preempt it, and the recurrence's values for each job in turn. */
  readonly recurrence?: { readonly rivals: readonly Task[]; readonly jobs: readonly (readonly number[])[] };
}

/** The work that must be done within the first `length` ticks. */
export interface Demand {
  readonly length: number;
  readonly work: number;
  readonly blocking: number;
}

export interface Analysis {
  /** For each task. */
  readonly verdicts: readonly Verdict[];
  /** Under `edf`, the demand at each deadline, up to the first that is too much. */
  readonly demands?: readonly Demand[];
}

export function liuLaylandBound(count: number): number {
  return count * (2 ** (1 / count) - 1);
}

export function isOverloaded(tasks: readonly Task[]): boolean {
  return utilisationOf(tasks) > 1 + ROUNDING;
}

function noBlockingBound(reason: string): Verdict {
  return { blocking: { ticks: null, reason }, bound: null };
}

function deadlockWarning(locks: readonly string[]): string {
  return `${locks.toSorted().join(" and ")} are nested in opposite orders, which can deadlock`;
}

function deadlockRisk(
  task: Task,
  tasks: readonly Task[],
  onCycles: ReadonlySet<string>,
): Verdict | undefined {
  const locks =
    onCycles.size > 0 ? [...withNested(locksOf([task]), tasks)].filter((lock) => onCycles.has(lock)) : [];
  return locks.length > 0 ? noBlockingBound(deadlockWarning(locks)) : undefined;
}

/**
 * R = C + B + the work of its rivals within R, repeated until it stops growing. If a job can still be running
 * when the next is released, the next may fare worse, so it goes on through the jobs until one ends in time.
 */
function responseTime(task: Task, rivals: readonly Task[], blocking: Term): Verdict {
  const jobs: number[][] = [];
  const verdict = { blocking, bound: null, recurrence: { rivals, jobs } };
  let worst = 0;
  for (let job = 0, steps = 0; ; job++) {
    const own = (job + 1) * task.cost + Number(blocking.ticks);
    const release = job === 0 ? 0 : job * task.period;
    const values = [own];
    jobs.push(values);
    let end = own;
    for (let before = 0; end !== before && end - release <= task.deadline; ) {
      if (++steps > MOST_STEPS)
        return { ...verdict, obstacle: `it has not settled after ${MOST_STEPS} steps` };
      before = end;
      end = own;
      for (const rival of rivals) end += jobsWithin(rival, before) * rival.cost;
      values.push(end);
    }
    if (end - release > task.deadline) return verdict;
    worst = Math.max(worst, end - release);
    if (end <= release + task.period) return { ...verdict, bound: worst };
  }
}

export function analyseFixed(tasks: readonly Task[], protocol: Protocol): Analysis {
  const onCycles = protocol === "none" || protocol === "inherit" ? locksOnCycles(tasks) : new Set<string>();
  const verdicts = tasks.map((task): Verdict => {
    const risk = deadlockRisk(task, tasks, onCycles);
    if (risk !== undefined) return risk;
    // An equal may be ahead of it in the queue, so it counts as a rival.
    const rivals = tasks.filter((other) => other !== task && other.priority >= task.priority);
    const lower = tasks.filter(({ priority }) => priority < task.priority);
    if (protocol !== "none")
      return responseTime(task, rivals, blockingTerm([task, ...rivals], lower, protocol));

    const [section] = awaitedSections(task, lower, tasks);
    if (section !== undefined)
      return noBlockingBound(
        `it can wait for ${section.task}'s ${section.lock}, and nothing hurries ${section.task}`,
      );
    const blocking = { ticks: 0, reason: "" };
    const delayed = rivals.find(
      (rival) => isPeriodic(rival) && awaitedSections(rival, lower, tasks).length > 0,
    );
    if (delayed === undefined) return responseTime(task, rivals, blocking);
    return {
      blocking,
      bound: null,
      obstacle: `${delayed.name} can be held up, and then run its jobs back to back`,
    };
  });
  return { verdicts };
}

/** A first miss, if there is one, comes within the first busy period, and within one hyperperiod of the last deadline. */
function horizonOf(tasks: readonly Task[], blocking: number): number {
  const repeats = hyperperiodOf(tasks) + Math.max(...tasks.map(({ deadline }) => deadline));
  let busy = 1;
  for (let step = 0; step < MOST_STEPS && busy < repeats; step++) {
    const next = blocking + sum(tasks.map((task) => jobsWithin(task, busy) * task.cost));
    if (next === busy) return busy;
    busy = next;
  }
  return repeats;
}

/** Why blocking has no bound under `edf`, if it has none. */
function edfObstacle(tasks: readonly Task[], protocol: Protocol): string | undefined {
  const others = (task: Task): Task[] => tasks.filter((other) => other !== task);
  if (tasks.every((task) => awaitedSections(task, others(task), tasks).length === 0)) return undefined;
  if (protocol === "none") return "locks are shared, and nothing hurries their holders";
  if (protocol === "inherit") {
    const locks = [...locksOnCycles(tasks)];
    return locks.length > 0 ? deadlockWarning(locks) : undefined;
  }
  const isMonotonic = tasks.every((task) =>
    tasks.every((other) => task.deadline >= other.deadline || task.priority > other.priority),
  );
  return isMonotonic
    ? undefined
    : "under edf, ceilings limit blocking only if priorities are deadline-monotonic";
}

/** The processor demand test. It bounds every response by its deadline, or none. */
export function analyseEdf(tasks: readonly Task[], protocol: Protocol): Analysis {
  const reason = edfObstacle(tasks, protocol);
  if (reason !== undefined) return { verdicts: tasks.map(() => noBlockingBound(reason)) };

  // Only a job with a longer deadline can have begun before an interval, and be due after it.
  const terms = tasks.map(({ deadline: length }) =>
    blockingTerm(
      tasks.filter(({ deadline }) => deadline <= length),
      tasks.filter(({ deadline }) => deadline > length),
      protocol === "none" ? "inherit" : protocol,
    ),
  );
  const timed = tasks.filter(({ deadline }) => deadline !== Infinity);
  const demands: Demand[] = [];
  const conclude = (passes: boolean, obstacle?: string): Analysis => ({
    demands,
    verdicts: tasks.map(({ deadline }, index) => ({
      blocking: terms[index],
      bound: passes && deadline !== Infinity ? deadline : null,
      obstacle,
    })),
  });
  if (isOverloaded(tasks)) return conclude(false, "the utilisation is above 1");
  if (timed.length === 0) return conclude(false, "no task has a deadline");

  const longest = Math.max(...terms.map(({ ticks }) => Number(ticks)));
  // With deadlines no shorter than periods and no blocking, the demand never passes the utilisation's share.
  const cannotFail = longest === 0 && timed.every(({ deadline, period }) => deadline >= period);
  const horizon = horizonOf(timed, longest);
  const due = tasks.map(({ deadline }) => deadline);
  let [work, blocking] = [0, 0];
  for (let length = Math.min(...due); length <= horizon || demands.length === 0; length = Math.min(...due)) {
    if (length === Infinity) break;
    if (demands.length >= MOST_STEPS)
      return cannotFail ? conclude(true) : conclude(false, `there are over ${MOST_STEPS} deadlines to test`);
    tasks.forEach((task, index) => {
      if (due[index] !== length) return;
      if (length === task.deadline) blocking = Number(terms[index].ticks);
      work += task.cost;
      due[index] += task.period;
    });
    demands.push({ length, work, blocking });
    if (work + blocking > length) return conclude(false);
  }
  return conclude(true);
}

/** `policy` is the name that `--sched` was given. */
export function analyse(tasks: readonly Task[], protocol: Protocol, policy: string): Analysis {
  if (policy === "edf") return analyseEdf(tasks, protocol);
  if (policy === "fixed" || policy === "priority") return analyseFixed(tasks, protocol);
  return {
    verdicts: tasks.map(() => noBlockingBound("the analysis covers --sched fixed, priority and edf")),
  };
}
