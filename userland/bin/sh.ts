// The shell. Its parts are in ../shell/; this file chooses where its lines come from.
import { readFile, readLine, STDERR, STDIN, STDOUT, setPriority, terminal, write } from "sojourn";
import { findMisreading, splitLines } from "../../base/text/encoding.ts";
import { main, STATUS_USAGE } from "../common/command.ts";
import { runLine } from "../shell/interpreter.ts";
import { opensBlock } from "../shell/parser.ts";
import { converse } from "../shell/prompt.ts";
import { Shell } from "../shell/state.ts";

/** The most urgent there is, so that the shell still answers while a job hogs the cores. */
const SHELL_PRIORITY = 63;

/** False, after saying why, if `text` was not in an encoding that can be read. */
function isLegible(shell: Shell, text: string, originOf: (line: number) => string): boolean {
  const misreading = findMisreading(text);
  if (misreading === null) return true;
  write(STDERR, `${originOf(misreading.line)}: ${misreading.cause}\n`);
  shell.status = STATUS_USAGE;
  return false;
}

/** A script stops at a syntax error, since its later lines may depend on that one. */
function runScript(shell: Shell, text: string, path?: string): void {
  const originOf = (line: number): string => (path === undefined ? "sh" : `${path}:${line}`);
  if (!isLegible(shell, text, originOf)) return;
  for (const [index, line] of splitLines(text).entries())
    if (!runLine(shell, line, originOf(index + 1))) return;
}

/** One line at a time, so that a command can read the lines that follow it. */
function runInput(shell: Shell): void {
  for (let text = readLine(); text !== null; text = readLine()) {
    if (!isLegible(shell, text, () => "sh")) return;
    // The body of an `if` that was refused must not run without its condition.
    for (const line of splitLines(text)) if (!runLine(shell, line) && opensBlock(line)) return;
  }
}

main(
  {
    name: "sh",
    operands: "[FILE [ARGUMENT]...]",
    summary: "Runs the commands in FILE, or those on standard input.",
    options: { command: { short: "c", value: "LINE", help: "run LINE instead" } },
    stopAtOperand: true,
    notes: `a | b        pipe                  a ; b     one after the other
< FILE       read from FILE        a && b    b if a succeeds
> FILE       write (>> appends)    a || b    b if a fails
2> FILE      write errors          a &       in the background
2>&1         errors as output      $? $!     last status, last background pid
'a b' "a b"  one word              * ?       match file names
\\x           x as it is            # text    comment`,
  },
  ({ options: { command }, operands }) => {
    const readsInput = command === undefined && operands.length === 0;
    const interactive = readsInput && terminal(STDIN) !== null && terminal(STDOUT) !== null;
    const shell = new Shell(interactive, operands.length > 0 ? operands : ["sh"]);
    setPriority(SHELL_PRIORITY);
    if (interactive) converse(shell);
    else if (command !== undefined) runScript(shell, command);
    else if (!readsInput) runScript(shell, readFile(operands[0]), operands[0]);
    else runInput(shell);
    return shell.status;
  },
);
