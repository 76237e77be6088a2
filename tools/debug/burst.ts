// A burst of steps, taken in portions. However it is cut up, the machine does just what it would have in one go.
import type { Context, Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import { execute } from "../runtime/execution.ts";
import { cpu } from "../runtime/processor.ts";

export class Burst {
  /** Until then the core's top frame stands just before its next step. */
  isOver = false;
  private readonly context: Context;

  constructor(
    private readonly machine: Machine,
    readonly core: Core,
    private left: number,
  ) {
    this.context = machine.beginBurst(core, left);
    this.take(0);
  }

  /** Takes at most `steps` steps. No other machine may run between two portions: the processor is shared. */
  take(steps: number): void {
    cpu.budget = Math.min(steps, this.left) | 0;
    this.left -= cpu.budget;
    cpu.forfeited = this.left;
    this.isOver = !execute(this.context) || cpu.isEnding || this.left === 0;
    if (this.isOver) this.machine.finishBurst(this.core, this.context);
  }
}
