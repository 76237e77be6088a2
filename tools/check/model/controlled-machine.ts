// The machine under the checker. Its clock stands still, and nothing happens unless the search says so.

import type { InterruptEvent } from "../../../base/trace/events.ts";
import { active } from "../../machine/active.ts";
import type { Core } from "../../machine/context.ts";
import type { Device } from "../../machine/devices/device.ts";
import { Line } from "../../machine/devices/interrupt-controller.ts";
import { Machine } from "../../machine/machine.ts";
import type { Monitor } from "../../machine/options.ts";
import { toMs } from "../../machine/time.ts";
import type { Observer } from "../../runtime/observation.ts";
import { cpu } from "../../runtime/processor.ts";
import type { Value } from "../../runtime/values.ts";
import { hasOwnCores } from "../settings.ts";
import { SearchChoices } from "./choices.ts";
import type { MoveMonitor } from "./move-monitor.ts";
import type { Subject } from "./state-space.ts";

/** Whoever controls the machine. It hears what happens, and keeps the time. */
export interface Driver extends Observer, Monitor {
  traced(event: object): void;
  changedMode(inUserMode: boolean): void;
  enabledInterrupts(): void;
  /** False drops an interrupt that one core sends another. */
  forwards(core: Core): boolean;
  readClock(): number;
  passTime(ms: number): void;
}

export class ControlledMachine extends Machine {
  private driver!: Driver;
  private watchesKernel = false;

  attach(driver: Driver, watchesKernel: boolean): void {
    this.observer = this.monitor = this.driver = driver;
    this.watchesKernel = watchesKernel;
  }

  protected override watches(core: Core): boolean {
    return core.inUserMode || this.watchesKernel;
  }

  override setMode(core: Core, inUserMode: boolean): void {
    super.setMode(core, inUserMode);
    this.driver.changedMode(inUserMode);
  }

  override enableInterrupts(core: Core): void {
    super.enableInterrupts(core);
    this.driver.enabledInterrupts();
  }

  override raise(line: number, time: number, index: number = this.controller.state.routes[line]): void {
    const core = this.cores[index];
    if (line === Line.interProcessor && !this.driver.forwards(core)) return;
    this.driver.willChange(core, "values");
    super.raise(line, time, index);
  }

  override withdraw(line: number, index: number = this.controller.state.routes[line]): boolean {
    this.driver.willChange(this.cores[index], "values");
    return super.withdraw(line, index);
  }

  // The constructor of `Machine` calls this, before there is a driver.
  protected override wake(core: Core): void {
    this.driver?.willChange(core, "values");
    core.state = "running";
  }

  override rest(core: Core): void {
    core.state = "halted";
    this.attend(core, 0);
  }

  /** The driver must learn what an invariant reads. */
  override beginTest(): void {
    this.isTesting = true;
    cpu.watching = true;
  }

  // Time. The kernel always reads 0, so a deadline is just a length, and no timestamp tells states apart.

  override ticks(): number {
    return 0;
  }

  override now(): number {
    return active.core.inUserMode || this.isTesting ? this.driver.readClock() : 0;
  }

  override busy(ticks: number): Value {
    this.driver.passTime(toMs(ticks));
    return 0;
  }

  /** Unless the search is inside the kernel, a system call is one move. A device that it spins on must act within it. */
  override poll(device: Device, ticks: number): Value {
    if (!this.watchesKernel) device.act(0);
    return this.stall(ticks);
  }

  override expect(): void {}

  override fetchLine(): void {}

  // The search keeps an eye on the host's memory itself.

  override adopt(): void {}

  protected override enforceMemoryLimit(): void {}

  override writeTrace(event: object): void {
    this.driver.traced(event);
  }

  /** Only a search inside the kernel can stop in a handler. A line is raised by a move, which says so itself. */
  override writeInterruptEvent(event: InterruptEvent): void {
    if (this.watchesKernel && event.kind !== "raised") this.driver.traced(event);
  }
}

interface Wiring {
  readonly cores: number;
  /** The kernel has asked for input that the machine was not started with. */
  wantsInput(): void;
  output(channel: 1 | 2, text: string): void;
}

export function createMachine(
  { settings, readDisk, firmware, kernel, first }: Subject,
  monitor: MoveMonitor,
  { cores, wantsInput, output }: Wiring,
): ControlledMachine {
  const machine = new ControlledMachine({
    firmware,
    kernel,
    first,
    parameters: {
      cores,
      visibleCores: settings.cores,
      ownCores: hasOwnCores(settings),
      policy: settings.sched ?? "priority",
      quantum: settings.quantum,
      interactive: false,
      colour: false,
      verbose: false,
    },
    memory: "sc",
    choices: new SearchChoices(monitor, settings.seed),
    host: {
      readDisk,
      arrivals: () => [],
      nextInput: (): null => {
        wantsInput();
        return null;
      },
    },
    output,
  });
  machine.attach(monitor, settings.inKernel);
  return machine;
}
