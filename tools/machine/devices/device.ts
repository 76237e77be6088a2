// What the machine, the checker and the debugger know of any device.
//
// A device is one file: a class with its line, its next event and its state, and the table of instructions
// through which a kernel reaches its registers. `index.ts` plugs it in.
import { NEVER } from "../time.ts";

type Scalar = number | string | boolean | null;

/** Plain data, so that the checker can compare it and put it back. */
export type DeviceState = Readonly<Record<string, Scalar | readonly Scalar[]>>;

/** A device's connections to the rest of the machine. Times are in ticks. */
export interface Wiring {
  /** The running core's time. */
  ticks(): number;
  /** Says that `nextEventAt` may now be as early as `time`. */
  expect(time: number): void;
  /** With no `core`, the interrupt goes where the line is routed. */
  raise(line: number, time: number, core?: number): void;
  /** Takes back an interrupt that is still pending. True if there was one. */
  withdraw(line: number, core?: number): boolean;
  willChange(device: Device): void;
}

export abstract class Device<State extends DeviceState = DeviceState> {
  /** The interrupt line that it raises, if it has one. */
  abstract readonly line: number | null;

  constructor(
    protected readonly wiring: Wiring,
    /** All that decides its future. It is replaced and never changed, so snapshots can share it. */
    public state: State,
  ) {}

  /** When it next acts by itself. */
  get nextEventAt(): number {
    return NEVER;
  }

  /** The time is `nextEventAt`. */
  act(_now: number): void {}

  protected update(changes: Partial<State>): void {
    this.wiring.willChange(this);
    this.state = { ...this.state, ...changes };
  }
}
