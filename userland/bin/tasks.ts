// tasks: analyses a real-time task set, runs it on real threads and mutexes, and sets the two side by side.
import { now, readDirectory, readFile, STDERR, STDIN, STDOUT, SysError, terminal, write } from "sojourn";
import { counted, NARROWEST, wrap } from "../../base/text/layout.ts";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import type { Page } from "../../base/timeline/drawing.ts";
import type { Interval } from "../../base/timeline/timeline.ts";
import { main, parseNumber, STATUS_USAGE, UsageError } from "../common/command.ts";
import { chunksOf, writeLines } from "../common/input.ts";
import { kindOf } from "../common/paths.ts";
import { readTable } from "../common/proc.ts";
import { analyse } from "../tasks/analysis.ts";
import { LONGEST_MS } from "../tasks/cells.ts";
import { drawRun, legibleLength } from "../tasks/picture.ts";
import {
  asData,
  compare,
  describeAnalysis,
  describeDeadlock,
  describeUtilisation,
  firstMiss,
  type Trial,
  tabulate,
} from "../tasks/report.ts";
import { type Plan, runTasks } from "../tasks/run.ts";
import { readTasks } from "../tasks/table.ts";
import {
  hyperperiodOf,
  isPeriodic,
  PROTOCOLS,
  sum,
  TableError,
  type Task,
  TICKS_PER_MS,
  toMs,
} from "../tasks/task.ts";

const SETS = "/src/userland/tasks/sets";
/** Without --until, a run is cut to about this many jobs. */
const USUAL_MOST_JOBS = 2000;

const declaration = {
  name: "tasks",
  operands: "FILE",
  summary: "Analyses a real-time task set, and runs it on one core under --sched.",
  options: {
    protocol: { value: "NAME", help: "for every lock: none, inherit, ceiling or pcp (none)" },
    compare: { help: "run all four protocols, and show them side by side" },
    until: { value: "MS", help: "release jobs before this time (until the set repeats)" },
    from: { value: "MS", help: "begin the timeline here" },
    to: { value: "MS", help: "end it there" },
    json: { help: "print the figures and each job's end as JSON" },
  },
  notes: `FILE is a table. Times are milliseconds, and Q(...) holds the lock Q:
  name,period,deadline,offset,priority,body
  fast,10,,2,2,1 Q(1)
  slow,40,,0,1,1 Q(4) 1
Or it names a shipped set: four, chained, deadlock, rm-edf or pathfinder.
The status is 1 if a deadline is missed. For the textbook's numbers, run:
  sojourn run tasks --sched fixed --clock ideal -- four --compare`,
} as const;

/** A file of the user's comes before a shipped set of the same name. */
function textOf(path: string): string {
  if (path === "-") return [...chunksOf(STDIN)].join("");
  if (kindOf(path) === "file") return readFile(path);
  const sets = readDirectory(SETS).map((file) => file.replace(/\.csv$/, ""));
  if (sets.includes(path)) return readFile(`${SETS}/${path}.csv`);
  const fault =
    kindOf(path) === "directory" ? "this is a directory" : "there is no such file in the machine's folders";
  throw new TableError(null, `${fault}. The shipped sets are: ${sets.join(", ")}`);
}

function policyInUse(): string {
  try {
    return readTable("scheduler")[0].policy;
  } catch (error) {
    if (!(error instanceof SysError && error.code === "ENOENT")) throw error;
    throw new SysError(
      "ENOSYS",
      "this kernel is too old for task sets: it lacks /proc/scheduler, sleepUntil and setDeadline",
    );
  }
}

/** One hyperperiod. With offsets, the schedule is sure to repeat only after the last of them and two. */
function usualUntil(tasks: readonly Task[]): number {
  const lastOffset = Math.max(...tasks.map(({ offset }) => offset));
  if (!tasks.some(isPeriodic)) return lastOffset + 1;
  const rate = sum(tasks.map(({ period }) => 1 / period));
  const longest = Math.ceil(USUAL_MOST_JOBS / rate / TICKS_PER_MS) * TICKS_PER_MS;
  return (
    lastOffset + Math.min(hyperperiodOf(tasks) * (lastOffset > 0 ? 2 : 1), longest, LONGEST_MS * TICKS_PER_MS)
  );
}

function ticksOf(text: string | undefined, option: string, least: number): number | undefined {
  return text === undefined
    ? undefined
    : Math.round(parseNumber(text, option, least, LONGEST_MS) * TICKS_PER_MS);
}

function conclude(tasks: readonly Task[], trial: Trial, shown: Interval | null): string[] {
  const { outcomes, verdicts, deadlock } = trial;
  const jobs = counted(sum(outcomes.map((outcome) => outcome.jobs)), "job");
  const missed = sum(outcomes.map((outcome) => outcome.missed));
  const miss = firstMiss(tasks, trial);
  let summary =
    missed === 0
      ? `No deadline was missed in ${jobs}.`
      : `${missed} of ${jobs} ended late${deadlock ? " or never" : ""}.`;
  if (miss !== undefined) summary += ` The first miss was ${miss.name}'s, at ${toMs(miss.deadline)} ms.`;
  if (miss !== undefined && shown !== null && (miss.deadline > shown.to || miss.deadline < shown.from))
    summary += ` To see it: --from ${toMs(Math.max(0, miss.release - (miss.deadline - miss.release) / 4))} --to ${toMs(miss.deadline + (miss.deadline - miss.release) / 4)}`;
  const lines = [...(deadlock === null ? [] : [describeDeadlock(deadlock)]), summary];
  if (
    missed === 0 &&
    tasks.some(({ deadline }, index) => deadline !== Infinity && verdicts[index].bound === null)
  )
    lines.push("That is no guarantee: where a task has no bound, other offsets or a longer run may miss.");
  return lines;
}

function account(tasks: readonly Task[], trial: Trial, shown: Interval, page: Page): string[] {
  const { width } = page;
  return [
    ...describeAnalysis(tasks, trial, width),
    ...tabulate(tasks, trial, width),
    "",
    ...(trial.trace === null ? [] : [...drawRun(tasks, trial, trial.trace, shown, trial.policy, page), ""]),
    ...conclude(tasks, trial, shown).flatMap((line) => wrap(line, width)),
  ];
}

main(declaration, ({ options, operands }) => {
  if (operands.length !== 1) throw new UsageError("it needs one FILE, such as the shipped set four");
  const chosen = PROTOCOLS.find((name) => name === (options.protocol ?? "none"));
  if (chosen === undefined)
    throw new UsageError(`--protocol must be none, inherit, ceiling or pcp, not "${options.protocol}"`);
  if (options.compare && options.protocol !== undefined)
    throw new UsageError("--compare runs every protocol, so leave out --protocol");
  const draws = !options.compare && !options.json;
  if (!draws && (options.from ?? options.to) !== undefined)
    throw new UsageError("--from and --to are for the timeline, which --compare and --json leave out");
  const [givenUntil, from = 0, to] = [
    ticksOf(options.until, "--until", toMs(1)),
    ticksOf(options.from, "--from", 0),
    ticksOf(options.to, "--to", 0),
  ];
  if (to !== undefined && to <= from) throw new UsageError("--to must be later than --from");

  let tasks: Task[];
  try {
    tasks = readTasks(textOf(operands[0]));
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    write(
      STDERR,
      `tasks: ${operands[0]}${error.line === null ? "" : `, line ${error.line}`}: ${error.message}\n`,
    );
    return STATUS_USAGE;
  }

  const policy = policyInUse();
  const before = now();
  const hasOverhead = now() > before;
  const usual = givenUntil ?? usualUntil(tasks);
  const shown = { from, to: to ?? from + legibleLength(tasks, usual) };
  const until =
    givenUntil ?? ((options.from ?? options.to) === undefined ? usual : Math.max(usual, shown.to));
  // The picture may be drawn somewhat longer than was asked for, to make its columns round.
  const recorded = shown.to + (shown.to - shown.from);
  const trials = (options.compare ? PROTOCOLS : [chosen]).map((protocol): Trial => {
    const plan: Plan = {
      protocol,
      until,
      keepUntil: options.json ? Infinity : draws ? recorded : -1,
      traceUntil: draws ? recorded : undefined,
    };
    return { protocol, policy, ...runTasks(tasks, plan), ...analyse(tasks, protocol, policy) };
  });
  const deadlocks = trials.flatMap(({ protocol, deadlock }) =>
    deadlock === null ? [] : `${protocol}: ${describeDeadlock(deadlock)}`,
  );
  const status = trials.some(({ outcomes }) => outcomes.some(({ missed }) => missed > 0)) ? 1 : 0;

  if (options.json) {
    const all = Object.fromEntries(trials.map((trial) => [trial.protocol, asData(tasks, trial)]));
    writeLines([JSON.stringify(options.compare ? all : all[chosen])]);
    for (const line of deadlocks) write(STDERR, `tasks: under ${line}\n`);
    return status;
  }
  const screen = terminal(STDOUT);
  const page = {
    width: Math.max(screen?.columns ?? USUAL_WIDTH, NARROWEST),
    colour: screen?.colour ?? false,
  };
  const span = tasks.some(isPeriodic) || givenUntil !== undefined ? `, released for ${toMs(until)} ms` : "";
  const title = `${counted(tasks.length, "task")} under --sched ${policy}${options.compare ? "" : ` and --protocol ${chosen}`}${span}.`;
  const overhead =
    "Measured times include the kernel's own work, and the bounds do not. With --clock ideal, it takes no time.";
  writeLines([
    ...wrap(title, page.width),
    "",
    ...describeUtilisation(tasks, policy, page.width),
    ...(options.compare
      ? [...compare(tasks, trials, page.width), ...deadlocks.flatMap((line) => wrap(line, page.width))]
      : account(tasks, trials[0], shown, page)),
    ...(hasOverhead ? wrap(overhead, page.width) : []),
  ]);
  return status;
});
