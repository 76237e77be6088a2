// The debugger's commands, under gdb's names where gdb has one.
import { nearest } from "../../base/text/spelling.ts";
import { SearchStopped } from "../check/settings.ts";
import type { StopReport } from "./answers.ts";
import type { Interruptible } from "./control.ts";
import { type ResumeKind, Session } from "./session.ts";
import { CommandError } from "./stack.ts";
import type { Target } from "./target.ts";
import * as words from "./wording.ts";

const MOST_REPEATS = 10_000;

interface Named {
  /** The first is its name, and the others are short for it. */
  readonly names: readonly string[];
}

interface Command extends Named {
  readonly operand?: string;
  readonly help: string;
  /** An empty line does it again. */
  readonly repeats?: boolean;
  /** Returns what to print. */
  run(session: Session, rest: string): Interruptible<string> | string;
}

/** A command that only looks. `info` and `thread apply` take no other. */
interface Query extends Command {
  run(session: Session, rest: string): string;
}

function splitWord(text: string): [word: string, rest: string] {
  const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(text) ?? [];
  return [word, rest];
}

/** By a name, or by the beginning of one. Of `step` and `stepi`, a beginning of both means the shorter. */
function find<Entry extends Named>(word: string, entries: readonly Entry[], prefix = ""): Entry {
  const begun = entries.flatMap((entry) =>
    entry.names.filter((name) => name.startsWith(word)).map((name) => ({ name, entry })),
  );
  const chosen = begun.find(
    ({ name, entry }) =>
      name === word || begun.every((other) => other.entry === entry || other.name.startsWith(name)),
  );
  if (chosen !== undefined) return chosen.entry;
  const [fitting, all] = [begun.map(({ entry }) => entry), entries].map((some) => [
    ...new Set(some.map(({ names }) => names[0])),
  ]);
  if (fitting.length > 0) throw new CommandError(`${prefix}${word} could be ${fitting.join(" or ")}.`);
  const others = prefix === "" ? " help lists them." : ` ${prefix}takes ${all.join(", ")}.`;
  const advice = words.didYouMean(nearest(word, all)) || others;
  throw new CommandError(`There is no command ${prefix}${word}.${advice}`);
}

function countIn(text: string): number {
  if (text === "") return 1;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_REPEATS) return Number(text);
  throw new CommandError(`A count must be a whole number from 1 to ${MOST_REPEATS}, not ${text}.`);
}

function* report(session: Session, running: Interruptible<StopReport>): Interruptible<string> {
  const { reason, location } = yield* running;
  const threads = reason.kind === "deadlock" && words.threadTable(session.threads());
  return [words.reasonText(reason), threads, location && words.locationText(location)]
    .filter(Boolean)
    .join("\n");
}

/** A way to resume the run, and its reverse. */
function bothWays(kind: ResumeKind, short: string, help: string, back: string): Command[] {
  return [false, true].map((isReverse) => ({
    names: isReverse ? [`reverse-${kind}`, `r${short}`] : [kind, short],
    operand: "[N]",
    help: isReverse ? back : help,
    repeats: true,
    run: (session, rest) => report(session, session.resume(kind, isReverse, countIn(rest))),
  }));
}

function selectFrame(session: Session, index: number): string {
  session.selectFrame(index);
  return words.locationText(session.location());
}

/** `rest` is `all` or some threads' ids, and then a query. */
function applyToThreads(session: Session, rest: string): string {
  const [, wanted, line] = /^(all|al|a|\d+(?:\s+\d+)*)\s+(\D.*)$/s.exec(rest) ?? [];
  if (wanted === undefined)
    throw new CommandError("thread apply takes all or some ids, and a command, as in: thread apply all bt");
  const [word, operand] = splitWord(line);
  const query = find(word, QUERIES, "thread apply all ");
  const ids = wanted.startsWith("a") ? session.threads().map(({ id }) => String(id)) : wanted.split(/\s+/);
  const answerOf = (id: string): string => {
    let answer: string;
    try {
      answer = query.run(session, operand);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      answer = error.message;
    }
    return `Thread ${id} (${session.location().thread}):\n${answer}`;
  };
  return ids.map((id) => session.withThread(id, () => answerOf(id))).join("\n\n") || words.threadTable([]);
}

function selectThread(session: Session, wanted: string): string {
  const [word, rest] = splitWord(wanted);
  // A thread may well be called "a".
  if (word === "apply" || (rest !== "" && "apply".startsWith(word))) return applyToThreads(session, rest);
  if (wanted !== "") session.selectThread(wanted);
  return words.locationText(session.location());
}

function backtrace(session: Session, rest: string): string {
  const count =
    rest === "" ? undefined : rest.startsWith("-") ? -countIn(rest.slice(1) || rest) : countIn(rest);
  return words.backtraceText(session.backtrace(), session.frame, count);
}

function deleteBreakpoints(session: Session, rest: string): string {
  const all = session.breakpoints().map(({ number }) => String(number));
  const wanted = rest === "" ? all : rest.split(/\s+/);
  const missing = wanted.find((word) => !all.includes(word));
  if (missing !== undefined) throw new CommandError(`There is no breakpoint or watchpoint ${missing}.`);
  session.deleteBreakpoints(wanted.map(Number));
  return "";
}

const BREAKPOINTS: Query = {
  names: ["breakpoints", "watchpoints"],
  help: "list breakpoints and watchpoints",
  run: (session) => words.pointTable(session.breakpoints()),
};

const LOCALS: Query = {
  names: ["locals", "lo", "loc", "args"],
  help: "show the selected call's variables",
  run: (session) => words.variablesText(session.locals()),
};

const TABLES: readonly Query[] = [
  { names: ["threads"], help: "list the threads", run: (session) => words.threadTable(session.threads()) },
  { names: ["cores"], help: "list the cores", run: (session) => words.coreTable(session.cores()) },
  {
    names: ["locks"],
    help: "list the locks that are held or waited for",
    run: (session) => words.lockTable(session.locks()),
  },
];

const INFO: readonly Pick<Query, "names" | "run">[] = [
  BREAKPOINTS,
  LOCALS,
  ...TABLES,
  { names: ["frame"], run: (session) => words.locationText(session.location()) },
  { names: ["stack"], run: backtrace },
];

const QUERIES: readonly Query[] = [
  {
    names: ["backtrace", "bt", "where"],
    operand: "[N]",
    help: "list this thread's calls, through system calls and interrupts; -N gives the outermost",
    run: backtrace,
  },
  {
    names: ["print", "p"],
    operand: "EXPRESSION",
    help: "show a value",
    run: (session, rest) => words.variablesText([session.evaluate(rest)]),
  },
  LOCALS,
  {
    names: ["info", "i"],
    operand: "WHAT",
    help: `show ${INFO.map(({ names }) => names[0]).join(", ")}`,
    run(session, rest): string {
      const [word, operand] = splitWord(rest);
      if (word === "") throw new CommandError(`info takes ${INFO.map(({ names }) => names[0]).join(", ")}.`);
      return find(word, INFO, "info ").run(session, operand);
    },
  },
];

const QUIT: Command = { names: ["quit", "q", "exit"], help: "leave the debugger", run: () => "" };

const COMMANDS: readonly Command[] = [
  {
    names: ["break", "b"],
    operand: "PLACE [if TEST]",
    help: "stop at LINE, FILE:LINE or FUNCTION, in the program or the kernel",
    run(session, rest): string {
      const [, place, condition] = /^(.*?)(?:(?:^|\s+)if\b\s*(.*))?$/.exec(rest) ?? [];
      return words.newPointText(session.setBreakpoint(place, condition));
    },
  },
  {
    names: ["watch", "wa"],
    operand: "EXPRESSION",
    help: "stop when a variable, a member or an object's contents change",
    run: (session, rest) => words.newPointText(session.setWatchpoint(rest)),
  },
  BREAKPOINTS,
  { names: ["delete", "d"], operand: "[NUMBER...]", help: "delete those, or all", run: deleteBreakpoints },
  ...bothWays(
    "continue",
    "c",
    "run to a breakpoint, a watched change, a failure or the end",
    "run back; after watch, to the step that wrote it",
  ),
  ...bothWays("step", "s", "run to this thread's next statement", "go back to its previous statement"),
  ...bothWays("next", "n", "the same, but over calls", "the same, but back"),
  ...bothWays(
    "finish",
    "fin",
    "run until the selected call has returned, and show its result",
    "go back to where it was called",
  ),
  ...bothWays("stepi", "si", "take one step of the machine, on whichever core is next", "take it back"),
  { names: ["run", "r"], help: "boot again, and continue", run: (session) => report(session, session.run()) },
  {
    names: ["start"],
    help: "go back to the program's first line",
    run: (session) => report(session, session.start()),
  },
  {
    names: ["set"],
    operand: "step-mode on|off",
    help: "whether step goes into the library and the kernel",
    run(session, rest): string {
      const [, value] = /^step-mode\s+(on|off)$/.exec(rest) ?? [];
      if (value === undefined)
        throw new CommandError("The one setting is step-mode, on or off. A run cannot be changed.");
      session.stepsEverywhere = value === "on";
      return "";
    },
  },
  {
    names: ["pick", "schedule"],
    operand: "[THREAD] [*N]",
    help: "be the scheduler: list who can move, or move that thread",
    repeats: true,
    run(session, rest): string {
      const [, thread, times = ""] = /^(.*?)(?:\s*\*\s*(\S*))?$/.exec(rest) ?? [];
      const { lines, isRefused, menu } = session.pick(thread, countIn(times));
      const refusal = isRefused ? [`${thread} cannot move now.`] : [];
      return [...lines.map(words.pickedText), ...refusal, words.menuText(menu)].join("\n");
    },
  },
  {
    names: ["undo"],
    help: "take the last pick back",
    repeats: true,
    run(session): string {
      const menu = session.undo();
      return menu ? words.menuText(menu) : words.locationText(session.location());
    },
  },
  ...QUERIES,
  {
    names: ["frame", "f"],
    operand: "[NUMBER]",
    help: "select a call",
    run: (session, rest) => selectFrame(session, rest === "" ? session.frame : Number(rest)),
  },
  {
    names: ["up"],
    help: "select the caller",
    repeats: true,
    run: (session, rest) => selectFrame(session, session.frame + countIn(rest)),
  },
  {
    names: ["down"],
    help: "select the callee",
    repeats: true,
    run: (session, rest) => selectFrame(session, session.frame - countIn(rest)),
  },
  {
    names: ["list", "l"],
    operand: "[PLACE]",
    help: "show the source; a second list goes on",
    repeats: true,
    run: (session, rest) => words.listingText(session.list(rest)),
  },
  {
    names: ["thread", "t"],
    operand: "ID|NAME",
    help: "select a thread; thread apply all COMMAND looks at each",
    run: selectThread,
  },
  ...TABLES,
  {
    names: ["help", "h"],
    operand: "[COMMAND]",
    help: "list the commands; an empty line repeats a move",
    run(_, rest): string {
      const rows = (rest === "" ? COMMANDS : [find(rest, COMMANDS)]).map(
        ({ names: [name, short = ""], operand = "", help }) => [
          `${name} ${operand}`,
          short.length > 3 ? "" : short,
          help,
        ],
      );
      return words.table(["command", "", "does"], rows);
    },
  },
  QUIT,
];

export const COMMAND_NAMES = COMMANDS.map(({ names }) => names[0]);

/** Takes lines of text to a session, and prints its answers. */
export class Interpreter {
  readonly session: Session;
  hasQuit = false;

  constructor(
    target: Target,
    /** Takes text that may come from the program, and so may hold anything. */
    private readonly write: (text: string) => void,
  ) {
    this.session = new Session(target, (notice) => write(words.noticeText(notice)));
  }

  say(text: string): void {
    if (text !== "") this.write(`${text}\n`);
  }

  *open(): Interruptible<void> {
    this.say(yield* report(this.session, this.session.open()));
  }

  /** Returns the line that an empty one should stand for next. */
  *perform(line: string): Interruptible<string> {
    const [word, rest] = splitWord(line);
    try {
      const command = find(word, COMMANDS);
      const answer = command.run(this.session, rest);
      this.say(typeof answer === "string" ? answer : yield* answer);
      this.hasQuit = command === QUIT;
      return !command.repeats ? "" : command.names[0] === "list" ? word : line;
    } catch (error) {
      if (error instanceof SearchStopped) this.say(`This schedule cannot be followed: ${error.message}.`);
      else if (error instanceof CommandError) this.say(error.message);
      else throw error;
      return "";
    }
  }
}
