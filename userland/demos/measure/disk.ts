// What interrupts leave of the CPU while a disk works, and what an elevator saves of its seeks.
import { choose, close, control, type DiskSettings, now, read, spawn, work, yieldCpu } from "sojourn";
import { openDevice } from "../../common/devices.ts";
import { readTable } from "../../common/proc.ts";
import { drawChart } from "./chart.ts";
import type { Experiment } from "./experiment.ts";
import { doublings, figure, lastOf, meanOf } from "./figures.ts";
import { tabulate } from "./tables.ts";

type Sizes = "reads" | "threads";
type Driver = keyof typeof DRIVERS;
type Row = { driver: Driver } & Record<
  "threads" | "per_second" | "mean_ms" | "worst_ms" | "cpu_left_percent",
  number
>;

const BLOCKS = 1024;
/** Polling takes real steps, which cost the host, so it makes only this many of the reads. */
const POLLED_READS = 24;
const YIELD_EVERY_MS = 10;
const DRIVERS = {
  polling: { polling: true },
  "first-come": {},
  elevator: { elevator: true },
} satisfies Record<string, DiskSettings>;

/** Reads blocks off the shared list until none is left. Returns how long each took. */
function readBlocks(take: () => number | undefined, settings: DiskSettings): number[] {
  const disk = openDevice("disk");
  const times: number[] = [];
  for (let block = take(); block !== undefined; block = take()) {
    const start = now();
    control(disk, { ...settings, block });
    read(disk);
    times.push(now() - start);
  }
  close(disk);
  return times;
}

/** It yields now and then, or a policy that never preempts would keep the readers off the core for good. */
function compute(): never {
  for (;;) {
    work(YIELD_EVERY_MS);
    yieldCpu();
  }
}

function trial(driver: Driver, threads: number, blocks: readonly number[]): Row {
  const left = [...blocks];
  const start = now();
  const readers = Array.from({ length: threads }, (_, index) =>
    spawn(() => readBlocks(() => left.pop(), DRIVERS[driver]), {
      name: `reader${index}`,
      priority: 20,
      cpu: 0,
    }),
  );
  const computer = spawn(compute, { name: "computer", priority: 10, cpu: 0 });
  const times = readers.flatMap((reader) => reader.join());
  const ms = now() - start;
  const computed = Number(readTable("threads").find(({ tid }) => Number(tid) === computer.id)?.time);
  computer.kill();
  return {
    driver,
    threads,
    per_second: (1000 * times.length) / ms,
    mean_ms: meanOf(times),
    worst_ms: Math.max(...times),
    cpu_left_percent: Math.min(100, (100 * computed) / ms),
  };
}

export const disk: Experiment<Sizes, Row> = {
  name: "disk",
  summary: "polling against interrupts, and first-come against the elevator",
  sizes: () => ({
    reads: { help: "blocks to read in each trial", usual: 256, most: 10_000 },
    threads: { help: "the most threads that read at once", usual: 32, least: 2, most: 100 },
  }),
  coresWanted: 1,

  trials({ sizes }) {
    close(openDevice("disk"));
    const blocks = Array.from({ length: sizes.reads }, () => choose(BLOCKS));
    const sweep = (driver: Driver): (() => Row)[] =>
      doublings(1, sizes.threads).map((threads) => () => trial(driver, threads, blocks));
    return [
      () => trial("polling", 1, blocks.slice(-POLLED_READS)),
      ...sweep("first-come"),
      ...sweep("elevator"),
    ];
  },

  report(rows, { sizes }, width) {
    const rowsOf = (driver: Driver): Row[] => rows.filter((row) => row.driver === driver);
    const [firstCome, elevator] = [rowsOf("first-come"), rowsOf("elevator")];
    return [
      `Threads read ${sizes.reads} random blocks between them, while a less urgent thread computes on the same core.`,
      drawChart(
        {
          xTitle: "threads that read at once",
          yTitle: "blocks read each second",
          xs: firstCome.map((row) => row.threads),
          lines: [firstCome, elevator].map((list) => ({
            name: list[0].driver,
            values: list.map((row) => row.per_second),
          })),
        },
        width,
      ),
      tabulate(rows, width),
      `Polling leaves ${figure(rows[0].cpu_left_percent)}% of the core to the other thread, and interrupts leave ${figure(firstCome[0].cpu_left_percent)}%. With ${sizes.threads} threads the elevator reads ${figure(lastOf(elevator).per_second)} blocks a second, against ${figure(lastOf(firstCome).per_second)} in order of arrival.`,
    ];
  },
};
