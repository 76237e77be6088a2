// How many nodes one lock should cover: all of them, one, or a few.
import { assert, CoarseList, choose, HandOverHandList, HybridList, type List } from "sojourn";
import { counted } from "../../../base/text/layout.ts";
import { drawChart } from "./chart.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { doublings, lowest, speedBeside } from "./figures.ts";
import { refuseCrowdedTickets } from "./lock-kinds.ts";
import { tabulate } from "./tables.ts";
import { runTeam } from "./team.ts";

type Sizes = "nodes" | "lookups" | "threads";
type Row = { list: string; nodes_to_a_lock: number; ms: number; bus: number };

function trial(
  name: string,
  nodesToALock: number,
  list: List<number>,
  keys: readonly number[][],
  { sizes: { nodes, threads, lookups }, cores }: Setup<Sizes>,
): Row {
  for (let key = 0; key < nodes; key++) list.insert(key);
  const { ms, transactions } = runTeam({ threads, cores }, ({ index }) => {
    for (const key of keys[index]) assert(list.has(key), "a lookup missed a key that was there");
  });
  return { list: name, nodes_to_a_lock: nodesToALock, ms, bus: transactions / (threads * lookups) };
}

export const lists: Experiment<Sizes, Row> = {
  name: "lists",
  summary: "coarse, hand-over-hand and hybrid locking, by nodes to a lock",
  sizes: () => ({
    nodes: { help: "the list's length", usual: 512, least: 2, most: 100_000 },
    lookups: { help: "lookups by each thread", usual: 100, most: 1_000_000 },
    threads: { help: "threads that look keys up", usual: 4, most: 64 },
  }),
  takesLock: true,
  coresWanted: 2,

  trials(setup) {
    refuseCrowdedTickets(setup);
    const { sizes, lock } = setup;
    // Every list is asked for the same keys.
    const keys = Array.from({ length: sizes.threads }, () =>
      Array.from({ length: sizes.lookups }, () => choose(sizes.nodes)),
    );
    return [
      () => trial("coarse", sizes.nodes, new CoarseList(lock.create), keys, setup),
      () => trial("hand-over-hand", 1, new HandOverHandList(lock.create), keys, setup),
      ...doublings(1, sizes.nodes).map(
        (nodes) => () => trial("hybrid", nodes, new HybridList(nodes, lock.create), keys, setup),
      ),
    ];
  },

  report(rows, { sizes, cores, lock }, width) {
    const [coarse, handOverHand, ...hybrids] = rows;
    const best = lowest(hybrids, ({ ms }) => ms);
    const lines = [
      { name: "hand-over-hand", mark: "O", values: hybrids.map(() => handOverHand.ms) },
      { name: "coarse", values: hybrids.map(() => coarse.ms) },
      { name: "hybrid", values: hybrids.map(({ ms }) => ms) },
    ];
    const xs = hybrids.map((row) => row.nodes_to_a_lock);
    return [
      `Random keys are looked up in a list of ${sizes.nodes} nodes: ${sizes.lookups} by each of ${counted(sizes.threads, "thread")}, on ${counted(Math.min(cores, sizes.threads), "core")}. The locks are ${lock.name}.`,
      drawChart({ xTitle: "nodes to a lock", yTitle: "ms", xs, yScale: "log", lines }, width),
      tabulate(rows, width),
      `"bus" is transactions for each lookup.`,
      `Hand-over-hand is ${speedBeside(handOverHand.ms, coarse.ms)} one coarse lock. The hybrid list does best with ${counted(best.nodes_to_a_lock, "node")} to a lock, where it is ${speedBeside(best.ms, coarse.ms)} the coarse one.`,
    ];
  },
};
