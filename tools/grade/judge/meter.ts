// Counts what a test's machine does. It reads the hardware, so a kernel has no say in the figures.
import type { Machine } from "../../machine/machine.ts";
import type { MachineEvent } from "../../machine/options.ts";
import { toMs } from "../../machine/time.ts";
import type { Counter, Test } from "../manifest.ts";

/** The notes with which `measure`, in labs/kit.ts, marks its span. */
const BEGIN = "measuring begins";
const END = "measuring ends";

const UNITS: Record<Counter, string> = {
  ms: "ms of virtual time",
  busyMs: "ms of CPU time",
  systemCalls: "system calls",
  interrupts: "interrupts",
  contextSwitches: "context switches",
};

type Reading = Record<Counter, number> & { readonly calls: ReadonlyMap<string, number> };

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export class Meter {
  /** By name, without the marks. */
  private readonly calls = new Map<string, number>();
  private first: Reading | undefined;
  private last: Reading | undefined;
  private readonly atBoot: Reading;

  constructor(private readonly machine: Machine) {
    this.atBoot = this.read();
  }

  /** The span runs from the first beginning to the last end, so a mark that a submission adds can only widen it. */
  notice(event: MachineEvent): void {
    if (event.kind !== "system call") return;
    const name = typeof event.name === "string" ? event.name : "(no name)";
    const note = name === "markTrace" ? event.values[0] : undefined;
    if (note === BEGIN && this.first === undefined) this.first = this.read();
    else {
      if (note === END) this.last = this.read();
      this.calls.set(name, (this.calls.get(name) ?? 0) + 1);
    }
  }

  private read(): Reading {
    const { cores, controller, counts, time } = this.machine;
    return {
      ms: toMs(time),
      busyMs: toMs(sum(cores.map(({ ticks }) => ticks))),
      systemCalls: sum([...this.calls.values()]),
      interrupts: sum(controller.counts.flat()),
      contextSwitches: counts.contextSwitches,
      calls: new Map(this.calls),
    };
  }

  /** The first of the test's limits that the run broke, in words. With no marks, the whole run counts. */
  objection({ atMost, onlyCalls }: Test): string | undefined {
    const [from, to] = [this.first ?? this.atBoot, this.last ?? this.read()];
    const made = [...to.calls]
      .map(([name, count]) => ({ name, count: count - (from.calls.get(name) ?? 0) }))
      .filter(({ count }) => count > 0);
    for (const [counter, most] of Object.entries(atMost) as [Counter, number][]) {
      const used = to[counter] - from[counter];
      if (used <= most) continue;
      const list = made.map(({ name, count }) => `${name}: ${count}`).join(", ");
      const which = counter === "systemCalls" ? ` (${list})` : "";
      return `expected at most ${most} ${UNITS[counter]}, but got ${Number(used.toFixed(2))}${which}`;
    }
    const stray = onlyCalls && made.find(({ name }) => !onlyCalls.includes(name));
    return stray && `expected no system calls but ${onlyCalls?.join(", ")}, but got ${stray.name}`;
  }
}
