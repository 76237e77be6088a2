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
  interruptCore,
  maskLine,
  panic,
  traceLine,
} from "sojourn:hardware";
import { type Core, cores } from "./core.ts";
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
  masked: boolean;
}

/** By line. Lines are only added at boot, so handlers can look here without a lock. */
export const lines = new Map<number, LineSettings>();

export function installHandler(source: InterruptSource): void {
  const { line, priority } = source;
  if (lines.has(line)) panic(`interrupt line ${line} already has a handler`);
  lines.set(line, { source, priority, core: 0, masked: false });
  configureLine(line, priority, 0);
  maskLine(line, false);
  if (source.onInterrupt !== undefined) traceLine(line, source.name);
}

/** Changes a line's priority, route or mask. Needs the kernel lock. */
export function configureInterrupt(line: number, changes: Partial<Omit<LineSettings, "source">>): void {
  const settings = lines.get(line);
  if (settings === undefined) throw new SystemCallError("EINVAL", `interrupt line ${line} has no handler`);
  if (settings.source.onInterrupt === undefined && (changes.core !== undefined || changes.masked))
    throw new SystemCallError("EPERM", `each core needs its own ${settings.source.name} line`);
  Object.assign(settings, changes);
  configureLine(line, settings.priority, settings.core);
  maskLine(line, settings.masked);
}

/** A core cannot reschedule until its outermost handler ends. Another can run a woken thread meanwhile. */
export function askAnotherCore(): void {
  const free = cores.filter(({ handlerDepth }) => handlerDepth === 0);
  const other = free.find(({ thread }) => thread === null) ?? free[0];
  if (other !== undefined) interruptCore(other.index);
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
    if (core.handlerDepth > 0) askAnotherCore();
  }
  // Only now may this line, and less urgent ones, interrupt this core again.
  endOfInterrupt(line);
}
