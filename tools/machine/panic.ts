// Kernel panics: the faults that the machine finds by itself, and the report that ends the run.
import { formatBacktrace } from "../runtime/backtrace.ts";
import { Failure } from "../runtime/execution.ts";
import type { Core } from "./context.ts";
import type { Machine } from "./machine.ts";
import { userFrames } from "./traps.ts";

/** A core that keeps interrupts off for this many steps is stuck. */
const LOCKUP_STEPS = 50_000_000;

/** Why `core` cannot go on after its last burst, if it cannot. */
export function faultOf({ context, interruptsEnabled, maskedSteps }: Core): string | undefined {
  const { top, result } = context;
  if (top === undefined)
    return result instanceof Failure ? result.description : "a context ran off the end of its code";
  if (interruptsEnabled || maskedSteps <= LOCKUP_STEPS) return undefined;
  return `interrupts have been off for ${LOCKUP_STEPS} steps${formatBacktrace(top)}`;
}

/** Says what went wrong, and where the program had entered the kernel. Then the power goes off. */
export function reportPanic(machine: Machine, core: Core, what: string): void {
  const { label, top } = core.context;
  const caller = formatBacktrace(userFrames(top));
  const origin = caller === "" ? "" : `\n  entered from${caller}`;
  const [cause, ...details] = `on core ${core.index}, in ${label}: ${what}${origin}`.split("\n");
  const description = `kernel panic ${[cause, ...details].join("\n")}\n`;
  machine.notice({ kind: "panic", description, cause, details });
  machine.options.output(2, description);
  machine.ending = { outcome: "panic", status: 5 };
}
