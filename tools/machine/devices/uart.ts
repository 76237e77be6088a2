// The UART, which has a terminal, a file or a pipe at its other end.
import type { Value } from "../../runtime/values.ts";
import { active } from "../active.ts";
import type { Arrival } from "../host-input.ts";
import { INTERACTION, instruction, textOf } from "../instructions/table.ts";
import { Device, type Wiring } from "./device.ts";
import { Line } from "./interrupt-controller.ts";

type UartState = {
  /** The bytes that have come in, a character for each. The kernel has read the first `taken`. */
  readonly received: string;
  readonly taken: number;
  readonly closed: boolean;
  readonly columns: number;
  readonly rows: number;
};

export class Uart extends Device<UartState> {
  readonly line = Line.uart;

  constructor(wiring: Wiring) {
    super(wiring, { received: "", taken: 0, closed: false, columns: 80, rows: 24 });
  }

  admit(arrival: Arrival, time: number): void {
    if (arrival.kind === "resize") this.update(arrival.size);
    else if (arrival.kind === "hang-up") this.update({ closed: true });
    else {
      const added = Array.from(arrival.bytes, (byte) => String.fromCharCode(byte)).join("");
      this.update({ received: this.state.received.slice(this.state.taken) + added, taken: 0 });
    }
    this.wiring.raise(this.line, time);
  }

  receive(): number | "empty" | "closed" {
    const { received, taken, closed } = this.state;
    if (taken === received.length) return closed ? "closed" : "empty";
    this.update({ taken: taken + 1 });
    return received.charCodeAt(taken);
  }
}

export const UART_INSTRUCTIONS = {
  uartReceive: instruction(() => active.machine.devices.uart.receive()),
  uartRequest: instruction(() => {
    const { machine } = active;
    const { uart } = machine.devices;
    if (machine.options.parameters.interactive) return;
    const bytes = uart.state.closed ? null : machine.options.host.nextInput();
    uart.admit(bytes === null ? { kind: "hang-up" } : { kind: "keys", bytes }, machine.ticks());
  }),
  uartTransmit: instruction((channel: Value, text: Value) => {
    active.machine.notice(INTERACTION);
    active.machine.options.output(channel === 2 ? 2 : 1, textOf(text));
  }),
  windowSize: instruction(() => {
    const { columns, rows } = active.machine.devices.uart.state;
    return { columns, rows };
  }),
};
