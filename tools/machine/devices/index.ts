// The devices that a machine has. A new one is a file beside this, and a line in `Devices` and in `createDevices`.
import type { Device, Wiring } from "./device.ts";
import { BlockDisk } from "./disk.ts";
import { CONTROLLER_INSTRUCTIONS, InterruptController } from "./interrupt-controller.ts";
import { Receiver, Transmitter } from "./radio.ts";
import { createTimers, TIMER_INSTRUCTIONS, type Timer } from "./timers.ts";
import { UART_INSTRUCTIONS, Uart } from "./uart.ts";

export interface Devices {
  /** By core. */
  readonly timers: readonly Timer[];
  readonly alarm: Timer;
  readonly watchdog: Timer;
  readonly uart: Uart;
  readonly disk: BlockDisk;
  readonly radio: Receiver;
  readonly transmitter: Transmitter;
  readonly controller: InterruptController;
}

/** Devices that are due at the same time act in this order. The cores' own timers come first. */
export function createDevices(wiring: Wiring, cores: number): Devices {
  const radio = new Receiver(wiring);
  return {
    ...createTimers(wiring, cores),
    uart: new Uart(wiring),
    disk: new BlockDisk(wiring),
    radio,
    transmitter: new Transmitter(wiring, radio),
    controller: new InterruptController(wiring, cores),
  };
}

export const DEVICE_INSTRUCTIONS = {
  ...TIMER_INSTRUCTIONS,
  ...UART_INSTRUCTIONS,
  ...CONTROLLER_INSTRUCTIONS,
};

export function listOf(devices: Devices): Device[] {
  return Object.values(devices).flat();
}
