// What a round of a barrier costs, when all cores meet at one counter and when they meet in a tree.
import { type Barrier, SenseBarrier, TreeBarrier } from "sojourn";
import { counted } from "../../../base/text/layout.ts";
import { drawChart } from "./chart.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { doublings, figure, lastOf, speedBeside } from "./figures.ts";
import { tabulate } from "./tables.ts";
import { type Costs, runTeam } from "./team.ts";

type Sizes = "rounds" | "fan-in";
type Row = Record<"cores" | `${"central" | "tree"}_${"us" | "bus"}`, number>;

function timeRounds(barrier: Barrier, cores: number, rounds: number): Costs {
  return runTeam({ threads: cores, cores }, ({ index }) => {
    for (let round = 0; round < rounds; round++) barrier.wait(index);
  });
}

function trial(cores: number, { sizes: { rounds, "fan-in": fanIn } }: Setup<Sizes>): Row {
  const central = timeRounds(new SenseBarrier(cores), cores, rounds);
  const tree = timeRounds(new TreeBarrier(cores, fanIn), cores, rounds);
  return {
    cores,
    central_us: (1000 * central.ms) / rounds,
    tree_us: (1000 * tree.ms) / rounds,
    central_bus: central.transactions / rounds,
    tree_bus: tree.transactions / rounds,
  };
}

export const barriers: Experiment<Sizes, Row> = {
  name: "barriers",
  summary: "a central barrier against a combining tree, by cores",
  sizes: (cores) => ({
    rounds: { help: "rounds of each barrier", usual: cores > 16 ? 20 : 200, most: 1_000_000 },
    "fan-in": { help: "the size of a group in the tree", usual: 2, least: 2, most: 64 },
  }),
  coresWanted: 32,

  trials: (setup) => doublings(1, setup.cores).map((cores) => () => trial(cores, setup)),

  report(rows, { sizes }, width) {
    const all = lastOf(rows);
    const lines = (["central", "tree"] as const).map((name) => ({
      name,
      values: rows.map((row) => row[`${name}_us`]),
    }));
    return [
      `A thread pinned to each core passes a spinning barrier ${counted(sizes.rounds, "time")}, with no work in between. The tree's groups are of ${sizes["fan-in"]}.`,
      drawChart(
        { xTitle: "cores", yTitle: "µs for a round", xs: rows.map(({ cores }) => cores), lines },
        width,
      ),
      tabulate(rows, width),
      `"bus" is transactions for each round.`,
      `On ${counted(all.cores, "core")} the tree is ${speedBeside(all.tree_us, all.central_us)} the central barrier, with ${figure(all.tree_bus)} transactions a round against ${figure(all.central_bus)}.`,
    ];
  },
};
