// The debugger's commands, under gdb's names where gdb has one.
import { nearest } from "../../base/text/spelling.ts";
import { SearchStopped } from "../check/settings.ts";
import type { SourceFile } from "../runtime/values.ts";
import { findFile, locate, suggestFile } from "./breakpoints.ts";
import { evaluate, parseExpression } from "./expressions.ts";
import type { Motion } from "./navigator.ts";
import type { Session } from "./session.ts";
import { CommandError, linesOf } from "./stack.ts";
import { backtrace, coreTable, listing, lockTable, table, threadTable } from "./tables.ts";
import { show } from "./values.ts";
import { readIn, variablesOf } from "./variables.ts";

const MOST_REPEATS = 10_000;
const LISTED_LINES = 10;

interface Command {
  /** The first is its name, and the others are short for it. */
  readonly names: readonly string[];
  readonly operand?: string;
  readonly help: string;
  /** An empty line does it again. */
  readonly repeats?: boolean;
  run(session: Session, rest: string): Motion<void> | void;
}

function countIn(text: string): number {
  if (text === "") return 1;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_REPEATS) return Number(text);
  throw new CommandError(`A count must be a whole number from 1 to ${MOST_REPEATS}, not ${text}.`);
}

/** A way to move, and its reverse. */
function motions(
  kind: Parameters<Session["travel"]>[0],
  short: string,
  help: string,
  back: string,
): Command[] {
  return [false, true].map((isBackward) => ({
    names: isBackward ? [`reverse-${kind}`, `r${short}`] : [kind, short],
    operand: "[N]",
    help: isBackward ? back : help,
    repeats: true,
    run: (session, rest) => session.travel(kind, isBackward, countIn(rest)),
  }));
}

function filesOf({ calls, target }: Session): SourceFile[] {
  return [...new Set([...target.files, ...calls.map(({ file }) => file)])];
}

function selectFrame(session: Session, index: number): void {
  if (session.calls[index] === undefined)
    throw new CommandError(`There is no frame ${index}. backtrace lists them.`);
  session.frame = index;
  session.showPlace();
}

function selectThread(session: Session, wanted: string): void {
  const threads = [...session.debuggee.model.threads.values()];
  const thread =
    threads.find(({ id }) => String(id) === wanted) ?? threads.findLast(({ name }) => name === wanted);
  if (wanted !== "" && thread === undefined)
    throw new CommandError(`There is no thread ${wanted}. threads lists them.`);
  if (thread) session.select(thread.id);
  session.showPlace();
}

function listSource(session: Session, place: string): void {
  const [{ call }, files] = [session.viewpoint, filesOf(session)];
  const whole = findFile(files, place);
  const { file, line } = whole
    ? { file: whole, line: 1 }
    : locate(place || String(call?.line ?? 1), files, call?.file ?? files[0]);
  if (typeof file === "string")
    throw new CommandError(`No file ${file} is loaded.${suggestFile(files, file)}`);
  if (line > linesOf(file).length)
    throw new CommandError(`${file.name} has only ${linesOf(file).length} lines.`);
  const first = Math.max(1, line - LISTED_LINES / 2);
  session.say(listing(file, first, first + LISTED_LINES - 1, file === call?.file ? call.line : undefined));
}

function showLocals(session: Session): void {
  const { call } = session.viewpoint;
  const symbols = call
    ? variablesOf(call).filter(({ isLocal, name }) => isLocal && /^[\p{ID_Continue}$]+$/u.test(name))
    : [];
  const lines = symbols.flatMap((symbol, index) => {
    const isHidden = symbols.findIndex(({ name }) => name === symbol.name) < index;
    const found = call && !isHidden ? readIn(call.frame, symbol) : undefined;
    return found ? `${symbol.name} = ${show(found.value, 1)}` : [];
  });
  session.say(lines.join("\n") || "No locals.");
}

function listPoints(session: Session): void {
  const { breakpoints, watches } = session.navigator;
  const rows = [
    ...breakpoints.all.map(({ number, text }) => [number, "break", text] as const),
    ...watches.all.map(({ number, text }) => [number, "watch", text] as const),
  ].sort(([left], [right]) => left - right);
  session.say(rows.length === 0 ? "No breakpoints or watchpoints." : table(["number", "kind", "on"], rows));
}

function deletePoints({ navigator: { breakpoints, watches } }: Session, rest: string): void {
  const words = rest.split(/\s+/).filter((word) => word !== "");
  const missing = words.find(
    (word) => ![...breakpoints.all, ...watches.all].some(({ number }) => String(number) === word),
  );
  if (missing !== undefined) throw new CommandError(`There is no breakpoint or watchpoint ${missing}.`);
  for (const points of [breakpoints, watches])
    points.keepOnly((number) => words.length > 0 && !words.includes(String(number)));
}

const COMMANDS: readonly Command[] = [
  {
    names: ["break", "b"],
    operand: "PLACE [if TEST]",
    help: "stop at LINE, FILE:LINE or FUNCTION, in the program or the kernel",
    run(session, rest): void {
      const { call } = session.viewpoint;
      const place = rest || String(call?.line ?? 1);
      session.say(
        session.navigator.breakpoints.add(
          session.points + 1,
          place,
          filesOf(session),
          call?.file ?? session.target.files[0],
        ),
      );
      session.points++;
    },
  },
  {
    names: ["watch"],
    operand: "EXPRESSION",
    help: "stop when a variable, a member or an object's contents change",
    *run(session, rest): Motion<void> {
      yield* session.navigator.recallProgram();
      session.say(session.navigator.watches.add(session.points + 1, rest, session.viewpoint));
      session.points++;
    },
  },
  { names: ["breakpoints", "watchpoints"], help: "list breakpoints and watchpoints", run: listPoints },
  { names: ["delete", "d"], operand: "[NUMBER...]", help: "delete those, or all", run: deletePoints },
  ...motions(
    "continue",
    "c",
    "run to a breakpoint, a watched change, a failure or the end",
    "run back; after watch, to the step that wrote it",
  ),
  ...motions("step", "s", "run to this thread's next line", "go back to its previous line"),
  ...motions("next", "n", "the same, but over calls", "the same, but back"),
  ...motions("finish", "fin", "run until the selected call has returned", "go back to where it was called"),
  ...motions("stepi", "si", "take one step of the machine, on whichever core is next", "take it back"),
  {
    names: ["run", "r"],
    help: "boot again, and continue",
    run(session): Motion<void> {
      session.rewind();
      return session.travel("continue", false);
    },
  },
  { names: ["start"], help: "go back to the program's first line", run: (session) => session.restart() },
  {
    names: ["set"],
    operand: "step-mode on|off",
    help: "whether step goes into the library and the kernel",
    run(session, rest): void {
      const [, value] = /^step-mode\s+(on|off)$/.exec(rest) ?? [];
      if (value === undefined)
        throw new CommandError("The one setting is step-mode, on or off. A run cannot be changed.");
      session.stepsEverywhere = value === "on";
    },
  },
  {
    names: ["pick", "schedule"],
    operand: "[THREAD] [*N]",
    help: "be the scheduler: list who can move, or move that thread",
    repeats: true,
    run(session, rest): void {
      const [, thread, times = ""] = /^(.*?)(?:\s*\*\s*(\S*))?$/.exec(rest) ?? [];
      session.pick(thread, countIn(times));
    },
  },
  { names: ["undo"], help: "take the last pick back", repeats: true, run: (session) => session.undo() },
  {
    names: ["backtrace", "bt", "where"],
    help: "list this thread's calls, through system calls and interrupts",
    run: (session) => session.say(backtrace(session.calls, session.frame) || "No stack."),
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
    *run(session, rest): Motion<void> {
      yield* session.navigator.recallProgram();
      session.say(`${rest} = ${show(evaluate(parseExpression(rest), session.viewpoint).value, 2)}`);
    },
  },
  { names: ["locals", "args"], help: "show the selected call's variables", run: showLocals },
  { names: ["list", "l"], operand: "[PLACE]", help: "show the source", run: listSource },
  {
    names: ["threads"],
    help: "list the threads",
    run: (session) => session.say(threadTable(session.debuggee, session.actor, session.hasOwnCores)),
  },
  { names: ["thread", "t"], operand: "ID|NAME", help: "select a thread", run: selectThread },
  {
    names: ["cores"],
    help: "list the cores",
    run: (session) => session.say(coreTable(session.debuggee, session.hasOwnCores)),
  },
  {
    names: ["locks"],
    help: "list the locks that are held or waited for",
    run: (session) => session.say(lockTable(session.debuggee)),
  },
  {
    names: ["help", "h"],
    operand: "[COMMAND]",
    help: "list the commands; quit leaves, and an empty line repeats a move",
    run(session, rest): void {
      const rows = (rest === "" ? COMMANDS : [findCommand(rest)]).map(
        ({ names: [name, short = ""], operand = "", help }) => [
          `${name} ${operand}`,
          short.length > 3 ? "" : short,
          help,
        ],
      );
      session.say(table(["command", "", "does"], rows));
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

/** Returns whether an empty line should do it again. gdb's `info threads` is `threads` here, and so on. */
export function* perform(session: Session, line: string): Motion<boolean> {
  const words = line.replace(/^i(nfo)?\s+b(reak)?$/, "breakpoints").replace(/^i(nfo)?\s+/, "");
  const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(words) ?? [];
  try {
    const command = findCommand(word);
    const motion = command.run(session, rest);
    if (motion) yield* motion;
    return command.repeats ?? false;
  } catch (error) {
    if (error instanceof SearchStopped) session.say(`This schedule cannot be followed: ${error.message}.`);
    else if (error instanceof CommandError) session.say(error.message);
    else throw error;
    return false;
  }
}
