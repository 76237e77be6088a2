// The registers of whichever core is running, and how running code stops.
//
// None of this outlives a burst of steps: between bursts a thread is only its chain of frames.
import type { Execution } from "./execution.ts";
import { CHARACTER_BYTES, LONGEST_STRING, MEMORY_LIMIT, OBJECT_BYTES } from "./limits.ts";
import type { Observer, Stepper } from "./observation.ts";
import { type Box, type Closure, SUSPEND, type Value } from "./values.ts";

/** A call that has stopped. A thread's stack is a chain of these. */
export interface Frame {
  readonly closure: Closure;
  readonly site: number;
  /** True if it stopped inside its site and awaits a result, false if it has yet to enter the site. */
  readonly waiting: boolean;
  readonly registers: Value[];
  readonly depth: number;
  /** Set once, as the host's stack unwinds. Apart from that a frame never changes, so stacks can share it. */
  caller: Frame | undefined;
}

/** Work to do once the whole stack is in frames. Returning "stop" ends the burst. */
export type Request = (execution: Execution) => "stop" | "continue";

/** What built-ins need from outside the language. */
export interface Environment {
  /** Virtual milliseconds since boot. */
  now(): number;
  random(): number;
  /** The host may spend this much later, in a way that cannot be counted then. */
  mayGrow(bytes: number): void;
  /** Writes to standard output (1) or standard error (2). It may block, so its result must be returned. */
  write(depth: number, descriptor: 1 | 2, text: string): Value;
  /** Gives null unless standard output is a terminal. It may block too. */
  terminal(depth: number): Value;
  /** Where the running process's `console` keeps its counts, timers and indentation. */
  consoleState(): Box;
}

class Processor {
  /** Steps left in this burst. */
  budget = 0;
  /** Steps that the burst gave up by ending early. */
  forfeited = 0;
  /** Set once the burst has been told to end. */
  isEnding = false;
  /** Bytes allocated in this burst. */
  allocated = 0;
  /** A call deeper than this stops at once, which empties the host's stack. */
  deepest = 0;
  /** The site at which the frame that is being continued goes on. */
  resumeAt = 0;
  /** The ends of the chain of frames that is being saved. */
  innermost: Frame | undefined = undefined;
  outermost: Frame | undefined = undefined;
  request: Request | undefined = undefined;
  /** Takes the next frame to be saved off the stack instead, and gives its call's result. */
  intercept: ((frame: Frame) => Value) | undefined = undefined;
  environment: Environment | undefined = undefined;
  /** Set by `observeWith`. */
  observer: Observer | undefined = undefined;
  /** Set by `stepWith`. */
  stepper: Stepper | undefined = undefined;
  /** Whether the observer wants to hear of loads and stores now, besides being warned of changes. */
  watching = false;
}

const LONG_STRING = 1024;

export const cpu = new Processor();

export function environment(): Environment {
  if (cpu.environment === undefined) throw new Error("no machine is running");
  return cpu.environment;
}

/** Saves the frame of a call that is stopping. Returns what that call must return. */
export function leave(depth: number, closure: Closure, site: number, registers: Value[]): Value {
  const { outermost, intercept } = cpu;
  const waiting = outermost !== undefined || cpu.request !== undefined || intercept !== undefined;
  const frame: Frame = { closure, site, waiting, registers, depth, caller: undefined };
  if (intercept !== undefined) {
    cpu.intercept = undefined;
    return intercept(frame);
  }
  if (outermost === undefined) cpu.innermost = frame;
  else outermost.caller = frame;
  cpu.outermost = frame;
  return SUSPEND;
}

/** Stops the running thread and has `request` carried out. The caller must return the result. */
export function suspend(request: Request): typeof SUSPEND {
  cpu.request = request;
  return SUSPEND;
}

/** Ends the burst before the next step. */
export function endBurst(): void {
  cpu.isEnding = true;
  if (cpu.budget <= 0) return;
  cpu.forfeited += cpu.budget;
  cpu.budget = 0;
}

/** Counts memory that a built-in is about to allocate. Call it first: the host cannot survive running out. */
export function charge(bytes: number): void {
  if (bytes > MEMORY_LIMIT)
    throw new RangeError(`Out of memory: a process may use ${MEMORY_LIMIT / 2 ** 20} MiB`);
  cpu.allocated += bytes;
  // The machine looks at the total between bursts.
  if (cpu.allocated > MEMORY_LIMIT / 16) endBurst();
}

/** Counts a string of `length` characters, of which `fresh` are not shared with other strings. */
export function chargeString(length: number, fresh: number = length): void {
  if (length > LONGEST_STRING) throw new RangeError("Invalid string length");
  // A joined string shares its parts only until something reads it.
  if (length > LONG_STRING) cpu.environment?.mayGrow(length * CHARACTER_BYTES);
  charge(OBJECT_BYTES + fresh * CHARACTER_BYTES);
}
