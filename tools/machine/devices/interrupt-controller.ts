// The interrupt controller. On each core a line goes from pending, to in service, to done.
import type { Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import { below, coreAt, INTERACTION, instruction, statistic, textOf } from "../instructions/table.ts";
import { endLine } from "../interrupt-lines.ts";
import { toMs } from "../time.ts";
import { Device, type Wiring } from "./device.ts";

export const Line = {
  timer: 0,
  interProcessor: 1,
  alarm: 2,
  uart: 3,
  watchdog: 4,
  choice: 5,
  disk: 6,
  radio: 7,
  transmitter: 8,
} as const;

export const LINES = 16;
export const NO_LINE = -1;

/** The part of the controller that lies in each core, as a local APIC does. Both masks have a bit for each line. */
export interface LocalLines {
  readonly index: number;
  pending: number;
  inService: number;
}

type ControllerState = {
  /** A bit for each line. */
  readonly masked: number;
  readonly priorities: readonly number[];
  /** The core that each device's line goes to. */
  readonly routes: readonly number[];
};

export class InterruptController extends Device<ControllerState> {
  readonly line = null;
  /** Deliveries, by line and core, for reports only. */
  readonly counts: number[][];

  constructor(wiring: Wiring, cores: number) {
    const zeros = new Array<number>(LINES).fill(0);
    super(wiring, { masked: 2 ** LINES - 1, priorities: zeros, routes: zeros });
    this.counts = zeros.map(() => new Array(cores).fill(0));
  }

  configure(line: number, priority: number, core: number): void {
    const { priorities, routes } = this.state;
    this.update({ priorities: priorities.with(line, priority), routes: routes.with(line, core) });
  }

  mask(line: number, isMasked: boolean): void {
    const { masked } = this.state;
    this.update({ masked: isMasked ? masked | (1 << line) : masked & ~(1 << line) });
  }

  raise(line: number, core: LocalLines): void {
    core.pending |= 1 << line;
  }

  /** True if it was pending. */
  withdraw(line: number, core: LocalLines): boolean {
    const wasPending = (core.pending & (1 << line)) !== 0;
    core.pending &= ~(1 << line);
    return wasPending;
  }

  /** The line that `core` would take now. */
  deliverable(core: LocalLines): number {
    const wanted = core.pending & ~this.state.masked;
    if (wanted === 0) return NO_LINE;
    const { priorities } = this.state;
    const line = this.mostUrgent(wanted);
    const current = this.mostUrgent(core.inService);
    return current === NO_LINE || priorities[line] > priorities[current] ? line : NO_LINE;
  }

  acknowledge(line: number, core: LocalLines): void {
    this.withdraw(line, core);
    core.inService |= 1 << line;
    this.counts[line][core.index]++;
  }

  finish(line: number, core: LocalLines): void {
    core.inService &= ~(1 << line);
  }

  /** Of the lines in service on a core, this is the one whose handler is running. */
  mostUrgent(lines: number): number {
    const { priorities } = this.state;
    let best = NO_LINE;
    for (let line = 0; lines >> line !== 0; line++) {
      if ((lines >> line) & 1 && (best === NO_LINE || priorities[line] > priorities[best])) best = line;
    }
    return best;
  }
}

function lineAt(line: Value): number {
  return below(LINES, line, "an interrupt line");
}

/** A line that was held back may now get through. */
function attendAll(): void {
  const { machine } = active;
  for (const core of machine.cores) machine.attend(core, machine.ticks());
}

export const CONTROLLER_INSTRUCTIONS = {
  configureLine: instruction((line: Value, priority: Value, core: Value) => {
    active.machine.controller.configure(
      lineAt(line),
      below(256, priority, "a line's priority"),
      coreAt(core).index,
    );
    attendAll();
  }),
  maskLine: instruction((line: Value, masked: Value) => {
    active.machine.controller.mask(lineAt(line), Boolean(masked));
    attendAll();
  }),
  endOfInterrupt: instruction((line: Value) => endLine(active.machine, lineAt(line), active.core)),
  interruptCore: instruction((index: Value) => {
    active.machine.notice(INTERACTION);
    active.machine.raise(Line.interProcessor, active.machine.ticks(), coreAt(index).index);
  }),
  interruptCounts: statistic((line: Value) => [...active.machine.controller.counts[lineAt(line)]]),
  interruptTimes: statistic((line: Value) => {
    const { machine } = active;
    return {
      inService: toMs(machine.meter.timeInService(lineAt(line), machine.ticks())),
      worstLatency: toMs(machine.meter.worstLatency[lineAt(line)]),
    };
  }),
  traceLine: instruction((line: Value, name: Value) => {
    active.machine.meter.names[lineAt(line)] = textOf(name);
  }),
};
