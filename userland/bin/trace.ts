// trace: runs a command, and draws what its threads did from the kernel's trace events.
import {
  type Ending,
  getPriority,
  getpid,
  readTrace,
  STDERR,
  STDIN,
  STDOUT,
  setForeground,
  startTrace,
  stopTrace,
  terminal,
  waitProcess,
  write,
} from "sojourn";
import { counted, milliseconds, NARROWEST, paint, wrap } from "../../base/text/layout.ts";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { buildTimeline, originDeclaredBy } from "../../base/timeline/build.ts";
import { USUAL_THREADS } from "../../base/timeline/drawing.ts";
import { reportOn } from "../../base/timeline/report.ts";
import { main, parseNumber, parseWhole, startCommand, UsageError } from "../common/command.ts";
import { withKernelThreads } from "../common/kernel-threads.ts";
import { readTable } from "../common/proc.ts";

const WIDEST = 1000;
/** More events than this take long enough to draw that the user should be told. */
const MANY_EVENTS = 20_000;

const ENDINGS: Record<Ending["reason"], string> = {
  exit: "exited",
  error: "crashed",
  deadlock: "deadlocked",
  killed: "was killed",
  interrupted: "was interrupted",
  "broken pipe": "lost its reader",
  watchdog: "was reset by the watchdog",
};

const declaration = {
  name: "trace",
  operands: "COMMAND [ARGUMENT]...",
  summary: "Runs a command, then draws the timeline of its threads.",
  stopAtOperand: true,
  options: {
    from: { value: "MS", help: "begin the drawing this long after the command's start" },
    to: { value: "MS", help: "end it there" },
    width: { value: "N", help: `columns to use (the terminal's, or ${USUAL_WIDTH})` },
    threads: { value: "N", help: `the most threads to show (${USUAL_THREADS})` },
  },
  notes: "The status is the command's. Try: trace pathfinder --protocol none",
} as const;

/** Ctrl-C went to the command's group, which is gone. From now on it should stop the drawing. */
function takeBackInterrupt(): void {
  const self = readTable("processes").find(({ pid }) => Number(pid) === getpid());
  if (self !== undefined) setForeground(Number(self.group));
}

main(declaration, ({ options, operands }) => {
  if (operands.length === 0) throw new UsageError("it needs a command to run");
  const from = parseNumber(options.from ?? "0", "--from", 0);
  const to = options.to === undefined ? undefined : parseNumber(options.to, "--to", 0);
  if (to !== undefined && to <= from) throw new UsageError("--to must be later than --from");
  const chosenWidth =
    options.width === undefined ? undefined : parseWhole(options.width, "--width", NARROWEST, WIDEST);
  const mostThreads = parseWhole(options.threads ?? String(USUAL_THREADS), "--threads", 1);

  // In a group of its own, the command is all that Ctrl-C ends, and this process lives to draw it.
  // A background job does not read the terminal, and must leave Ctrl-C alone.
  const foreground = terminal(STDIN) !== null;
  startTrace();
  const started = startCommand(operands, {
    priority: getPriority(),
    foreground,
    group: foreground ? 0 : undefined,
  });
  if ("status" in started) return started.status;
  const { reason, status } = waitProcess(started.pid);
  const { events, lost } = readTrace();
  stopTrace();
  if (foreground) takeBackInterrupt();

  if (events.length > MANY_EVENTS && terminal(STDERR) !== null)
    write(STDERR, `trace: reading ${counted(events.length, "event")}...\n`);
  const origin = originDeclaredBy(events, started.pid);
  const timeline = buildTimeline(withKernelThreads(events, started.pid), {
    roots: [started.pid],
    origin,
    lost,
  });
  const screen = terminal(STDOUT);
  const width = chosenWidth ?? Math.max(screen?.columns ?? USUAL_WIDTH, NARROWEST);
  const colour = screen?.colour ?? false;

  const length = `${lost > 0 ? "more than " : ""}${milliseconds(timeline.end)}`;
  const title = `${operands[0]} ${ENDINGS[reason]} ${origin === undefined ? `after ${length}` : `at ${length} by its own clock`}, with status ${status}`;
  const window = { from, to: to ?? timeline.end };
  const report =
    from < timeline.end
      ? reportOn(timeline, { window, width, colour, mostThreads })
      : wrap(`There is nothing to draw from ${milliseconds(from)} on.`, width);
  const heading = wrap(title, width).map((line) => paint(line, "1", colour));
  write(STDOUT, `\n${[...heading, ...report].join("\n")}\n`);
  return status;
});
