// How long an urgent thread can be kept waiting by code that runs with interrupts off.
import { control, now, readTrace, sleepUntil, spawn, startTrace, stopTrace } from "sojourn";
import { withRadio } from "../../common/devices.ts";
import { drawChart } from "./chart.ts";
import type { Experiment } from "./experiment.ts";
import { figure, lastOf, meanOf } from "./figures.ts";
import { tabulate } from "./tables.ts";

type Sizes = "longest" | "samples";
type Row = Record<
  "off_us" | "mean_interrupt_us" | "worst_interrupt_us" | "mean_wake_us" | "worst_wake_us",
  number
>;

const STEPS = 5;
const PERIOD_MS = 4;

/** From each raising of the alarm's line to the start of its handler, in ms. */
function alarmLatencies(): number[] {
  const latencies: number[] = [];
  let raisedAt = now();
  for (const event of readTrace().events) {
    if (event.kind === "raised" && event.name === "alarm") raisedAt = event.time;
    else if (event.kind === "entered" && event.name === "alarm")
      latencies.push(Math.max(0, event.time - raisedAt));
  }
  return latencies;
}

/** One wake-up falls in each period, at phases that are spread evenly over it. Returns how late each was, in ms. */
function wakeUps(start: number, samples: number): number[] {
  return Array.from({ length: samples }, (_, index) => {
    const due = start + PERIOD_MS * (index + 1 + (index + Math.random()) / samples);
    sleepUntil(due);
    return now() - due;
  });
}

function trial(lockedUs: number, samples: number): Row {
  return withRadio({ lockedUs, rate: 1000 / PERIOD_MS }, (radio) => {
    startTrace();
    control(radio, { packets: samples + 1 });
    const late = spawn(() => wakeUps(now(), samples), { name: "urgent", priority: 63, cpu: 0 }).join();
    const latencies = alarmLatencies();
    stopTrace();
    return {
      off_us: lockedUs,
      mean_interrupt_us: 1000 * meanOf(latencies),
      worst_interrupt_us: 1000 * Math.max(...latencies),
      mean_wake_us: 1000 * meanOf(late),
      worst_wake_us: 1000 * Math.max(...late),
    };
  });
}

export const latency: Experiment<Sizes, Row> = {
  name: "latency",
  summary: "interrupt and wake-up latency against the time for which interrupts are off",
  sizes: () => ({
    longest: { help: "the longest time with interrupts off, in µs", usual: 2000, least: STEPS, most: 3500 },
    samples: { help: "wake-ups in each trial", usual: 200, most: 5000 },
  }),
  coresWanted: 1,

  trials: ({ sizes }) =>
    Array.from(
      { length: STEPS + 1 },
      (_, step) => () => trial(Math.round((sizes.longest * step) / STEPS), sizes.samples),
    ),

  report(rows, { sizes }, width) {
    const line = (
      name: string,
      mark: string,
      key: keyof Row,
    ): { name: string; mark: string; values: number[] } => ({
      name,
      mark,
      values: rows.map((row) => row[key]),
    });
    const longest = lastOf(rows);
    return [
      `Every ${PERIOD_MS} ms the radio's handler holds its lock for a while, with interrupts off. On the same core a thread of the highest priority sleeps ${sizes.samples} times.`,
      drawChart(
        {
          xTitle: "µs with interrupts off",
          yTitle: "µs of latency",
          xScale: "linear",
          xs: rows.map((row) => row.off_us),
          lines: [
            line("worst wake-up", "W", "worst_wake_us"),
            line("worst interrupt", "I", "worst_interrupt_us"),
            line("mean wake-up", "M", "mean_wake_us"),
          ],
        },
        width,
      ),
      tabulate(rows, width),
      "Both begin when the alarm's line is raised. Interrupt latency ends as its handler starts, and wake-up latency as the thread runs.",
      `With interrupts off for ${figure(longest.off_us)} µs, the worst wake-up is ${figure(longest.worst_wake_us)} µs late, against ${figure(rows[0].worst_wake_us)} µs without.`,
    ];
  },
};
