// Receive livelock, after Mogul and Ramakrishnan: what a reader gets as packets arrive faster and faster.
import { control, now, read, sleepUntil, spawn, work } from "sojourn";
import { findLine, withRadio } from "../../common/devices.ts";
import { drawChart } from "./chart.ts";
import type { Experiment, Setup } from "./experiment.ts";
import { figure, highest, lastOf } from "./figures.ts";
import { tabulate } from "./tables.ts";

type Sizes = "ms" | "fastest" | "driver" | "reader";
type Row = Record<"arriving" | "interrupts" | "polling" | "handler_percent", number>;

const STEPS = 10;

/** Packets a second that the reader has dealt with, and the share of the time that went to the radio's handler. */
function deliver(rate: number, polling: boolean, { sizes }: Setup<Sizes>): { rate: number; share: number } {
  return withRadio({ rate, polling, workUs: sizes.driver }, (radio) => {
    const before = Number(findLine("radio").time);
    const start = now();
    let delivered = 0;
    const consume = (): void => {
      control(radio, { packets: Math.ceil((rate * sizes.ms) / 1000) });
      for (;;) {
        read(radio);
        work(sizes.reader / 1000);
        if (now() <= start + sizes.ms) delivered++;
      }
    };
    const supervise = (): number => {
      const reader = spawn(consume, { name: "reader", priority: 20, cpu: 0 });
      sleepUntil(start + sizes.ms);
      reader.kill();
      return now() - start;
    };
    const elapsed = spawn(supervise, { name: "supervisor", priority: 60, cpu: 0 }).join();
    return {
      rate: (1000 * delivered) / sizes.ms,
      share: (Number(findLine("radio").time) - before) / elapsed,
    };
  });
}

function trial(arriving: number, setup: Setup<Sizes>): Row {
  const { rate, share } = deliver(arriving, false, setup);
  return {
    arriving,
    interrupts: rate,
    polling: deliver(arriving, true, setup).rate,
    handler_percent: 100 * share,
  };
}

export const overload: Experiment<Sizes, Row> = {
  name: "overload",
  summary: "receive livelock as packets arrive faster, and its cure by polling",
  sizes: () => ({
    ms: { help: "the length of each trial", usual: 100, most: 10_000 },
    fastest: { help: "the most packets a second", usual: 10_000, least: STEPS, most: 1_000_000 },
    driver: { help: "µs that the driver spends on a packet", usual: 100, least: 0, most: 100_000 },
    reader: { help: "µs that the reader spends on a packet", usual: 100, least: 0, most: 100_000 },
  }),
  coresWanted: 1,

  trials: (setup) =>
    Array.from(
      { length: STEPS },
      (_, step) => () => trial(Math.round((setup.sizes.fastest * (step + 1)) / STEPS), setup),
    ),

  report(rows, { sizes }, width) {
    const [peak, last] = [highest(rows, (row) => row.interrupts), lastOf(rows)];
    return [
      `Packets arrive for ${sizes.ms} ms. The driver spends ${sizes.driver} µs on each, in its handler or in a polling thread, and then a reader on the same core spends ${sizes.reader} µs.`,
      drawChart(
        {
          xTitle: "packets arriving each second",
          yTitle: "packets delivered each second",
          xScale: "linear",
          xs: rows.map((row) => row.arriving),
          lines: (["interrupts", "polling"] as const).map((name) => ({
            name,
            values: rows.map((row) => row[name]),
          })),
        },
        width,
      ),
      tabulate(rows, width),
      `"handler percent" is the handler's share of the core, without polling.`,
      `With interrupts, delivery peaks at ${figure(peak.interrupts)} a second, and is ${figure(last.interrupts)} when ${figure(last.arriving)} arrive. With polling it is then ${figure(last.polling)}.`,
    ];
  },
};
