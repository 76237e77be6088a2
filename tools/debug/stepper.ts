// Runs a machine's bursts in the stepping flavour, from point to point.
//
// A point is the start of a statement, a step, a return or a throw. A position counts the points that the run has
// passed. However a burst is cut up, the machine does just what it would have in one go.
import { LINE_SLOTS, type SteppingFrame, type SteppingHooks } from "../compiler/emit-stepping.ts";
import { active } from "../machine/active.ts";
import type { Core } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import { execute } from "../runtime/execution.ts";
import { stepWith } from "../runtime/observation.ts";
import { cpu, leave } from "../runtime/processor.ts";
import { Closure, type Routine, type Value } from "../runtime/values.ts";
import { symbolsOf } from "./stack.ts";

/** Small enough for the host to keep in an integer register. */
const LONGEST_COUNTDOWN = 2 ** 29;

/** Hears of what the stepping flavour sees between points. */
export interface StepListener {
  threw(exception: Value, position: number): void;
  caught(): void;
  /** The latest frame of a module's top level. */
  keepModule(frame: SteppingFrame): void;
}

/** The processor is shared, so another machine may use it while this one is stopped. */
type Registers = Pick<typeof cpu, "budget" | "forfeited" | "allocated" | "isEnding">;

export class Stepper implements SteppingHooks {
  left = 0;
  lines: Uint8Array = new Uint8Array(LINE_SLOTS);
  /** At a "return" point: the result. */
  result: Value = undefined;

  /** The count of points reached at which `left` runs out. */
  private goal = 0;
  private isCounting = false;
  private burst: { readonly machine: Machine; readonly core: Core; context: Core["context"] } | undefined;
  /** Set while the run stands at a point. */
  private registers: Registers | undefined;

  constructor(private readonly listener: StepListener) {}

  get isAtPoint(): boolean {
    return this.registers !== undefined;
  }

  get isInBurst(): boolean {
    return this.burst !== undefined;
  }

  get position(): number {
    return this.goal - this.left - Number(this.isAtPoint);
  }

  /** All guest code of the machine must run inside this, or its frames would lack the unused variables. */
  use<Result>(action: () => Result): Result {
    if (cpu.stepper === this) return action();
    stepWith(this);
    try {
      return action();
    } finally {
      stepWith(undefined);
    }
  }

  beginBurst(machine: Machine, core: Core, budget: number): void {
    this.burst = { machine, core, context: machine.beginBurst(core, budget) };
  }

  /** Runs the burst to its end, or stops at `position`, at an armed line, or after `stopSoon`. */
  runTo(position: number): void {
    const { machine, core, context } = this.burst as NonNullable<Stepper["burst"]>;
    if (this.registers !== undefined) {
      if (active.machine !== machine || cpu.environment !== machine) machine.activate(core);
      Object.assign(cpu, this.registers);
      this.registers = undefined;
    }
    this.countDown(Math.min(Math.max(position + 1 - this.position, 1), LONGEST_COUNTDOWN) | 0);
    this.isCounting = true;
    execute(context);
    this.isCounting = false;
    if (this.registers !== undefined) Object.assign(cpu, this.registers);
    else {
      this.burst = undefined;
      machine.finishBurst(core, context);
    }
  }

  mute(): () => void {
    const { left, isCounting } = this;
    this.isCounting = false;
    return (): void => void Object.assign(this, { left, isCounting });
  }

  stopSoon(): void {
    if (this.isCounting) this.countDown(1);
  }

  private countDown(points: number): void {
    this.goal += points - this.left;
    this.left = points;
  }

  // What the code calls.

  codeOf(routine: Routine): string {
    return symbolsOf(routine).steppingCode();
  }

  stop(value?: Value): boolean {
    if (!this.isCounting) return false;
    const { budget, forfeited, allocated, isEnding } = cpu;
    this.registers = { budget, forfeited, allocated, isEnding };
    this.result = value;
    // To `execute` this looks like the end of the burst.
    cpu.budget = -1;
    return true;
  }

  threw(exception: Value): void {
    if (this.isCounting) this.listener.threw(exception, this.position - 1);
  }

  caught(): void {
    if (this.isCounting) this.listener.caught();
  }

  leave(depth: number, closure: Closure, site: number, registers: Value[], unused: Value[]): Value {
    const { intercept } = cpu;
    if (intercept !== undefined) {
      cpu.intercept = (frame): Value => intercept(Object.assign(frame, { unused }));
      return leave(depth, closure, site, registers);
    }
    const result = leave(depth, closure, site, registers);
    const frame = Object.assign(cpu.outermost as SteppingFrame, { unused });
    if (Closure.routine(closure).kind === "module") this.keepModule(frame);
    return result;
  }

  keepModule(frame: SteppingFrame): void {
    this.listener.keepModule(frame);
  }
}
