// Where the stepping commands stop. Each goal looks at one position alone, so it serves in both directions.

import type { Actor, Debuggee } from "./debuggee.ts";
import type { Goal } from "./navigator.ts";
import { type Call, heightOf, isShown, routineOf, symbolsOf, topOf } from "./stack.ts";

/** Where a command starts from, and which code it may stop in besides the program's own. */
export interface Footing {
  readonly actor: Actor;
  readonly call: Call | undefined;
  readonly entersKernel: boolean;
  readonly entersLibrary: boolean;
}

function isInView(debuggee: Debuggee, { actor, entersKernel, entersLibrary }: Footing): boolean {
  if (debuggee.actor !== actor) return false;
  const { file } = routineOf(topOf(debuggee));
  return isShown(file) && (debuggee.core.inUserMode ? !file.library || entersLibrary : entersKernel);
}

function startsLine(debuggee: Debuggee): boolean {
  const top = topOf(debuggee);
  return symbolsOf(routineOf(top)).lineStarts.has(top.site);
}

/** The first line of the program's own. */
export const firstLine: Goal = (debuggee) => {
  const { actor } = debuggee;
  return isInView(debuggee, { actor, call: undefined, entersKernel: false, entersLibrary: false })
    ? { actor }
    : undefined;
};

export const GOALS = {
  step:
    (footing: Footing): Goal =>
    (debuggee) =>
      isInView(debuggee, footing) && startsLine(debuggee) ? { actor: footing.actor } : undefined,

  next(footing: Footing): Goal {
    const [step, height] = [GOALS.step(footing), heightOf(footing.call?.frame) || Number.POSITIVE_INFINITY];
    return (debuggee) => {
      const stop = step(debuggee);
      return stop && heightOf(topOf(debuggee)) <= height ? stop : undefined;
    };
  },

  finish(footing: Footing): Goal {
    const height = heightOf(footing.call?.frame);
    return (debuggee) =>
      isInView(debuggee, footing) && heightOf(topOf(debuggee)) < height
        ? { actor: footing.actor }
        : undefined;
  },

  /** One step of the machine, by whichever thread it falls to. */
  stepi:
    (): Goal =>
    ({ actor }) => ({ actor }),
};

/**
 * Makes a goal fit for going forwards from `debuggee`. A thread that is waiting for its turn at the start of a
 * line must get past that line, and one that ends will reach no other.
 */
export function onwards(goal: Goal, { actor, call }: Footing, debuggee: Debuggee): Goal {
  const isNext = debuggee.actor === actor && topOf(debuggee) === call?.frame;
  let standing = isNext || call?.frame.waiting ? undefined : call;
  const name = debuggee.nameOf(actor);
  return (now) => {
    if (actor > 0 && now.actor !== actor && !now.model.threads.has(actor))
      return { reason: `${name} has ended.`, actor: now.actor };
    const stop = goal(now);
    const isSameStep =
      stop && routineOf(topOf(now)) === standing?.routine && topOf(now).site === standing.frame.site;
    if (stop) standing = undefined;
    return isSameStep ? undefined : stop;
  };
}
