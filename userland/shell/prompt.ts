// The shell with a person at it: the welcome, the prompt, and the loop that reads and runs lines.
import { currentDirectory, getpid, STDOUT, setForeground, setRawMode, write } from "sojourn";
import { charactersOf } from "../../base/text/width.ts";
import { paint, styleCodes } from "../common/colour.ts";
import { windowColumns } from "../common/window.ts";
import { Editor } from "./editor.ts";
import { runLine } from "./interpreter.ts";
import { discardPaste } from "./keys.ts";
import type { Shell } from "./state.ts";

const STATUS_CANCELLED = 130;

const FIRST_STEPS = [
  ["pathfinder", "watch the bug that kept resetting a Mars lander, and its fix"],
  ["ps", "see every thread, its priority and what it waits for"],
  ["./mine.ts", "run a TypeScript file from your folder, which is /host here"],
  ["trace ./mine.ts", "run it, and draw what its threads did"],
  ["check mine.ts", "find the schedule that breaks it"],
  ["help", "list every command"],
  ["poweroff", "leave (so does Ctrl-D); Ctrl-C stops a running command"],
];

function welcome(): string {
  const steps = FIRST_STEPS.map(([command, effect]) => `  ${paint("cyan", command.padEnd(16))} ${effect}\n`);
  return `\n${paint("bold", "Welcome to Sojourn.")} Type one of these:\n\n${steps.join("")}\n`;
}

function promptCells(): string[] {
  const [on, off] = styleCodes("blue");
  return [..."sojourn:", on, ...charactersOf(currentDirectory()), off, ..."$ "].filter((cell) => cell !== "");
}

/** A row of spaces wraps only if the cursor was not at the margin, so output with no line end is kept. */
function freshLine(): string {
  return `${" ".repeat(windowColumns())}\r\x1b[K`;
}

export function converse(shell: Shell): void {
  if (getpid() === 1) write(STDOUT, welcome());
  for (;;) {
    setForeground(null);
    setRawMode(true);
    write(STDOUT, freshLine() + shell.jobs.report(false));
    const entry = new Editor(promptCells(), shell.history).read();
    if (entry === "ended") return;
    if (entry === "cancelled") shell.status = STATUS_CANCELLED;
    else if (entry.line.trim() !== "") {
      if (entry.line !== shell.history.at(-1)) shell.history.push(entry.line);
      setRawMode(false);
      runLine(shell, entry.line);
      if (shell.interrupted) discardPaste();
    }
  }
}
