// The terminal driver. Every function here needs the kernel lock.
//
// Input takes this way: UART interrupt -> `unprocessed` -> in cooked mode the line editor -> `lines` -> read.
import { bootParameters, Line, uartReceive, uartRequest, uartTransmit, windowSize } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { SystemCallError } from "../errors.ts";
import { OpenFile, takeable } from "../fs/file.ts";
import { log } from "../log.ts";
import { endProcess } from "../process/exit.ts";
import { membersOf, type Process } from "../process/process.ts";
import { waitIn, wakeAll } from "../sync/blocking.ts";
import { withKernelLock } from "../sync/kernel-lock.ts";
import { WaitQueue } from "../sync/wait-queue.ts";
import type { Driver } from "./driver.ts";
import { LineEditor } from "./line-editor.ts";
import { Utf8Decoder } from "./utf8.ts";

const INTERRUPT = "\x03";

const { interactive, colour } = bootParameters();
const decoder = new Utf8Decoder();
const editor = new LineEditor();
const readers = new WaitQueue("terminal");

let unprocessed = "";
/** Finished lines. An empty one is a Ctrl-D. */
const lines: string[] = [];
let closed = false;
/** The process that asked for raw mode, or null in cooked mode. */
let rawOwner: Process | null = null;
/** The process group that Ctrl-C ends. With none, Ctrl-C is a character like any other. */
let foreground: number | null = null;

function startTerminal(): void {
  log(interactive ? "terminal: interactive, on the UART" : "terminal: reading a file or a pipe");
}

function isCooked(): boolean {
  return interactive && rawOwner === null;
}

/** Passes input to the line editor: all of it, or only until there is a line. */
function cook(all: boolean): void {
  while (unprocessed !== "" && (all || lines.length === 0)) {
    const length = takeable(unprocessed, 1, false);
    const line = editor.type(unprocessed.slice(0, length));
    unprocessed = unprocessed.slice(length);
    if (line !== null) lines.push(line);
  }
}

function interruptForeground(group: number): void {
  unprocessed = "";
  lines.length = 0;
  editor.take();
  uartTransmit(1, "^C\n");
  for (const process of membersOf(group)) endProcess(process, { reason: "interrupted", status: 130 });
}

/** Ctrl-C acts here, in the interrupt handler, so it needs no thread to get a core first. */
function takeInput(): void {
  // Keys that were typed ahead in raw mode are probably the shell's, so they wait for a reader, unechoed.
  const typedAhead = unprocessed !== "";
  for (let byte = uartReceive(); byte !== "empty" && !closed; byte = uartReceive()) {
    const text = byte === "closed" ? decoder.finish() : decoder.decode(byte);
    closed = byte === "closed";
    if (text === INTERRUPT && interactive && foreground !== null) interruptForeground(foreground);
    else unprocessed += text;
  }
  if (isCooked() && !typedAhead) cook(true);
  wakeAll(readers);
}

export class TerminalFile extends OpenFile {
  constructor(private readonly channel: 1 | 2) {
    super();
  }

  override read(most: number, oneLine: boolean): string | null {
    for (;;) {
      if (isCooked()) cook(false);
      else if (unprocessed !== "" && lines.length === 0) {
        const length = takeable(unprocessed, most, oneLine);
        lines.push(unprocessed.slice(0, length));
        unprocessed = unprocessed.slice(length);
      }
      if (lines.length > 0) break;
      if (closed) return null;
      uartRequest();
      waitIn(readers);
    }
    const line = lines[0];
    const length = takeable(line, most, oneLine);
    if (length < line.length) lines[0] = line.slice(length);
    else lines.shift();
    return line === "" ? null : line.slice(0, length);
  }

  override write(text: string): void {
    uartTransmit(this.channel, text);
  }
}

export const terminalDriver: Driver = {
  name: "uart",
  line: Line.uart,
  priority: 1,
  start: startTerminal,
  onInterrupt: () => withKernelLock(takeInput),
  isBusy: () => readers.waiters.length > 0,
};

/** Null unless the descriptor is a terminal with a person at it. */
export function describeTerminal(
  descriptor: number,
): { columns: number; rows: number; colour: boolean } | null {
  const file = currentThread().process.files.get(descriptor);
  return interactive && file instanceof TerminalFile ? { ...windowSize(), colour } : null;
}

/** In raw mode keys are read as they come, with no echo and no editing. */
export function setRawMode(raw: boolean): void {
  if (!interactive) throw new SystemCallError("ENOTTY");
  rawOwner = raw ? currentThread().process : null;
  if (raw) unprocessed = editor.take() + unprocessed;
  wakeAll(readers);
}

export function setForeground(group: number | null): void {
  if (group !== null && membersOf(group).length === 0)
    throw new SystemCallError("ESRCH", `there is no group ${group}`);
  foreground = group;
}

/** A process that has ended leaves the terminal as the next one expects it. */
export function releaseTerminal(process: Process): void {
  if (rawOwner === process) rawOwner = null;
  if (foreground === process.group && membersOf(foreground).length === 0) foreground = null;
}
