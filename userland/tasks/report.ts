// A task set's analysis and measurements, in words and tables.
import { counted, wrap } from "../../base/text/layout.ts";
import { widthOf } from "../../base/text/width.ts";
import { type Column, formatTable } from "../common/table.ts";
import { type Analysis, type Demand, isOverloaded, liuLaylandBound, type Verdict } from "./analysis.ts";
import type { Deadlock, Result } from "./run.ts";
import { ceilingsOf, isPeriodic, type Protocol, releaseOf, type Task, toMs, utilisationOf } from "./task.ts";

/** Of a longer list of values or deadlines, the middle is left out. */
const MOST_SHOWN = 12;

/** One run of the set, beside its analysis. */
export interface Trial extends Result, Analysis {
  readonly protocol: Protocol;
  readonly policy: string;
}

function time(ticks: number | null): string {
  return ticks === null || ticks === Infinity ? "-" : String(toMs(ticks));
}

function abridged(items: readonly string[], gap: string): string[] {
  return items.length <= MOST_SHOWN
    ? [...items]
    : [...items.slice(0, MOST_SHOWN - 3), gap, ...items.slice(-2)];
}

function numbers<Row>(heading: string, cell: (row: Row) => string | number): Column<Row> {
  return { heading: ` ${heading}`, numeric: true, cell: (row) => ` ${cell(row)}` };
}

/** A row for each task, the most urgent first. The columns are given the task's place in the set. */
function taskTable(tasks: readonly Task[], columns: readonly Column<number>[], width: number): string[] {
  const name: Column<number> = { heading: "task", cell: (index) => tasks[index].name };
  return formatTable([name, ...columns], byPriority(tasks), width, true);
}

/** Goes by the last row, since the heading may hold colour codes. */
function fits(table: readonly string[], width: number): boolean {
  return widthOf(table[table.length - 1]) <= width;
}

function byPriority(tasks: readonly Task[]): number[] {
  return [...tasks.keys()].sort((one, other) => tasks[other].priority - tasks[one].priority);
}

export function describeUtilisation(tasks: readonly Task[], policy: string, width: number): string[] {
  const periodic = tasks.filter(isPeriodic);
  if (periodic.length === 0) return [];
  const utilisation = utilisationOf(tasks);
  const bound = liuLaylandBound(periodic.length);
  const terms = periodic.map(({ cost, period }) => `${time(cost)}/${time(period)}`);
  const isRateMonotonic = tasks.every((task) =>
    tasks.every((other) => task.period >= other.period || task.priority > other.priority),
  );
  const applies =
    policy !== "edf" &&
    isRateMonotonic &&
    ceilingsOf(tasks).size === 0 &&
    tasks.every((task) => isPeriodic(task) && task.deadline === task.period);
  let meaning =
    utilisation <= bound ? "U is within it, which is enough." : "U is above it, which decides nothing.";
  if (!applies)
    meaning = "It holds only for rate-monotonic priorities, deadlines equal to periods, and no locks.";
  if (isOverloaded(tasks)) meaning = "U is above 1, so no scheduler can keep up.";
  return [
    ...wrap(`Utilisation: U = ${abridged(terms, "...").join(" + ")} = ${utilisation.toFixed(3)}`, width),
    ...wrap(
      `The Liu and Layland bound for ${counted(periodic.length, "task")} is ${bound.toFixed(3)}. ${meaning}`,
      width,
    ),
    "",
  ];
}

function describeBlocking({ blocking: { ticks, reason } }: Verdict): string {
  if (ticks === null) return `B has no bound: ${reason}`;
  return ticks === 0 ? "B = 0" : `B = ${reason} = ${time(ticks)}`;
}

function describeRecurrence(task: Task, { blocking, bound, obstacle, recurrence }: Verdict): string[] {
  if (recurrence === undefined) return obstacle === undefined ? [] : [`R has no bound: ${obstacle}`];
  const { rivals, jobs } = recurrence;
  const terms = rivals.map((rival) =>
    isPeriodic(rival) ? `ceil(R/${time(rival.period)})*${time(rival.cost)}` : time(rival.cost),
  );
  const lines = jobs.map((values, job) => {
    const steps = abridged(values.map(time), "...").join(", ");
    if (job === 0) return `R: ${steps}`;
    const response = values[values.length - 1] - job * task.period;
    return `with ${job + 1} jobs: ${steps}, so the last responds in ${time(response)}`;
  });
  let ending = `past its deadline, ${time(task.deadline)}`;
  if (bound !== null)
    ending = task.deadline === Infinity ? "" : `within its deadline, ${time(task.deadline)}`;
  if (bound !== null && jobs.length > 1) lines.push(`the worst is ${time(bound)}`);
  if ((obstacle ?? ending) !== "") lines[lines.length - 1] += `: ${obstacle ?? ending}`;
  return [`R = ${[time(task.cost), time(blocking.ticks), ...terms].join(" + ")}`, ...abridged(lines, "...")];
}

function describeDemands(demands: readonly Demand[], { obstacle }: Verdict, width: number): string[] {
  const lines = demands.map(({ length, work, blocking }) => {
    const demand = blocking > 0 ? `${time(work)} + ${time(blocking)} of blocking` : time(work);
    return `  L = ${time(length)}: ${demand} ${work + blocking > length ? ">" : "<="} ${time(length)}`;
  });
  const last = demands.at(-1);
  let ending = "The test passes, so every job ends by its deadline.";
  if (last !== undefined && last.work + last.blocking > last.length) ending = "The test fails.";
  if (obstacle !== undefined) ending = `There is no bound: ${obstacle}.`;
  return [
    ...wrap("Demand test: the work that is due within the first L ms must fit into L.", width),
    ...abridged(lines, "  ..."),
    ...wrap(ending, width),
    "",
  ];
}

export function describeAnalysis(
  tasks: readonly Task[],
  { verdicts, demands, protocol }: Trial,
  width: number,
): string[] {
  const [{ blocking }] = verdicts;
  if (
    verdicts.every(
      (verdict) => verdict.blocking.ticks === null && verdict.blocking.reason === blocking.reason,
    )
  )
    return [...wrap(`No task has a bound: ${blocking.reason}.`, width), ""];
  const ceilings = [...ceilingsOf(tasks)].map(([lock, ceiling]) => `${lock} ${ceiling}`);
  const lines =
    ceilings.length > 0 && (protocol === "ceiling" || protocol === "pcp")
      ? wrap(`Ceilings: ${ceilings.join(", ")}`, width)
      : [];
  if (demands !== undefined && ceilings.length === 0) return describeDemands(demands, verdicts[0], width);

  const heading =
    demands === undefined
      ? "Response time R = C + B + preemption, where C is work and B is blocking:"
      : "Blocking:";
  lines.push(...wrap(heading, width));
  const margin = Math.min(Math.max(...tasks.map(({ name }) => name.length)), width >> 2);
  for (const index of byPriority(tasks)) {
    const { name } = tasks[index];
    const texts = [
      describeBlocking(verdicts[index]),
      ...(demands === undefined ? describeRecurrence(tasks[index], verdicts[index]) : []),
    ];
    if (name.length > margin) lines.push(...wrap(name, width, "  "));
    texts.forEach((text, line) => {
      lines.push(
        ...wrap(text, width, `  ${(line === 0 && name.length <= margin ? name : "").padEnd(margin)}  `),
      );
    });
  }
  return [...lines, "", ...(demands === undefined ? [] : describeDemands(demands, verdicts[0], width))];
}

export function tabulate(tasks: readonly Task[], { verdicts, outcomes }: Trial, width: number): string[] {
  const given = [
    numbers<number>("pri", (index) => tasks[index].priority),
    numbers<number>("period", (index) => time(tasks[index].period)),
    numbers<number>("deadline", (index) => time(tasks[index].deadline)),
    numbers<number>("work", (index) => time(tasks[index].cost)),
  ];
  const found = [
    numbers<number>("blocking", (index) => time(verdicts[index].blocking.ticks)),
    numbers<number>("bound", (index) => time(verdicts[index].bound)),
    numbers<number>("worst", (index) => time(outcomes[index].worst)),
    numbers<number>("missed", (index) => `${outcomes[index].missed}/${outcomes[index].jobs}`),
  ];
  const whole = taskTable(tasks, [...given, ...found], Infinity);
  return fits(whole, width) ? whole : taskTable(tasks, found, width);
}

/** The worst response under each protocol, with its bound. */
export function compare(tasks: readonly Task[], trials: readonly Trial[], width: number): string[] {
  const columns = trials.map(({ protocol, verdicts, outcomes }) =>
    numbers<number>(protocol, (index) => {
      const { worst, missed, finished, jobs } = outcomes[index];
      const measured = finished < jobs ? "never" : time(worst);
      return `${missed > 0 ? "✗ " : ""}${measured} (${time(verdicts[index].bound)})`;
    }),
  );
  const deadline = numbers<number>("deadline", (index) => time(tasks[index].deadline));
  const whole = taskTable(tasks, [deadline, ...columns], Infinity);
  // A narrow window gets a table for each protocol, so that none is cut off.
  const tables = fits(whole, width)
    ? whole
    : columns.flatMap((column) => taskTable(tasks, [deadline, column], width));
  return [...wrap("The worst response time, and in brackets its bound. ✗ marks a miss.", width), ...tables];
}

export function describeDeadlock({ time: when, cycle }: Deadlock): string {
  const links = cycle.map(
    ({ task, lock }, index) => `${task} waits for ${cycle[(index + 1) % cycle.length].task}'s ${lock}`,
  );
  return `Deadlock at ${time(when)} ms: ${links.join(", and ")}.`;
}

/** The job whose deadline was the first to be missed. */
export function firstMiss(
  tasks: readonly Task[],
  { outcomes }: Result,
): { name: string; release: number; deadline: number } | undefined {
  const misses = tasks.flatMap((task, index) => {
    const job = outcomes[index].firstMissed;
    return job === null || task.deadline === Infinity
      ? []
      : { name: task.name, release: releaseOf(task, job), deadline: releaseOf(task, job) + task.deadline };
  });
  return misses.sort((one, other) => one.deadline - other.deadline)[0];
}

/** What `--json` prints. */
export function asData(tasks: readonly Task[], { verdicts, outcomes }: Trial): object {
  const ms = (ticks: number | null): number | null => (ticks === null ? null : toMs(ticks));
  return {
    tasks: tasks.map(({ name, priority }, index) => {
      const { blocking, bound } = verdicts[index];
      const { worst, missed, finishes } = outcomes[index];
      return {
        name,
        priority,
        blocking: bound === null ? null : ms(blocking.ticks),
        bound: ms(bound),
        worst: ms(worst),
        missed,
        finishes: finishes.map(toMs),
      };
    }),
  };
}
