// The interrupt lines, and the handler for each.
import { configureLine, maskLine } from "sojourn:hardware";

interface InterruptSource {
  readonly name: string;
  /** Of two lines that are pending at once, the one with the higher priority is delivered first. */
  readonly priority: number;
  /** Runs with the kernel lock held, and must not block. */
  readonly handle: () => void;
}

export const interruptSources = new Map<number, InterruptSource>();

/** Routes a line to core 0, and opens it. Each core has its own timer and inter-processor line all the same. */
export function installHandler(line: number, name: string, priority: number, handle: () => void): void {
  interruptSources.set(line, { name, priority, handle });
  configureLine(line, priority, 0);
  maskLine(line, false);
}
