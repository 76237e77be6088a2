// What the machine, the checker and the debugger know of any device.
//
// A device is one file: a class with its line, its next event, its state and its registers. `index.ts` plugs it
// in. The timers, the UART and the interrupt controller have instructions of their own in place of registers.
import type { Value } from "../../runtime/values.ts";
import type { ReadableRegisters, WritableRegisters } from "../interface/hardware.d.ts";
import { NEVER } from "../time.ts";

type Scalar = number | string | boolean | null;

/** Plain data, so that the checker can compare it and put it back. */
export type DeviceState = Readonly<Record<string, Scalar | readonly Scalar[]>>;

export interface Register {
  readonly read?: () => Value;
  /** It must check the value, which comes from a student's kernel. */
  readonly write?: (value: Value) => void;
}

/** The registers that `interface/hardware.d.ts` promises of a device. */
export type RegisterTable<Name extends keyof ReadableRegisters> = Readonly<
  Record<keyof ReadableRegisters[Name] | keyof WritableRegisters[Name], Register>
>;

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
  readonly registers: Readonly<Record<string, Register>> | undefined = undefined;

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
