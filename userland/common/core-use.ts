// Measures how busy each core is, from the trace's record of when it took a thread and when it went idle.
import { now, readTrace, startTrace, stopTrace } from "sojourn";
import { NONE, readTable } from "./proc.ts";

/** For one measurement. Reading many more would make the observer the busiest thread of all. */
const EVENT_BUDGET = 200;
const LEAST_COVERAGE = 0.01;

export class CoreMeter {
  /** The part of each period that is traced. It is all of it, unless threads switch very often. */
  private coverage = 1;

  /** Spends `ms` in `pause`, and returns each core's busy share of that time, from 0 to 1. */
  measure(ms: number, pause: (ms: number) => void): number[] {
    const traced = ms * this.coverage;
    startTrace();
    const start = now();
    const cores = readTable("cores").map(({ tid }) => ({ isBusy: tid !== NONE, since: start, busy: 0 }));
    pause(traced);
    const { events } = readTrace();
    const end = now();
    stopTrace();

    const change = (index: number, time: number, isBusy: boolean): void => {
      const core = cores[index];
      if (core.isBusy) core.busy += time - core.since;
      core.since = time;
      core.isBusy = isBusy;
    };
    for (const { kind, core, time } of events)
      if (kind === "run" || kind === "idle") change(core, time, kind === "run");
    for (const index of cores.keys()) change(index, end, false);

    this.coverage = Math.min(1, Math.max(LEAST_COVERAGE, (this.coverage * EVENT_BUDGET) / events.length));
    pause(start + ms - now());
    return cores.map(({ busy }) => Math.min(1, Math.max(0, busy / (end - start))));
  }
}
