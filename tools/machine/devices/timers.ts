// The one-shot timers: one on each core for time slices, the alarm clock, and the watchdog.
import { active } from "../active.ts";
import { instruction } from "../instructions/table.ts";
import { NEVER, toMs } from "../time.ts";
import { Device, type Wiring } from "./device.ts";
import { Line } from "./interrupt-controller.ts";

/** Raises its line once, at the time that it is set for. */
export class Timer extends Device<{ readonly firesAt: number }> {
  constructor(
    wiring: Wiring,
    readonly line: number,
    /** The core that it belongs to, if it is not shared. */
    private readonly core?: number,
  ) {
    super(wiring, { firesAt: NEVER });
  }

  override get nextEventAt(): number {
    return this.state.firesAt;
  }

  override act(now: number): void {
    this.set(NEVER);
    this.wiring.raise(this.line, now, this.core);
  }

  set(firesAt: number): void {
    if (firesAt === this.state.firesAt) return;
    // Every context switch comes by here, and `update` would copy the old state first.
    this.wiring.willChange(this);
    this.state = { firesAt };
    this.wiring.expect(firesAt);
  }

  /** Takes back an interrupt that is still pending. True if there was one. */
  withdraw(): boolean {
    return this.wiring.withdraw(this.line, this.core);
  }
}

export const TIMER_INSTRUCTIONS = {
  setTimer: instruction((ms: number) => {
    const { machine, core } = active;
    const timer = machine.devices.timers[core.index];
    const now = machine.ticks();
    // A timer that has fired reads as zero.
    const left = timer.withdraw() && timer.nextEventAt === NEVER ? now : timer.nextEventAt;
    timer.set(
      ms === NEVER
        ? NEVER
        : now + machine.toTicks(ms) + (machine.ideal ? 0 : machine.options.choices.jitter()),
    );
    return toMs(Math.max(0, left - now));
  }),
  setAlarm: instruction((time: number) => {
    const { machine } = active;
    machine.devices.alarm.set(Math.max(machine.toTicks(time), machine.ticks()));
  }),
  setWatchdog: instruction((ms: number) => {
    const { machine } = active;
    machine.devices.watchdog.withdraw();
    machine.devices.watchdog.set(machine.ticks() + machine.toTicks(ms));
  }),
};

export function createTimers(
  wiring: Wiring,
  cores: number,
): { timers: Timer[]; alarm: Timer; watchdog: Timer } {
  return {
    timers: Array.from({ length: cores }, (_, core) => new Timer(wiring, Line.timer, core)),
    alarm: new Timer(wiring, Line.alarm),
    watchdog: new Timer(wiring, Line.watchdog),
  };
}
