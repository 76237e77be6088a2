// A list under one lock against a hash table with a lock for each bucket.
import { HashTable, NarrowList } from "sojourn";
import { counted } from "../../../base/text/layout.ts";
import { drawChart } from "./chart.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { figure, lastOf, speedBeside } from "./figures.ts";
import { refuseCrowdedTickets } from "./lock-kinds.ts";
import { tabulate } from "./tables.ts";
import { type Costs, runTeam } from "./team.ts";

type Sizes = "inserts" | "threads" | "buckets";
type Row = Record<"inserts" | `${"list" | "hash"}_${"ms" | "bus"}`, number>;

const POINTS = 5;

function timeInserts(
  target: { insert(key: number): void },
  inserts: number,
  { sizes: { threads }, cores }: Setup<Sizes>,
): Costs {
  return runTeam({ threads, cores }, ({ index }) => {
    for (let done = index; done < inserts; done += threads)
      target.insert(Math.floor(Math.random() * 2 ** 30));
  });
}

function trial(inserts: number, setup: Setup<Sizes>): Row {
  const list = timeInserts(new NarrowList(setup.lock.create), inserts, setup);
  const hash = timeInserts(new HashTable(setup.sizes.buckets, setup.lock.create), inserts, setup);
  return {
    inserts,
    list_ms: list.ms,
    hash_ms: hash.ms,
    list_bus: list.transactions / inserts,
    hash_bus: hash.transactions / inserts,
  };
}

export const inserts: Experiment<Sizes, Row> = {
  name: "inserts",
  summary: "one locked list against a hash table, by the number of inserts",
  sizes: () => ({
    inserts: {
      help: `inserts by all threads together, in the last of ${POINTS} trials`,
      usual: 50_000,
      least: POINTS,
      most: 1_000_000,
    },
    threads: { help: "threads that insert", usual: 4, most: 64 },
    buckets: { help: "the hash table's size", usual: 101, most: 10_000 },
  }),
  takesLock: true,
  coresWanted: 2,

  trials(setup) {
    refuseCrowdedTickets(setup);
    const counts = Array.from({ length: POINTS }, (_, index) => (setup.sizes.inserts * (index + 1)) / POINTS);
    return counts.map((count) => () => trial(Math.round(count), setup));
  },

  report(rows, { sizes, cores, lock }, width) {
    const largest = lastOf(rows);
    const lines = [
      { name: "list", values: rows.map((row) => row.list_ms) },
      { name: "hash table", values: rows.map((row) => row.hash_ms) },
    ];
    return [
      `Random keys go into one list, or into ${counted(sizes.buckets, "bucket")}, from ${counted(sizes.threads, "thread")} on ${counted(Math.min(cores, sizes.threads), "core")}. The locks are ${lock.name}.`,
      drawChart(
        { xTitle: "inserts", yTitle: "ms", xs: rows.map((row) => row.inserts), xScale: "linear", lines },
        width,
      ),
      tabulate(rows, width),
      `"bus" is transactions for each insert.`,
      `At ${figure(largest.inserts)} inserts the hash table is ${speedBeside(largest.hash_ms, largest.list_ms)} the list.`,
    ];
  },
};
