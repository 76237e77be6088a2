// Follows the interrupt handlers of every core while their events go by.
import type { InterruptEvent } from "../trace/events.ts";
import type { HandlerRun, Interval, LineHistory } from "./timeline.ts";

interface Line extends LineHistory {
  depth: number;
  readonly runs: HandlerRun[];
  readonly pending: Interval[];
  readonly cutInto: Interval[];
  raisedAt: number | null;
  /** The run that is in progress. */
  open: Omit<HandlerRun, "to"> | null;
}

/** More than a machine has, so that a core and a line make one key. */
const LINES = 256;

export class HandlerRecorder {
  readonly lines: Line[] = [];
  private readonly byKey = new Map<number, Line>();
  /** By core, the handlers that are in progress, the outermost first. */
  private readonly stacks = new Map<number, Line[]>();

  isInHandler(core: number): boolean {
    return this.stackOf(core).length > 0;
  }

  /** The events may begin in the middle of a handler, so an end with no beginning is left out. */
  add(event: InterruptEvent, core: number, time: number): void {
    const line = this.lineOf(event, core);
    if (event.kind === "raised") line.raisedAt ??= time;
    else if (event.kind === "ended") this.end(line, time);
    else if (line.open === null) {
      const stack = this.stackOf(core);
      line.open = { from: time, raised: line.raisedAt ?? time, depth: stack.length };
      line.depth = Math.max(line.depth, stack.length);
      this.stopPending(line, time);
      stack.push(line);
    }
  }

  /** Ends whatever is still open, because the trace has ended. */
  close(time: number): void {
    for (const stack of this.stacks.values())
      while (stack.length > 0) this.end(stack[stack.length - 1], time);
    for (const line of this.lines) this.stopPending(line, time);
  }

  private stopPending(line: Line, time: number): void {
    if (line.raisedAt !== null && time > line.raisedAt) line.pending.push({ from: line.raisedAt, to: time });
    line.raisedAt = null;
  }

  private end(line: Line, time: number): void {
    if (line.open === null) return;
    const run = { ...line.open, to: Math.max(time, line.open.from) };
    line.runs.push(run);
    line.open = null;
    const stack = this.stackOf(line.core);
    const depth = stack.indexOf(line);
    stack.splice(depth, 1);
    if (depth > 0) stack[depth - 1].cutInto.push(run);
  }

  private stackOf(core: number): Line[] {
    const stack = this.stacks.get(core) ?? [];
    this.stacks.set(core, stack);
    return stack;
  }

  private lineOf({ line, name }: InterruptEvent, core: number): Line {
    let known = this.byKey.get(core * LINES + line);
    if (known === undefined) {
      known = { name, core, depth: 0, runs: [], pending: [], cutInto: [], raisedAt: null, open: null };
      this.byKey.set(core * LINES + line, known);
      this.lines.push(known);
    }
    return known;
  }
}
