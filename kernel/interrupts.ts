// The interrupt lines, and how a handler is run.
//
// A handler runs outside the kernel lock, with interrupts on. Its own line is "in service" meanwhile, so the
// controller holds back that line and all that are no more urgent. A more urgent one cuts in, on the same
// stack: handlers nest. A handler has no thread of its own, so it must not block. It takes the kernel lock
// just long enough to wake somebody, and leaves longer work to a kernel thread.
import {
  configureLine,
  disableInterrupts,
  enableInterrupts,
  endOfInterrupt,
  maskLine,
  panic,
} from "sojourn:hardware";
import type { Core } from "./core.ts";
import { SystemCallError } from "./errors.ts";

export interface InterruptSource {
  readonly name: string;
  readonly line: number;
  /** A line interrupts the handlers of lines with lower priorities. */
  readonly priority: number;
  /** Missing if the line only makes the core reschedule. */
  readonly onInterrupt?: () => void;
}

interface LineSettings {
  readonly source: InterruptSource;
  priority: number;
  /** The core that it is routed to. Each core has its own timer and inter-processor line all the same. */
  core: number;
}

/** By line. Lines are only added at boot, so handlers can look here without a lock. */
export const lines = new Map<number, LineSettings>();

export function installHandler(source: InterruptSource): void {
  if (lines.has(source.line)) panic(`interrupt line ${source.line} already has a handler`);
  lines.set(source.line, { source, priority: source.priority, core: 0 });
  configureLine(source.line, source.priority, 0);
  maskLine(source.line, false);
}

/** Changes a line's priority, its route, or both. Needs the kernel lock. */
export function configureInterrupt(line: number, changes: { priority?: number; core?: number }): void {
  const settings = lines.get(line);
  if (settings === undefined) throw new SystemCallError("EINVAL", `interrupt line ${line} has no handler`);
  Object.assign(settings, changes);
  configureLine(line, settings.priority, settings.core);
}

/** Runs the handler of `line`, which is in service on this core. Interrupts are off before and after. */
export function runHandler(core: Core, line: number): void {
  const handler = lines.get(line)?.source.onInterrupt;
  if (handler !== undefined) {
    core.handlerDepth++;
    enableInterrupts();
    handler();
    disableInterrupts();
    core.handlerDepth--;
  }
  // Only now may this line, and less urgent ones, interrupt this core again.
  endOfInterrupt(line);
}
