// Spin or block? A waiter that spins loses as long as the lock is held, and one that blocks loses a context
// switch. One that spins for as long as the switch would take, and then blocks, is never far from the better.
import { type Lock, TestAndTestAndSetLock, TwoPhaseLock } from "sojourn";
import { counted } from "../../../base/text/layout.ts";
import { UsageError } from "../../common/command.ts";
import { drawChart } from "./chart.ts";
import type { Experiment } from "./experiment.ts";
import { doublings, figure, highest } from "./figures.ts";
import { tabulate } from "./tables.ts";
import { runTeam } from "./team.ts";

type Sizes = "rounds" | "longest";
type Row = Record<"hold_us" | "spin_us" | "block_us" | "two_phase_us" | "ratio" | "tries", number>;

/** The holder takes the lock this long before the waiter asks. */
const LEAD_MS = 0.02;
/** Time for both to be done before the next round. */
const SLACK_MS = 0.5;
/** A hold that outlasts any switch and any spinning that is tried on it. */
const LONG_HOLD_US = 500;
const SAMPLE_TRIES = 200;
/** For finding what the experiment's own steps cost. */
const NO_LOCK: Lock = { lock(): void {}, unlock(): void {} };

/** The CPU time in µs that two threads lose in a round, in which one asks for `lock` `holdUs` before it is free. */
function costOfWaiting(lock: Lock, holdUs: number, rounds: number): number {
  const holdMs = holdUs / 1000;
  const { cpuMs } = runTeam({ threads: 2, cores: 2 }, ({ index, start, idleUntil }) => {
    for (let round = 0; round < rounds; round++) {
      const asksAt = start + LEAD_MS + round * (LEAD_MS + holdMs + SLACK_MS);
      idleUntil(index === 0 ? asksAt - LEAD_MS : asksAt);
      lock.lock();
      if (index === 0) idleUntil(asksAt + holdMs);
      lock.unlock();
    }
  });
  return (1000 * cpuMs) / rounds;
}

export const twoPhase: Experiment<Sizes, Row> = {
  name: "two-phase",
  summary: "the cost of spinning, of blocking, and of one after the other, by hold time",
  sizes: () => ({
    rounds: { help: "waits for each figure", usual: 40, most: 100_000 },
    longest: { help: "the longest hold, in µs", usual: 1024, most: 100_000 },
  }),
  coresWanted: 2,

  trials({ sizes: { rounds, longest }, cores }) {
    if (cores < 2)
      throw new UsageError("it needs 2 cores or more: on one, the holder cannot run while a waiter spins");
    const ownCost = costOfWaiting(NO_LOCK, LONG_HOLD_US, rounds);
    const cost = (lock: Lock, holdUs: number): number => costOfWaiting(lock, holdUs, rounds) - ownCost;
    // The lock counts its spinning in tries, so first find what a block costs, and what a try does.
    const oneBlock = cost(new TwoPhaseLock({ tries: 0 }), LONG_HOLD_US);
    const oneTry = (cost(new TwoPhaseLock({ tries: SAMPLE_TRIES }), LONG_HOLD_US) - oneBlock) / SAMPLE_TRIES;
    const tries = oneTry > 0 ? Math.max(0, Math.round(oneBlock / oneTry)) : 0;
    return doublings(1, longest).map((holdUs) => () => {
      const locks = [
        new TestAndTestAndSetLock(),
        new TwoPhaseLock({ tries: 0 }),
        new TwoPhaseLock({ tries }),
      ];
      const [spin, block, both] = locks.map((lock) => cost(lock, holdUs));
      return {
        hold_us: holdUs,
        spin_us: spin,
        block_us: block,
        two_phase_us: both,
        ratio: both / Math.min(spin, block),
        tries,
      };
    });
  },

  report(rows, _setup, width) {
    const worst = highest(rows, ({ ratio }) => ratio);
    const lines = [
      { name: "spin", values: rows.map((row) => row.spin_us) },
      { name: "block", values: rows.map((row) => row.block_us) },
      { name: "two-phase", values: rows.map((row) => row.two_phase_us) },
    ];
    const crossing = rows.find((row) => row.block_us < row.spin_us);
    return [
      `One thread holds a lock while a second, on another core, waits for it. The two-phase lock looks ${counted(worst.tries, "time")} before it blocks, which takes as long as blocking was found to cost.`,
      drawChart(
        {
          xTitle: "µs until the lock is free",
          yTitle: "µs of CPU lost in a wait",
          xs: rows.map((row) => row.hold_us),
          yScale: "log",
          lines,
        },
        width,
      ),
      tabulate(
        rows.map(({ tries: _, ...shown }) => shown),
        width,
      ),
      `"ratio" is the two-phase lock's cost over the better of the other two.`,
      crossing === undefined
        ? "Spinning is the cheaper at every hold that was tried."
        : `Blocking is cheaper than spinning from a hold of ${figure(crossing.hold_us)} µs.`,
      `Two-phase costs at most ${worst.ratio.toFixed(2)} times the better of the others, at ${figure(worst.hold_us)} µs.`,
    ];
  },
};
