// A radio: a receiver and a transmitter, each with a line of its own. The station at the other end sends
// numbered packets when it is asked to, and sends back each packet that it gets.
import type { Value } from "../../runtime/values.ts";
import { below, flagOf, textOf } from "../instructions/table.ts";
import { NEVER, TICKS_PER_MS, toTicks } from "../time.ts";
import { Device, type RegisterTable, type Wiring } from "./device.ts";
import { Line } from "./interrupt-controller.ts";

const BUFFER_PACKETS = 8;
const MOST_PACKETS = 1_000_000_000;
const HIGHEST_RATE = 1_000_000;
const LONGEST_PACKET = 256;
const PREAMBLE_TICKS = toTicks(0.5);
const CHARACTER_TICKS = toTicks(0.01);

type ReceiverState = {
  readonly on: boolean;
  readonly interrupts: boolean;
  /** Oldest first. */
  readonly buffer: readonly string[];
  /** Ticks from one packet to the next. */
  readonly interval: number;
  /** The number of the next packet, and how many are still to come. */
  readonly next: number;
  readonly coming: number;
  readonly arrivesAt: number;
};

const OFF: ReceiverState = {
  on: false,
  interrupts: true,
  buffer: [],
  interval: TICKS_PER_MS,
  next: 1,
  coming: 0,
  arrivesAt: NEVER,
};

export class Receiver extends Device<ReceiverState> {
  readonly line = Line.radio;

  override readonly registers: RegisterTable<"radio"> = {
    on: { write: (value) => this.power(flagOf(value)) },
    rate: { write: (value) => this.update({ interval: intervalOf(value) }) },
    coming: {
      read: () => this.state.coming,
      write: (value) =>
        this.expect(1, below(MOST_PACKETS + 1, value, "a count of packets"), this.wiring.ticks()),
    },
    waiting: { read: () => this.state.buffer.length },
    packet: { read: () => this.take() },
    interrupts: { write: (value) => this.update({ interrupts: flagOf(value) }) },
  };

  constructor(wiring: Wiring) {
    super(wiring, OFF);
  }

  override get nextEventAt(): number {
    return this.state.arrivesAt;
  }

  override act(now: number): void {
    const { next, coming } = this.state;
    this.expect(next + 1, coming - 1, now);
    this.receive(`${next}\n`, now);
  }

  /** A packet that finds the buffer full is lost, which is an overrun. */
  receive(packet: string, now: number): void {
    const { on, buffer, interrupts } = this.state;
    if (!on) return;
    if (buffer.length < BUFFER_PACKETS) this.update({ buffer: [...buffer, packet] });
    if (interrupts) this.wiring.raise(this.line, now);
  }

  private power(on: boolean): void {
    if (on !== this.state.on) this.update({ ...OFF, on });
  }

  private expect(next: number, coming: number, now: number): void {
    this.update({ next, coming, arrivesAt: coming === 0 ? NEVER : now + this.state.interval });
    this.wiring.expect(this.state.arrivesAt);
  }

  private take(): string | null {
    const [oldest = null, ...buffer] = this.state.buffer;
    if (oldest !== null) this.update({ buffer });
    return oldest;
  }
}

function intervalOf(rate: Value): number {
  if (typeof rate === "number" && rate >= 1 && rate <= HIGHEST_RATE)
    return Math.round((1000 * TICKS_PER_MS) / rate);
  throw new RangeError(`the radio's rate must be from 1 to ${HIGHEST_RATE} packets a second`);
}

export class Transmitter extends Device<{ readonly packet: string | null; readonly doneAt: number }> {
  readonly line = Line.transmitter;

  override readonly registers: RegisterTable<"transmitter"> = {
    packet: { write: (value) => this.start(textOf(value)) },
    busy: { read: () => this.state.packet !== null },
  };

  constructor(
    wiring: Wiring,
    private readonly receiver: Receiver,
  ) {
    super(wiring, { packet: null, doneAt: NEVER });
  }

  override get nextEventAt(): number {
    return this.state.doneAt;
  }

  override act(now: number): void {
    this.receiver.receive(this.state.packet ?? "", now);
    this.update({ packet: null, doneAt: NEVER });
    this.wiring.raise(this.line, now);
  }

  private start(packet: string): void {
    if (this.state.packet !== null) throw new Error("the transmitter is still sending its last packet");
    if (packet.length > LONGEST_PACKET)
      throw new RangeError(`a packet holds at most ${LONGEST_PACKET} characters`);
    this.update({ packet, doneAt: this.wiring.ticks() + PREAMBLE_TICKS + packet.length * CHARACTER_TICKS });
    this.wiring.expect(this.state.doneAt);
  }
}
