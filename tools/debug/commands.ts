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

interface Command {
  /** The first is its name, and the others are short for it. */
  readonly names: readonly string[];
  readonly operand?: string;
  readonly help: string;
  /** An empty line does it again. */
  readonly repeats?: boolean;
  /** Returns what to print. */
  run(session: Session, rest: string): Interruptible<string> | string;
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

function selectThread(session: Session, wanted: string): string {
  if (wanted !== "") session.selectThread(wanted);
  return words.locationText(session.location());
}

function deleteBreakpoints(session: Session, rest: string): string {
  const all = session.breakpoints().map(({ number }) => String(number));
  const wanted = rest === "" ? all : rest.split(/\s+/);
  const missing = wanted.find((word) => !all.includes(word));
  if (missing !== undefined) throw new CommandError(`There is no breakpoint or watchpoint ${missing}.`);
  session.deleteBreakpoints(wanted.map(Number));
  return "";
}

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
    names: ["watch"],
    operand: "EXPRESSION",
    help: "stop when a variable, a member or an object's contents change",
    *run(session, rest): Interruptible<string> {
      return words.newPointText(yield* session.setWatchpoint(rest));
    },
  },
  {
    names: ["breakpoints", "watchpoints"],
    help: "list breakpoints and watchpoints",
    run: (session) => words.pointTable(session.breakpoints()),
  },
  { names: ["delete", "d"], operand: "[NUMBER...]", help: "delete those, or all", run: deleteBreakpoints },
  ...bothWays(
    "continue",
    "c",
    "run to a breakpoint, a watched change, a failure or the end",
    "run back; after watch, to the step that wrote it",
  ),
  ...bothWays("step", "s", "run to this thread's next line", "go back to its previous line"),
  ...bothWays("next", "n", "the same, but over calls", "the same, but back"),
  ...bothWays("finish", "fin", "run until the selected call has returned", "go back to where it was called"),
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
  {
    names: ["backtrace", "bt", "where"],
    help: "list this thread's calls, through system calls and interrupts",
    run: (session) => words.backtraceText(session.backtrace(), session.frame),
  },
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
    names: ["print", "p"],
    operand: "EXPRESSION",
    help: "show a value",
    *run(session, rest): Interruptible<string> {
      return words.variablesText([yield* session.evaluate(rest)]);
    },
  },
  {
    names: ["locals", "args"],
    help: "show the selected call's variables",
    run: (session) => words.variablesText(session.locals()),
  },
  {
    names: ["list", "l"],
    operand: "[PLACE]",
    help: "show the source",
    run: (session, rest) => words.listingText(session.list(rest)),
  },
  { names: ["threads"], help: "list the threads", run: (session) => words.threadTable(session.threads()) },
  { names: ["thread", "t"], operand: "ID|NAME", help: "select a thread", run: selectThread },
  { names: ["cores"], help: "list the cores", run: (session) => words.coreTable(session.cores()) },
  {
    names: ["locks"],
    help: "list the locks that are held or waited for",
    run: (session) => words.lockTable(session.locks()),
  },
  {
    names: ["help", "h"],
    operand: "[COMMAND]",
    help: "list the commands; quit leaves, and an empty line repeats a move",
    run(_, rest): string {
      const rows = (rest === "" ? COMMANDS : [findCommand(rest)]).map(
        ({ names: [name, short = ""], operand = "", help }) => [
          `${name} ${operand}`,
          short.length > 3 ? "" : short,
          help,
        ],
      );
      return words.table(["command", "", "does"], rows);
    },
  },
];

export const COMMAND_NAMES = [...COMMANDS.map(({ names }) => names[0]), "quit"];

/** By a name, or by a beginning that only one has. */
function findCommand(word: string): Command {
  const begun = COMMANDS.filter(({ names }) => names[0].startsWith(word));
  const command =
    COMMANDS.find(({ names }) => names.includes(word)) ?? (begun.length === 1 ? begun[0] : undefined);
  if (command !== undefined) return command;
  const guess = begun.map(({ names }) => names[0]).join(" or ") || nearest(word, COMMAND_NAMES);
  throw new CommandError(
    `There is no command ${word}. ${guess ? `Did you mean ${guess}?` : "help lists them."}`,
  );
}

/** Takes lines of text to a session, and prints its answers. */
export class Interpreter {
  readonly session: Session;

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

  /** Returns whether an empty line should do it again. gdb's `info threads` is `threads` here, and so on. */
  *perform(line: string): Interruptible<boolean> {
    const text = line.replace(/^i(nfo)?\s+b(reak)?$/, "breakpoints").replace(/^i(nfo)?\s+/, "");
    const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(text) ?? [];
    try {
      const command = findCommand(word);
      const answer = command.run(this.session, rest);
      this.say(typeof answer === "string" ? answer : yield* answer);
      return command.repeats ?? false;
    } catch (error) {
      if (error instanceof SearchStopped) this.say(`This schedule cannot be followed: ${error.message}.`);
      else if (error instanceof CommandError) this.say(error.message);
      else throw error;
      return false;
    }
  }
}
