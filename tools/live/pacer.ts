// Holds a machine's clock to the wall clock, or to a multiple of it. While the machine is idle the host sleeps.

import type { Machine } from "../machine/machine.ts";
import { NEVER, toMs, toTicks } from "../machine/time.ts";
import { advanceWithin, type Limits } from "../system/run.ts";

/** Steps between two looks at the keyboard. */
const SLICE = 200_000;
/** How far the machine may run ahead of the wall clock, so that a short command needs no wait at all. */
const LEAD_MS = 10;
/** A machine that has fallen further behind than this does not try to catch up. */
const LAG_MS = 50;

/** Someone who watches the machine, and may hold it back. */
export interface Onlooker {
  /** While the machine waits for a timer, `look` is called at least this often. */
  readonly patienceMs: number;
  /** Called before the machine's first step. */
  attach(machine: Machine, pacer: Pacer): void;
  /** Once it has said yes, it must call `catchUp` when it is ready for more. */
  isBehind(): boolean;
  /** Called whenever the machine may have moved. */
  look(): void;
  /** The power is off. Calls `done` when the host process may end. */
  leave(done: () => void): void;
}

export const NOBODY: Onlooker = {
  patienceMs: 2 ** 30,
  attach: () => undefined,
  isBehind: () => false,
  look: () => undefined,
  leave: (done) => done(),
};

export class Pacer {
  /** Virtual milliseconds in one of the wall clock's. At 0 the machine is paused. */
  private speed = 1;
  /** The machine's time that was due at one reading of the wall clock. */
  private origin = { time: 0, wall: performance.now() };
  private cancelWait = (): void => undefined;

  constructor(
    private readonly machine: Machine,
    private readonly limits: Limits,
    private readonly onlooker: Pick<Onlooker, "patienceMs" | "isBehind">,
    /** Calls `next` as soon as waiting input has been handled. A timer would wait for milliseconds. */
    private readonly defer: (next: () => void) => unknown,
    private readonly afterSlice: () => void,
  ) {}

  private get present(): number {
    return this.origin.time + (performance.now() - this.origin.wall) * this.speed;
  }

  private get isHeld(): boolean {
    return this.speed === 0 || this.onlooker.isBehind();
  }

  reachPresent(): void {
    if (!this.isHeld) advanceWithin(this.machine, this.limits, toTicks(this.present), SLICE);
  }

  /** Runs one slice, and arranges for the next. */
  readonly catchUp = (): void => {
    const { machine, limits, speed } = this;
    this.cancelWait();
    if (this.isHeld) return;
    advanceWithin(machine, limits, toTicks(this.present + LEAD_MS * speed), SLICE);
    this.afterSlice();

    const due = Math.min(toMs(machine.wakesAt), limits.time);
    if (due === NEVER || machine.ending !== undefined) return;
    this.origin.time -= Math.max(0, this.present - due - LAG_MS * speed);
    const wait = (due - this.present) / speed - LEAD_MS / 2;
    if (wait > 0) {
      const timer = setTimeout(this.catchUp, Math.min(wait, this.onlooker.patienceMs));
      this.cancelWait = (): void => clearTimeout(timer);
    } else {
      let isCancelled = false;
      this.defer(() => isCancelled || this.catchUp());
      this.cancelWait = (): void => {
        isCancelled = true;
      };
    }
  };

  setSpeed(speed: number): void {
    this.reachPresent();
    this.speed = speed;
    this.startFromHere();
    this.afterSlice();
    this.catchUp();
  }

  /** Runs burst by burst until `isDone`, or nothing is left to do. A lone busy thread is stopped after a slice. */
  step(isDone: () => boolean): void {
    const { machine } = this;
    const lastStep = machine.counts.steps + SLICE;
    do advanceWithin(machine, this.limits, NEVER, 1);
    while (
      !isDone() &&
      machine.ending === undefined &&
      machine.wakesAt !== NEVER &&
      machine.counts.steps < lastStep
    );
    this.startFromHere();
    this.afterSlice();
  }

  private startFromHere(): void {
    this.origin = { time: toMs(this.machine.time), wall: performance.now() };
  }
}
