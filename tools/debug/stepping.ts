// Where the stepping commands stop. Each condition looks at one position alone, so it serves in both directions.

import type { ThreadId } from "./answers.ts";
import { done, type StopCondition } from "./control.ts";
import type { Debuggee } from "./debuggee.ts";
import { type Call, heightOf, isShown, routineOf, symbolsOf, topOf } from "./stack.ts";

/** Where a command starts from, and which code it may stop in besides the program's own. */
export interface StepOrigin {
  readonly thread: ThreadId;
  readonly call: Call | undefined;
  readonly entersKernel: boolean;
  readonly entersLibrary: boolean;
}

function isInView(debuggee: Debuggee, { thread, entersKernel, entersLibrary }: StepOrigin): boolean {
  if (debuggee.thread !== thread) return false;
  const { file } = routineOf(topOf(debuggee));
  return isShown(file) && (debuggee.core.inUserMode ? !file.library || entersLibrary : entersKernel);
}

function startsLine(debuggee: Debuggee): boolean {
  const top = topOf(debuggee);
  return symbolsOf(routineOf(top)).lineStarts.has(top.site);
}

/** The first line of the program's own. */
export const firstLine: StopCondition = (debuggee) => {
  const { thread } = debuggee;
  return isInView(debuggee, { thread, call: undefined, entersKernel: false, entersLibrary: false })
    ? done(thread)
    : undefined;
};

export const STEP_CONDITIONS = {
  step:
    (origin: StepOrigin): StopCondition =>
    (debuggee) =>
      isInView(debuggee, origin) && startsLine(debuggee) ? done(origin.thread) : undefined,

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
    (): StopCondition =>
    ({ thread }) =>
      done(thread),
};

/**
 * Makes a condition fit for going forwards from `debuggee`. A thread that is waiting for its turn at the start of a
 * line must get past that line, and one that ends will reach no other.
 */
export function onwards(
  condition: StopCondition,
  { thread, call }: StepOrigin,
  debuggee: Debuggee,
): StopCondition {
  const isNext = debuggee.thread === thread && topOf(debuggee) === call?.frame;
  let standing = isNext || call?.frame.waiting ? undefined : call;
  const name = debuggee.nameOf(thread);
  return (now) => {
    if (thread > 0 && now.thread !== thread && !now.model.threads.has(thread))
      return { reason: { kind: "thread ended", name }, thread: now.thread };
    const stop = condition(now);
    const isSameStep =
      stop && routineOf(topOf(now)) === standing?.routine && topOf(now).site === standing.frame.site;
    if (stop) standing = undefined;
    return isSameStep ? undefined : stop;
  };
}
