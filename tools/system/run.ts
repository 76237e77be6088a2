// Runs a machine to its end as fast as the host can, and reports on the run.
import type { StampedEvent } from "../../base/trace/events.ts";
import { InversionDetector } from "../../base/trace/inversions.ts";
import { LoadError } from "../loader/errors.ts";
import type { Machine } from "../machine/machine.ts";
import type { Ending } from "../machine/options.ts";
import { NEVER, toMs, toTicks } from "../machine/time.ts";
import type { RunReport } from "./report.d.ts";
import type { Boot, Console } from "./system.ts";

/** Steps between two looks at the host: its output is flushed, and its limits are checked. */
export const SLICE = 1_000_000;
/** The characters of output that a report can hold. */
const LONGEST_OUTPUT = 2 ** 26;

export interface Limits {
  /** In virtual milliseconds. */
  readonly time: number;
  readonly steps: number;
}

export const NO_LIMITS: Limits = { time: NEVER, steps: NEVER };

/** By default a long sleep is fine, since it costs the host nothing, but an endless loop is stopped. */
export function limitsFor(maxTime: number | undefined): Limits {
  return maxTime === undefined
    ? { time: 24 * 3_600_000, steps: 1_000_000_000 }
    : { time: maxTime, steps: NEVER };
}

function stop(machine: Machine, reason: string): void {
  machine.options.output(2, `Stopped ${reason}.\n`);
  machine.ending = { outcome: "limit", status: 4 };
}

/** Runs one slice, to `horizon` at the most, and switches the machine off if it has passed a limit. */
export function advanceWithin(machine: Machine, limits: Limits, horizon: number, steps: number): void {
  const lastTick = toTicks(limits.time);
  machine.advance(Math.min(horizon, lastTick), steps);
  if (machine.ending !== undefined) return;
  if (machine.wakesAt === NEVER && !machine.options.parameters.interactive) {
    machine.panic(machine.cores[0], "every core is halted, and no interrupt can ever come");
  } else if (machine.time >= lastTick)
    stop(machine, `at the time limit, ${limits.time} ms (--max-time sets it)`);
  else if (machine.counts.steps >= limits.steps) {
    const when = `after ${limits.steps} steps, at ${Math.floor(toMs(machine.time))} ms`;
    stop(machine, `${when}: is there an endless loop? With --max-time there is no limit on steps`);
  }
}

export function runToEnd(machine: Machine, limits: Limits, afterSlice: () => void): Ending {
  while (machine.ending === undefined) {
    advanceWithin(machine, limits, NEVER, SLICE);
    afterSlice();
  }
  return machine.ending;
}

/** Throws a `LoadError` if the program does not compile. */
export function runForReport(boot: Boot, limits: Limits, nextInput: Console["nextInput"]): RunReport {
  const streams = { 1: "", 2: "" };
  const machine = boot({
    interactive: false,
    colour: false,
    verbose: false,
    arrivals: () => [],
    nextInput,
    output(channel: 1 | 2, text: string): void {
      if (machine.ending?.outcome === "limit") return;
      streams[channel] += text;
      if (streams[channel].length <= LONGEST_OUTPUT) return;
      streams[2] += `Stopped at the limit on a report's output, ${LONGEST_OUTPUT} characters.\n`;
      machine.ending = { outcome: "limit", status: 4 };
    },
  });
  const detector = new InversionDetector();
  machine.trace.listeners.add((event) => detector.add(event as StampedEvent));

  const { outcome, status } = runToEnd(machine, limits, () => undefined);
  // The kernel refused the flags. That is bad usage like any other, and has no report.
  if (outcome === "usage") throw new LoadError(streams[2].trimEnd());
  const timeMs = toMs(machine.time);
  const { steps, contextSwitches, systemCalls } = machine.counts;
  const inversions = detector
    .finish(timeMs)
    .map(({ waiter, holder, lock, ms }) => ({ waiter, holder, lock, ms }));
  return {
    outcome,
    status,
    stdout: streams[1],
    stderr: streams[2],
    timeMs,
    steps,
    contextSwitches,
    syscalls: systemCalls,
    inversions,
  };
}
