// Where the stepping commands stop. Each condition looks at one position alone, so it serves in both directions.
import { beginsStatement } from "../compiler/points.ts";
import type { SourceFile } from "../runtime/values.ts";
import type { ThreadId } from "./answers.ts";
import { done, type StopCondition } from "./control.ts";
import type { Debuggee } from "./debuggee.ts";
import { type Call, heightOf, isShown, pointOf, routineOf, topOf } from "./stack.ts";
import { show } from "./values.ts";

/** Where a command starts from, and which code it may stop in besides the program's own. */
export interface StepOrigin {
  readonly thread: ThreadId;
  readonly call: Call | undefined;
  /** The machine's count. */
  readonly steps: number;
  readonly entersKernel: boolean;
  readonly entersLibrary: boolean;
}

function isInView(
  debuggee: Debuggee,
  { thread, entersKernel, entersLibrary }: Omit<StepOrigin, "call" | "steps">,
): boolean {
  if (debuggee.thread !== thread) return false;
  const { file } = routineOf(topOf(debuggee));
  return isShown(file) && (debuggee.core.inUserMode ? !file.library || entersLibrary : entersKernel);
}

/** The first statement of the program's own. A built-in one shares the files that it imports, so only `entry` counts. */
export function firstStatement(entry: SourceFile): StopCondition {
  const isBuiltIn = entry.name.startsWith("userland/");
  return (debuggee) => {
    const { thread } = debuggee;
    if (!isInView(debuggee, { thread, entersKernel: false, entersLibrary: false })) return undefined;
    return !isBuiltIn || routineOf(topOf(debuggee)).file?.name === entry.name ? done(thread) : undefined;
  };
}

export const STEP_CONDITIONS = {
  step:
    (origin: StepOrigin): StopCondition =>
    (debuggee) =>
      isInView(debuggee, origin) && beginsStatement(pointOf(debuggee)) ? done(origin.thread) : undefined,

  next(origin: StepOrigin): StopCondition {
    const [step, height] = [
      STEP_CONDITIONS.step(origin),
      heightOf(origin.call?.frame) || Number.POSITIVE_INFINITY,
    ];
    return (debuggee) => {
      const stop = step(debuggee);
      return stop && heightOf(topOf(debuggee)) <= height ? stop : undefined;
    };
  },

  finish(origin: StepOrigin): StopCondition {
    const height = heightOf(origin.call?.frame);
    return (debuggee) =>
      isInView(debuggee, origin) && heightOf(topOf(debuggee)) < height ? done(origin.thread) : undefined;
  },

  /** One step of the machine, by whichever thread it falls to. */
  stepi:
    ({ steps }: StepOrigin): StopCondition =>
    (debuggee) =>
      debuggee.steps !== steps && pointOf(debuggee).kind === "step" ? done(debuggee.thread) : undefined,
};

/**
 * Makes a condition fit for going forwards from `debuggee`. A thread that is waiting for its turn at the start of a
 * statement must get past that statement, and one that ends will reach no other.
 */
export function onwards(
  condition: StopCondition,
  { thread, call }: StepOrigin,
  debuggee: Debuggee,
): StopCondition {
  let standing =
    debuggee.thread === thread && topOf(debuggee) === call?.frame ? undefined : call?.place.point;
  const name = debuggee.nameOf(thread);
  return (now) => {
    if (thread > 0 && now.thread !== thread && !now.model.threads.has(thread))
      return { reason: { kind: "thread ended", name }, thread: now.thread };
    const stop = condition(now);
    if (stop === undefined) return undefined;
    const isSame = pointOf(now) === standing;
    standing = undefined;
    return isSame ? undefined : stop;
  };
}

/** Adds what the call returned to a stop that comes after that. A call that throws or yields returns nothing. */
export function withResult(
  condition: StopCondition,
  { thread, call }: StepOrigin,
  debuggee: Debuggee,
): StopCondition {
  if (call === undefined || call.routine.kind === "module" || call.routine.kind === "constructor")
    return condition;
  const height = heightOf(call.frame);
  const resultAt = (now: Debuggee): string | undefined => {
    const isOwn = now.thread === thread && topOf(now).closure === call.frame.closure;
    const isReturning = isOwn && pointOf(now).kind === "return" && heightOf(topOf(now)) === height;
    return isReturning ? show(now.stepper.result, 2) : undefined;
  };
  let value = resultAt(debuggee);
  return (now) => {
    value ??= resultAt(now);
    const stop = condition(now);
    return stop?.reason.kind === "done" && value !== undefined
      ? { ...stop, reason: { kind: "returned", value } }
      : stop;
  };
}

/** A step stops at a loop's head, and a breakpoint at the test that follows. To the user those are one place. */
export function isSameLoopStop(earlier: Call | undefined, later: Call | undefined): boolean {
  if (earlier?.place.point?.kind !== "loop head" || later?.place.point?.kind !== "loop test") return false;
  return earlier.routine === later.routine && earlier.place.line === later.place.line;
}
