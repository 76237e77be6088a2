// What a sloppy counter's threshold buys and costs: speed against accuracy.
import { choose, now, SloppyCounter } from "sojourn";
import { counted } from "../../../base/text/layout.ts";
import { type Column, formatTable } from "../../common/table.ts";
import { drawChart } from "./chart.ts";
import { countFor, lengthOption } from "./counting.ts";
import type { Block, Experiment, Setup } from "./experiment.ts";
import { doublings, figure, lastOf, speedBeside } from "./figures.ts";
import { numbers, tabulate } from "./tables.ts";

type Sizes = "ms" | "largest" | "threads";
type Row = Record<"threshold" | "increment_us" | "bus" | "mean_lag" | "worst_lag" | "bound", number>;

const SAMPLES = 40;
const EXAMPLE = { threshold: 5, cores: 4, moves: 2 };

/** How far the global count is behind, at random moments. Looking stops every core, so this run is not timed. */
function sampleLags(ms: number, cores: number, counter: SloppyCounter): number[] {
  const lags: number[] = [];
  let due = 0;
  const increment = (core: number): void => {
    counter.increment(core);
    if (core !== 0 || now() < due) return;
    const { exact, global } = counter.counts();
    lags.push(exact - global);
    due = now() + (2 * Math.random() * ms) / SAMPLES;
  };
  countFor(ms, cores, { increment });
  return lags;
}

/** Each thread has a core to itself. */
function coresUsed({ sizes, cores }: Setup<Sizes>): number {
  return Math.min(sizes.threads, cores);
}

function trial(threshold: number, setup: Setup<Sizes>): Row {
  const cores = coresUsed(setup);
  const create = (): SloppyCounter => new SloppyCounter(threshold, setup.lock.create, cores);
  const { us, bus } = countFor(setup.sizes.ms, cores, create());
  const lags = sampleLags(setup.sizes.ms, cores, create());
  return {
    threshold,
    increment_us: us,
    bus,
    mean_lag: lags.reduce((sum, lag) => sum + lag) / lags.length,
    worst_lag: Math.max(...lags),
    bound: cores * (threshold - 1),
  };
}

/** Follows a real counter, on which some of the cores count at each step, until it has made a few moves. */
function example(width: number): Block[] {
  const { threshold, cores, moves } = EXAMPLE;
  const counter = new SloppyCounter(threshold, undefined, cores);
  const steps = [counter.counts()];
  while (lastOf(steps).global < moves * threshold) {
    for (let core = 0; core < cores; core++) if (choose(cores + 1) <= core + 1) counter.increment(core);
    steps.push(counter.counts());
  }
  const local = (core: number): Column<number> => ({
    heading: ` core ${core}`,
    numeric: true,
    cell(step) {
      const [before, after] = [steps[Math.max(0, step - 1)].locals[core], steps[step].locals[core]];
      return after < before ? `${before + 1} → ${after}` : String(after);
    },
  });
  const columns = [
    numbers<number>("step", (step) => step),
    ...steps[0].locals.map((_, core) => local(core)),
    numbers<number>("global", (step) => steps[step].global),
    numbers<number>("exact", (step) => steps[step].exact),
  ];
  return [
    `Step by step, with a threshold of ${threshold} and ${cores} local counts:`,
    formatTable(columns, [...steps.keys()], width),
  ];
}

export const threshold: Experiment<Sizes, Row> = {
  name: "threshold",
  summary: "a sloppy counter's speed against its accuracy, by threshold",
  sizes: () => ({
    ms: lengthOption(20),
    threads: { help: "threads that count, but no more than there are cores", usual: 4, most: 64 },
    largest: { help: "the largest threshold", usual: 1024, least: 2, most: 10_000_000 },
  }),
  takesLock: true,
  coresWanted: 2,

  trials: (setup) => doublings(1, setup.sizes.largest).map((size) => () => trial(size, setup)),

  report(rows, setup, width) {
    const [exact, sloppiest] = [rows[0], lastOf(rows)];
    const chartOf = (yTitle: string, name: string, key: keyof Row): string[] =>
      drawChart(
        {
          xTitle: "threshold",
          yTitle,
          xs: rows.map((row) => row.threshold),
          lines: [{ name, values: rows.map((row) => row[key]) }],
        },
        width,
      );
    return [
      `On ${counted(coresUsed(setup), "core")}, a thread pinned to each adds to one sloppy counter for ${setup.sizes.ms} ms. The locks are ${setup.lock.name}.`,
      chartOf("µs that an increment takes its thread", "time", "increment_us"),
      chartOf("increments not yet in the global count", "lag, on average", "mean_lag"),
      tabulate(rows, width),
      `"bus" is transactions for each increment. The lag is sampled, and can never pass "bound".`,
      ...example(width),
      `A threshold of ${figure(sloppiest.threshold)} is ${speedBeside(sloppiest.increment_us, exact.increment_us)} one of ${exact.threshold}, and its global count is ${figure(sloppiest.mean_lag)} behind on average.`,
    ];
  },
};
