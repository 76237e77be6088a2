// The machine: cores that take turns in virtual time, and the devices that interrupt them.
import type { InterruptEvent } from "../../base/trace/events.ts";
import { instantiate } from "../loader/instance.ts";
import { execute, Failure, pushCall, unwindToBarrier } from "../runtime/execution.ts";
import { type Observer, observeWith } from "../runtime/observation.ts";
import { cpu, type Environment, endBurst, suspend } from "../runtime/processor.ts";
import { Box, type Value } from "../runtime/values.ts";
import { active } from "./active.ts";
import { Bus } from "./bus.ts";
import { type Context, Core } from "./context.ts";
import { copyAcross } from "./copy.ts";
import type { Device, Wiring } from "./devices/device.ts";
import { createDevices, type Devices, listOf } from "./devices/index.ts";
import { type InterruptController, NO_LINE } from "./devices/interrupt-controller.ts";
import type { Arrival } from "./host-input.ts";
import { IdealClock } from "./ideal-clock.ts";
import { enterLine, raiseLine } from "./interrupt-lines.ts";
import { InterruptMeter } from "./interrupt-meter.ts";
import { MemoryGuard } from "./memory-guard.ts";
import type { Ending, MachineEvent, MachineOptions, Monitor } from "./options.ts";
import { faultOf, reportPanic } from "./panic.ts";
import { BUFFERING, drain } from "./store-buffer.ts";
import { NEVER, TICKS_PER_MS, toMs, toTicks } from "./time.ts";
import { TracePort } from "./trace-port.ts";
import { trap } from "./traps.ts";

/** The longest burst of a core that runs alone. */
const LONGEST_BURST = 20_000;
/** After this many steps with no trap and no atomic instruction, the cores are taken to be just computing. */
const CALM_STEPS = 10_000;

export class Machine implements Environment, Wiring {
  readonly cores: readonly Core[];
  readonly devices: Devices;
  readonly allDevices: readonly Device[];
  readonly controller: InterruptController;
  readonly meter: InterruptMeter;
  readonly bus = new Bus();
  readonly trace = new TracePort();
  handlers: { systemCall: Value; interrupt: Value } = { systemCall: undefined, interrupt: undefined };
  readonly ideal: IdealClock | undefined;
  /** Set while an invariant is being tested. */
  isTesting = false;
  monitor: Monitor | undefined = undefined;
  /** Set when the power goes off. */
  ending: Ending | undefined = undefined;
  /** A turn is a burst or a look at the timers. Their count says exactly when something came from the host. */
  readonly counts = { turns: 0, steps: 0, contextSwitches: 0, systemCalls: 0 };

  /** The latest time that anyone has seen, in ticks. */
  time = 0;
  /** No timer or device acts before this time. It may be too early, which costs only a second look. */
  private nextEventAt = NEVER;
  private readonly running: Core[] = [];
  /** The budget with which the present burst began. */
  private burstLength = 0;
  /** 0 in a burst that takes no time. */
  private ticksPerStep = 1;
  /** The count of steps at the last atomic instruction, which every way into the kernel makes too. */
  private calmSince = 0;

  private readonly guard: MemoryGuard;
  private readonly kernelConsole = new Box(undefined, "console", true);
  protected observer: Observer | undefined;

  constructor(readonly options: MachineOptions) {
    this.ideal = options.clock === "ideal" ? new IdealClock() : undefined;
    this.guard = new MemoryGuard(options);
    this.observer = options.memory === "tso" ? BUFFERING : undefined;
    this.cores = Array.from({ length: options.parameters.cores }, (_, index) => new Core(index));
    this.devices = createDevices(this, this.cores.length);
    this.allDevices = listOf(this.devices);
    this.controller = this.devices.controller;
    this.meter = new InterruptMeter(this.controller, this.cores);
    this.start(this.cores[0], instantiate(options.kernel));
  }

  /** When the machine next has anything to do, if nothing comes from the host. */
  get wakesAt(): number {
    return this.running.length > 0 ? this.time : this.earliestEvent();
  }

  /** Runs until the time is `horizon`, about `steps` steps are taken, or nothing is left to do. */
  advance(horizon: number, steps: number = NEVER): void {
    this.admit(this.options.host.arrivals());
    const lastStep = this.counts.steps + steps;
    const { checker } = this.options.host;
    // A slice of a search takes the host a while, so it should look at its keyboard again afterwards.
    while (this.ending === undefined && this.counts.steps < lastStep && this.takeTurn(horizon))
      if (checker?.work()) return;
  }

  /** Runs the core that is furthest behind for a burst, or lets the timers act. False if neither is due. */
  takeTurn(horizon: number): boolean {
    const core = this.ideal ? this.nextUnderIdealClock(this.ideal) : this.furthestBehind();
    if (core !== undefined && (core.time < this.nextEventAt || this.ticksPerStep === 0)) {
      // Where the host stops must not shape the run, so the horizon never cuts a burst short.
      if (core.time >= horizon) return false;
      this.counts.turns++;
      const longest =
        this.running.length > 1
          ? this.options.choices.burst(this.counts.steps - this.calmSince > CALM_STEPS)
          : LONGEST_BURST;
      if (core.stores.length > 0) drain(core, this.options.choices.drain(core.stores.length));
      this.runBurst(
        core,
        this.ticksPerStep === 0 ? longest : Math.min(longest, this.nextEventAt - core.time) | 0,
      );
    } else if (this.nextEventAt <= horizon && this.nextEventAt !== NEVER) {
      this.counts.turns++;
      this.fireEvents();
    } else {
      if (this.running.length === 0 && horizon !== NEVER) this.time = Math.max(this.time, horizon);
      return false;
    }
    return true;
  }

  private furthestBehind(): Core | undefined {
    let core: Core | undefined;
    for (const other of this.running) if (core === undefined || other.time < core.time) core = other;
    return core;
  }

  /**
   * The running cores take turns at one instant. A wake-up that is due waits until they have all stopped, or until
   * one changes threads: a thread that has only just got a core must not get ahead of it.
   */
  private nextUnderIdealClock(ideal: IdealClock): Core | undefined {
    const { running, time } = this;
    if (running.length === 0 || (ideal.hasSwitched && this.nextEventAt <= time)) return undefined;
    const spinning = running.filter((core) => ideal.isSpinning(core, time) && !this.isInterrupted(core));
    this.ticksPerStep = spinning.length === running.length ? 1 : 0;
    const [core] = running.splice(0, 1);
    running.push(core);
    core.time = time;
    return core;
  }

  /** Whether `core` takes an interrupt before its next step. */
  isInterrupted(core: Core): boolean {
    return core.interruptsEnabled && this.controller.deliverable(core) !== NO_LINE;
  }

  /** Lets `core` take a pending interrupt, and then up to `budget` steps. */
  runBurst(core: Core, budget: number): void {
    const context = this.beginBurst(core, budget);
    execute(context);
    this.finishBurst(core, context);
  }

  /** Returns the context to execute. */
  beginBurst(core: Core, budget: number): Context {
    this.activate(core);
    const line = core.interruptsEnabled ? this.controller.deliverable(core) : NO_LINE;
    if (line !== NO_LINE) enterLine(this, line, core);
    cpu.budget = this.burstLength = budget;
    cpu.forfeited = cpu.allocated = 0;
    cpu.isEnding = false;
    return core.context;
  }

  finishBurst(core: Core, context: Context): void {
    const steps = this.stepsTaken();
    core.time = this.ticks();
    core.maskedSteps += steps;
    context.ticks += steps * this.ticksPerStep;
    core.ticks += steps * this.ticksPerStep;
    this.ideal?.took(context, steps);
    this.counts.steps += steps;
    cpu.budget = cpu.forfeited = this.burstLength = 0;
    this.inspect(core, steps);
    this.monitor?.afterBurst?.();
  }

  /** Makes `core` the one that instructions and observers act on. */
  activate(core: Core): void {
    active.machine = cpu.environment = this;
    active.core = core;
    if (cpu.observer !== this.observer) observeWith(this.observer);
    cpu.watching = this.watches(core);
  }

  protected watches(core: Core): boolean {
    return this.observer !== undefined && core.inUserMode;
  }

  /** Only programs have store buffers, so a core drains its own as it enters the kernel. */
  setMode(core: Core, inUserMode: boolean): void {
    if (core.stores.length > 0) drain(core);
    core.inUserMode = inUserMode;
    core.polled = undefined;
    if (inUserMode && this.guard.isDue(core)) endBurst();
    cpu.watching = this.watches(core);
  }

  private stepsTaken(): number {
    return this.burstLength - Math.max(cpu.budget, 0) - cpu.forfeited;
  }

  /** All the steps so far, those of the present burst included. */
  get position(): number {
    return this.counts.steps + this.stepsTaken();
  }

  /** The running core's own time. */
  ticks(): number {
    if (this.isTesting) return this.time;
    const ticks = active.core.time + this.stepsTaken() * this.ticksPerStep;
    if (ticks > this.time) this.time = ticks;
    return ticks;
  }

  /** Under the ideal clock 0.1 + 0.2 must be 0.3, so what is only a rounding error is not rounded up. */
  toTicks(ms: number): number {
    const ticks = toTicks(ms);
    return this.ideal && ms * TICKS_PER_MS - (ticks - 1) < 1e-3 ? Math.max(0, ticks - 1) : ticks;
  }

  /** An invariant's loads go straight to memory. */
  beginTest(): void {
    this.ticks();
    this.isTesting = true;
    cpu.watching = false;
  }

  now(): number {
    this.ticks();
    return toMs(this.time);
  }

  random(): number {
    return this.options.choices.random();
  }

  write(depth: number, descriptor: 1 | 2, text: string): Value {
    if (active.core.inUserMode) return trap(depth, "write", [descriptor, text]);
    // In the kernel `console.log` goes straight out, so it works under any lock.
    return this.options.output(2, text);
  }

  terminal(depth: number): Value {
    return active.core.inUserMode ? trap(depth, "terminal", [1]) : null;
  }

  consoleState(): Box {
    const { inUserMode, context } = active.core;
    return (inUserMode && context.space?.console) || this.kernelConsole;
  }

  // What instructions ask of the machine. The checker's machine answers differently.

  /** Keeps the running core busy. The caller must return the result. */
  busy(ticks: number): Value {
    return suspend(() => {
      drain(active.core);
      this.ideal?.worked(active.core.context);
      this.rest(active.core, "busy", this.ticks() + ticks);
      return "stop";
    });
  }

  /** Stalls the running core until it has the cache line of `word`. */
  fetchLine(word: object, writes: boolean): void {
    if (this.cores.length === 1 || this.ideal) return;
    this.calmSince = this.counts.steps;
    const wait = this.bus.access(word, active.core.index, writes, active.core.time + this.stepsTaken());
    if (wait > 0) this.stall(wait);
  }

  /** Lets the running core's time pass without the steps, which would only cost the host. */
  stall(ticks: number): void {
    const { core } = active;
    const time = ticks * this.ticksPerStep;
    core.time += time;
    core.ticks += time;
    core.context.ticks += time;
    endBurst();
  }

  /** The running core spins on a busy device. The caller must return the result. */
  poll(device: Device, ticks: number): Value {
    if (!this.ideal) return this.stall(ticks);
    // Under the ideal clock spinning takes no time, and a device that is due waits for the core to stop.
    const now = this.ticks();
    return device.nextEventAt > now ? this.busy(device.nextEventAt - now) : device.act(now);
  }

  /** A context counts towards the memory of its address space. */
  adopt(context: Context): void {
    context.space?.contexts.add(context);
  }

  writeTrace(event: object): void {
    if (this.trace.listeners.size === 0) return;
    const stamped = Object.assign(Object(copyAcross(event)), { time: this.now(), core: active.core.index });
    for (const listener of this.trace.listeners) listener(stamped);
  }

  notice(event: MachineEvent): void {
    this.monitor?.notice(event);
  }

  /** Looks for trouble after a burst. */
  private inspect(core: Core, steps: number): void {
    if (this.ending !== undefined) return;
    if (core.interruptsEnabled) core.maskedSteps = 0;
    const fault = faultOf(core);
    if (fault !== undefined) this.panic(core, fault);
    else this.enforceMemoryLimit(core, steps);
  }

  protected enforceMemoryLimit(core: Core, steps: number): void {
    this.guard.spend(cpu.allocated, steps);
    const report = this.guard.judge(core, cpu.allocated, this.handlers);
    if (report === undefined) return;
    if (!core.inUserMode) this.panic(core, report);
    else {
      this.wake(core, core.time);
      unwindToBarrier(core.context);
      core.context.result = new Failure(report);
    }
  }

  mayGrow(bytes: number): void {
    if (this.guard.spend(bytes, 0)) endBurst();
  }

  panic(core: Core, what: string): void {
    reportPanic(this, core, what);
  }

  // Cores.

  start(core: Core, entry: Value): void {
    if (core.state !== "off") throw new RangeError(`core ${core.index} has already been started`);
    pushCall(core.context, entry);
    this.wake(core, this.time);
  }

  protected wake(core: Core, time: number): void {
    if (core.state === "running") return;
    const now = Math.max(core.time, time);
    if (core.state === "busy") {
      core.context.ticks += now - core.time;
      core.ticks += now - core.time;
      core.context.result = toMs(Math.max(0, core.busyUntil - now));
      core.busyUntil = NEVER;
    }
    core.time = now;
    core.state = "running";
    this.running.push(core);
    // The running core is no longer alone, so it may not run ahead.
    if (this.running.length === 2) endBurst();
  }

  /** Stops a core from stepping, until an interrupt comes or the time is `until`. */
  rest(core: Core, state: "halted" | "busy", until: number): void {
    core.state = state;
    core.busyUntil = until;
    this.running.splice(this.running.indexOf(core), 1);
    this.expect(until);
    this.attend(core, core.time);
  }

  enableInterrupts(core: Core): void {
    core.interruptsEnabled = true;
    core.maskedSteps = 0;
    if (core.pending !== 0) this.attend(core, core.time);
  }

  // Interrupts and timed events.

  /** Sees to it that `core` takes an interrupt before its next step, if it can take one. */
  attend(core: Core, time: number): void {
    if (!this.isInterrupted(core)) return;
    if (core.state !== "running") this.wake(core, time);
    else if (core === active.core) endBurst();
  }

  raise(line: number, time: number, index: number = this.controller.state.routes[line]): void {
    raiseLine(this, line, this.cores[index], time);
  }

  writeInterruptEvent(event: InterruptEvent, core: Core, time: number): void {
    if (this.trace.listeners.size === 0) return;
    const stamped = { ...event, time: toMs(Math.max(time, this.time)), core: core.index };
    for (const listener of this.trace.listeners) listener(stamped);
  }

  withdraw(line: number, index: number = this.controller.state.routes[line]): boolean {
    return this.controller.withdraw(line, this.cores[index]);
  }

  willChange(device: Device): void {
    this.observer?.willChange(device, "values");
  }

  /** Notes that a timer or a device will act at `time`. */
  expect(time: number): void {
    if (time >= this.nextEventAt) return;
    this.nextEventAt = time;
    if (time < active.core.time + this.burstLength) endBurst();
  }

  private earliestEvent(): number {
    let earliest = NEVER;
    for (const core of this.cores) earliest = Math.min(earliest, core.busyUntil);
    for (const device of this.allDevices) earliest = Math.min(earliest, device.nextEventAt);
    return earliest;
  }

  private fireEvents(): void {
    const now = this.nextEventAt;
    if (this.earliestEvent() <= now) this.time = Math.max(this.time, now);
    if (this.ideal) {
      this.ideal.hasSwitched = false;
      // A thread whose work ends now goes first. The devices that are due act in a later turn.
      const done = this.cores.filter(({ busyUntil }) => busyUntil <= now);
      for (const core of done) this.wake(core, now);
      if (done.length > 0) return;
    }
    // A core's `work` and its timer end together, core by core. The order of waking decides who runs first.
    for (const [index, device] of this.allDevices.entries()) {
      const core = this.cores[index];
      if (core !== undefined && core.busyUntil <= now) this.wake(core, now);
      if (device.nextEventAt <= now) device.act(now);
    }
    this.nextEventAt = this.earliestEvent();
  }

  admit(arrivals: readonly Arrival[]): void {
    for (const arrival of arrivals) this.devices.uart.admit(arrival, this.time);
  }
}
