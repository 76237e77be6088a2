// The job that `counters` and `threshold` time: a pinned thread on each core, all adding to one counter.
import { now } from "sojourn";
import type { Size } from "../../common/variants.ts";
import { runTeam } from "./team.ts";

export interface Counted {
  readonly increments: number;
  /** How long one increment takes the thread that makes it. With perfect scaling, more cores do not change it. */
  readonly us: number;
  /** Bus transactions for each increment. */
  readonly bus: number;
}

/** Trials have a set length, not a set count, since a counter that does not scale could take any time. */
export function lengthOption(usual: number): Size {
  return { help: "the length of each trial, in ms", usual, most: 100_000 };
}

export function countFor(ms: number, cores: number, counter: { increment(core: number): void }): Counted {
  const shares = new Array<number>(cores).fill(0);
  const costs = runTeam({ threads: cores, cores }, ({ core, start }) => {
    let done = 0;
    for (; done === 0 || now() < start + ms; done++) counter.increment(core);
    shares[core] = done;
  });
  const increments = shares.reduce((sum, share) => sum + share);
  return { increments, us: (1000 * costs.ms * cores) / increments, bus: costs.transactions / increments };
}
