// A stopped thread's calls, in source terms.
import type { SteppingFrame } from "../compiler/emit-stepping.ts";
import type { Point } from "../compiler/points.ts";
import { FileSymbols, type Place, type RoutineSymbols } from "../compiler/symbols.ts";
import type { Frame } from "../runtime/processor.ts";
import { Closure, type Routine, type SourceFile } from "../runtime/values.ts";
import type { ModeChange, ThreadId } from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";

/** A mistake in a command. The session goes on. */
export class CommandError extends Error {}

export interface Call {
  readonly frame: SteppingFrame;
  readonly routine: Routine;
  readonly file: SourceFile;
  readonly place: Place;
  readonly enteredBy: ModeChange | undefined;
}

/** By the name of the barrier frame. */
const MODE_CHANGES: Readonly<Record<string, ModeChange>> = {
  trap: "system call",
  interrupt: "interrupt",
  "user mode": "start of user mode",
};

const described = new WeakMap<SourceFile, FileSymbols>();

export function symbolsOfFile(file: SourceFile): FileSymbols {
  let symbols = described.get(file);
  if (symbols === undefined) {
    symbols = new FileSymbols(file.text, file.language);
    described.set(file, symbols);
  }
  return symbols;
}

export function symbolsOf(routine: Routine): RoutineSymbols {
  return symbolsOfFile(routine.file as SourceFile).routine(routine.index);
}

/** The language's own built-ins are never shown. */
export function isShown(file: SourceFile | undefined): file is SourceFile {
  return file !== undefined && !file.name.startsWith("tools/runtime/");
}

export function routineOf(frame: Frame): Routine {
  return Closure.routine(frame.closure);
}

/** The frame that stands at a point. */
export function topOf({ core }: Debuggee): Frame {
  return core.context.top as Frame;
}

/** The point that the run stands at. */
export function pointOf(debuggee: Debuggee): Point {
  const top = topOf(debuggee);
  return symbolsOf(routineOf(top)).pointAt(top.site) as Point;
}

export function heightOf(top: Frame | undefined): number {
  let height = 0;
  for (let frame = top; frame !== undefined; frame = frame.caller) height++;
  return height;
}

/** For a frame of guest code. */
export function callAt(frame: Frame): Call {
  const routine = routineOf(frame);
  const place = symbolsOf(routine).placeAt(frame.site, frame.waiting);
  return { frame, routine, file: routine.file as SourceFile, place, enteredBy: undefined };
}

/** Innermost first, through the kernel and the program alike. */
export function callsOf(debuggee: Debuggee, thread: ThreadId): Call[] {
  const isAlive = thread < 0 || debuggee.model.threads.has(thread) || debuggee.thread === thread;
  const calls: Call[] = [];
  let isBelowModule = false;
  for (let frame = isAlive ? debuggee.contextOf(thread)?.top : undefined; frame; frame = frame.caller) {
    const { file, barrier, name, kind } = routineOf(frame);
    if (barrier && calls.length > 0) calls.push({ ...(calls.pop() as Call), enteredBy: MODE_CHANGES[name] });
    // Below a module lie the modules that have yet to start.
    if (isShown(file) && !isBelowModule) calls.push(callAt(frame));
    isBelowModule = !barrier && (isBelowModule || kind === "module");
  }
  return calls;
}

/** The innermost call in the program's own files, or failing that in the kernel's. */
export function ownCall(calls: readonly Call[]): number {
  const own = calls.findIndex(({ file }, index) => !file.library && !isInKernel(calls, index));
  return Math.max(own, 0);
}

/** Whether the call at `index` is the kernel's. */
export function isInKernel(calls: readonly Call[], index: number): boolean {
  return calls.slice(index).find(({ enteredBy }) => enteredBy)?.enteredBy !== "start of user mode";
}

const lines = new WeakMap<SourceFile, string[]>();

export function linesOf(file: SourceFile): string[] {
  const known = lines.get(file) ?? file.text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/);
  lines.set(file, known);
  return known;
}
