// The stepping flavour of a routine, which only the debugger compiles. It can also stop at each of its points.
//
// It does what the other flavours do, in the same order and on the same budget. Where a burst ends, it leaves the
// very frame that they would. A stop at a point comes in the middle of a burst, and no machine learns of it.
import type { Frame } from "../runtime/processor.ts";
import type { Closure, Value } from "../runtime/values.ts";
import { exitCode, type Layout, registersOf, wrap } from "./emit.ts";
import { textOf } from "./instructions.ts";
import type { Routine } from "./ir.ts";
import type { Point } from "./points.ts";

/** The length of `SteppingHooks.lines`. */
export const LINE_SLOTS = 1024;

/** What the code expects of `cpu.stepper`. */
export interface SteppingHooks {
  /** Counts down at each point. The one that brings it to 0 asks whether to stop. */
  left: number;
  /** So does a point that a breakpoint can be at, if there is a 1 here for its line, modulo the length. */
  readonly lines: Uint8Array;
  /** At a "return" point, `value` is the result. */
  stop(value?: Value): boolean;
  threw(exception: Value): void;
  caught(): void;
  /** Like the runtime's `leave`, for a frame that has `unused`. */
  leave(depth: number, closure: Closure, site: number, registers: Value[], unused: Value[]): Value;
  /** A module's top level is about to return. */
  keepModule(frame: SteppingFrame): void;
}

export interface SteppingFrame extends Frame {
  /** The variables that no code uses. They have no registers, since those count towards a process's memory. */
  readonly unused?: readonly Value[];
}

/** `lines` has the line of each point that a breakpoint can be at. */
export function emitStepping(
  routine: Routine,
  { segments, siteOf }: Layout,
  points: readonly Point[],
  lines: ReadonlyMap<Point, number>,
): string {
  const unused = [...routine.unused.values()].map((slot) => `u${slot}`);
  const saved = `[${registersOf(routine)}]`;
  const handlers = new Set(segments.map(({ block }) => block.handler && siteOf(block.handler.block)));
  const pointAt = new Map(points.map((point) => [point.instruction, point]));

  const pointCode = (point: Point, condition: string): string => {
    const { kind, site, segment, instruction } = point;
    const value = kind === "return" || kind === "throw" ? textOf(instruction.inputs[0]) : "";
    const line = lines.get(point);
    const isArmed = line === undefined ? "" : `||stepper.lines[${line % LINE_SLOTS}]===1`;
    const stop = `if(${condition}(--stepper.left===0${isArmed})&&stepper.stop(${value})){site=${site};break run}`;
    const after = `case ${site}:site=${segment};`;
    if (kind === "throw") return `${stop}${after}stepper.threw(${value});`;
    if (kind !== "return" || routine.kind !== "module") return stop + after;
    const frame = `{closure:callee,site:${site},waiting:false,registers:${saved},unused:[${unused}],depth}`;
    return `${stop}${after}stepper.keepModule(${frame});`;
  };

  const body = segments.map(({ block, instructions, prefix, main }, site) => {
    const step = main?.step;
    const stopBefore = (index: number): string => {
      const point = pointAt.get(instructions[index]);
      return point ? pointCode(point, point.kind === "step" ? (step ?? "") : "") : "";
    };
    return [
      `case ${site}:site=${site};`,
      handlers.has(site) ? "stepper.caught();" : "",
      // The prefix belongs to the burst that takes the step, but the step is counted only after its point.
      step === undefined ? "" : `if(${step}cpu.budget<=0){cpu.budget--;break run}`,
      ...prefix.map((code, index) => stopBefore(index) + code),
      step === undefined ? "" : `${stopBefore(prefix.length)}${step}cpu.budget--;`,
      main === undefined ? exitCode(block.exit, site, siteOf) : main.code,
      "\n",
    ].join("");
  });
  const isPlainFrame = unused.length === 0 && routine.kind !== "module";
  return wrap(routine, body.join(""), {
    locals: ["stepper=cpu.stepper", ...unused],
    restore: unused.map((name, slot) => `${name}=r0.unused[${slot}];`).join(""),
    leave: isPlainFrame ? undefined : `stepper.leave(depth,callee,site,${saved},[${unused}])`,
  });
}
