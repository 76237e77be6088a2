// What happens to an interrupt line on a core: it is raised, its handler is entered, and the kernel ends it.
// The controller holds the state. These functions also time each change, and trace it. Times are in ticks.
import type { InterruptEvent } from "../../base/trace/events.ts";
import type { Core } from "./context.ts";
import type { Machine } from "./machine.ts";
import { enterInterrupt } from "./traps.ts";

export function raiseLine(machine: Machine, line: number, core: Core, time: number): void {
  // A line that is already pending stays so, and has waited since it was first raised.
  if ((core.pending & (1 << line)) === 0) {
    machine.meter.raised(line, core, time);
    traceLine(machine, "raised", line, core, time);
  }
  machine.controller.raise(line, core);
  machine.attend(core, time);
}

/** The next step of `core` is the first of the kernel's interrupt handler. */
export function enterLine(machine: Machine, line: number, core: Core): void {
  machine.meter.entered(line, core, core.time);
  machine.controller.acknowledge(line, core);
  traceLine(machine, "entered", line, core, core.time);
  enterInterrupt(core, machine.handlers.interrupt, line);
}

/** A less urgent line that this one held back may now get through. */
export function endLine(machine: Machine, line: number, core: Core): void {
  const now = machine.ticks();
  if ((core.inService & (1 << line)) !== 0) traceLine(machine, "ended", line, core, now);
  machine.meter.charge(core, now);
  machine.controller.finish(line, core);
  machine.attend(core, core.time);
}

/** Only the lines that the kernel has named are traced. */
function traceLine(
  machine: Machine,
  kind: InterruptEvent["kind"],
  line: number,
  core: Core,
  time: number,
): void {
  const name = machine.meter.names[line];
  if (name !== undefined) machine.writeInterruptEvent({ kind, line, name }, core, time);
}
