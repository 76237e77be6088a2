// How counters scale. If cores do not hinder each other, an increment takes as long on many as on one.
import { assert, CompareAndSwapCounter, type Counter, LockedCounter, SloppyCounter } from "sojourn";
import { drawChart } from "./chart.ts";
import { type Counted, countFor, lengthOption } from "./counting.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { doublings, figure, lastOf } from "./figures.ts";
import { tabulate } from "./tables.ts";

const KINDS = ["locked", "cas", "sloppy"] as const;
/** Up to this many cores, every number of them is tried. */
const FEW_CORES = 8;

type Sizes = "ms" | "threshold";
type Kind = (typeof KINDS)[number];
type Row = Record<"cores" | `${Kind}_${"us" | "bus"}`, number>;

function trial(cores: number, { sizes: { ms, threshold }, lock }: Setup<Sizes>): Row {
  const time = (counter: Counter): Counted => {
    const counted = countFor(ms, cores, counter);
    const total = counter instanceof SloppyCounter ? counter.counts().exact : counter.value();
    assert(total === counted.increments, "an increment was lost");
    return counted;
  };
  const locked = time(new LockedCounter(lock.create));
  const cas = time(new CompareAndSwapCounter());
  const sloppy = time(new SloppyCounter(threshold, lock.create, cores));
  return {
    cores,
    locked_us: locked.us,
    cas_us: cas.us,
    sloppy_us: sloppy.us,
    locked_bus: locked.bus,
    cas_bus: cas.bus,
    sloppy_bus: sloppy.bus,
  };
}

export const counters: Experiment<Sizes, Row> = {
  name: "counters",
  summary: "locked, compare-and-swap and sloppy counters, by cores",
  sizes: (cores) => ({
    ms: lengthOption(cores > FEW_CORES ? 10 : 40),
    threshold: { help: "where a sloppy local count moves to the global one", usual: 1024, most: 10_000_000 },
  }),
  takesLock: true,
  coresWanted: 2,

  trials(setup) {
    const { cores } = setup;
    const counts =
      cores > FEW_CORES ? doublings(1, cores) : Array.from({ length: cores }, (_, index) => index + 1);
    return counts.map((count) => () => trial(count, setup));
  },

  report(rows, { sizes, lock }, width) {
    const [alone, all] = [rows[0], lastOf(rows)];
    const speedUp = (kind: Kind): string =>
      ((all.cores * alone[`${kind}_us`]) / all[`${kind}_us`]).toFixed(2);
    const lines = KINDS.map((name) => ({ name, values: rows.map((row) => row[`${name}_us`]) }));
    const xs = rows.map(({ cores }) => cores);
    return [
      `A thread pinned to each core adds to one counter for ${sizes.ms} ms. A flat line is perfect scaling. The locks are ${lock.name}, and the sloppy counter's threshold is ${figure(sizes.threshold)}.`,
      drawChart(
        { xTitle: "cores", yTitle: "µs that an increment takes its thread", xs, xScale: "linear", lines },
        width,
      ),
      tabulate(rows, width),
      `"bus" is transactions for each increment.`,
      all === alone
        ? []
        : `${all.cores} cores count ${speedUp("locked")} times as fast as one with a lock, ${speedUp("cas")} times with compare-and-swap, and ${speedUp("sloppy")} times with the sloppy counter.`,
    ];
  },
};
