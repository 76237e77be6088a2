// Where the stepping commands stop. Each goal looks at one position alone, so it serves in both directions.
import type { Goal } from "./navigator.ts";
import { type Call, heightOf, isShown, routineOf, symbolsOf, topOf } from "./stack.ts";
import type { Actor, Stage } from "./stage.ts";

/** Where a command starts from, and which code it may stop in besides the program's own. */
export interface Footing {
  readonly actor: Actor;
  readonly call: Call | undefined;
  readonly entersKernel: boolean;
  readonly entersLibrary: boolean;
}

function isInView(stage: Stage, { actor, entersKernel, entersLibrary }: Footing): boolean {
  if (stage.actor !== actor) return false;
  const { file } = routineOf(topOf(stage));
  return isShown(file) && (stage.core.inUserMode ? !file.library || entersLibrary : entersKernel);
}

function startsLine(stage: Stage): boolean {
  const top = topOf(stage);
  return symbolsOf(routineOf(top)).lineStarts.has(top.site);
}

/** The first line of the program's own. */
export const firstLine: Goal = (stage) => {
  const { actor } = stage;
  return isInView(stage, { actor, call: undefined, entersKernel: false, entersLibrary: false })
    ? { actor }
    : undefined;
};

export const GOALS = {
  step:
    (footing: Footing): Goal =>
    (stage) =>
      isInView(stage, footing) && startsLine(stage) ? { actor: footing.actor } : undefined,

  next(footing: Footing): Goal {
    const [step, height] = [GOALS.step(footing), heightOf(footing.call?.frame) || Number.POSITIVE_INFINITY];
    return (stage) => {
      const stop = step(stage);
      return stop && heightOf(topOf(stage)) <= height ? stop : undefined;
    };
  },

  finish(footing: Footing): Goal {
    const height = heightOf(footing.call?.frame);
    return (stage) =>
      isInView(stage, footing) && heightOf(topOf(stage)) < height ? { actor: footing.actor } : undefined;
  },

  /** One step of the machine, by whichever thread it falls to. */
  stepi:
    (): Goal =>
    ({ actor }) => ({ actor }),
};

/**
 * Makes a goal fit for going forwards from `stage`. A thread that is waiting for its turn at the start of a
 * line must get past that line, and one that ends will reach no other.
 */
export function onwards(goal: Goal, { actor, call }: Footing, stage: Stage): Goal {
  const isNext = stage.actor === actor && topOf(stage) === call?.frame;
  let standing = isNext || call?.frame.waiting ? undefined : call;
  const name = stage.nameOf(actor);
  return (now) => {
    if (actor > 0 && now.actor !== actor && !now.scene.threads.has(actor))
      return { reason: `${name} has ended.`, actor: now.actor };
    const stop = goal(now);
    const isSameStep =
      stop && routineOf(topOf(now)) === standing?.routine && topOf(now).site === standing.frame.site;
    if (stop) standing = undefined;
    return isSameStep ? undefined : stop;
  };
}
