// Every test asks for polling. The kernel thread then has priority 40, and main has 31.

import { between, expectEqual, expectThat, expectWithin, measure, times } from "sojourn:test";
import { control, now, open, type RadioSettings, read, setPriority, sleep, sleepUntil, work } from "sojourn";

const QUEUE_LENGTH = 16;
const BUFFER_LENGTH = 8;

function listen(settings: RadioSettings): number {
  const radio = open("/dev/radio");
  control(radio, { polling: true, ...settings });
  return radio;
}

/** How many packets a reader gets through in `ms`, while they come at `rate`. */
function consume(radio: number, rate: number, ms: number, readerMs: number): number {
  const end = now() + ms;
  // They go on for longer, so that the last read is sure to return.
  control(radio, { rate, packets: Math.ceil((1.5 * rate * ms) / 1000) });
  let count = 0;
  for (let last = 0; ; count++) {
    const packet = Number(read(radio));
    expectThat("packets are read in order", packet > last, `${packet} came after ${last}`);
    last = packet;
    work(readerMs);
    if (now() > end) return count;
  }
}

export function urgent(): void {
  setPriority(between(41, 63));
  const radio = listen({ workUs: between(3000, 5000), packets: 4 });
  const start = now();
  for (const due of times(8, (index) => start + 2 * (index + 1))) {
    sleepUntil(due);
    expectWithin("the milliseconds by which the urgent thread is late", now() - due, -0.001, 0.3);
  }
  expectEqual(
    "the packets",
    times(4, () => Number(read(radio))),
    [1, 2, 3, 4],
  );
}

export function level(): void {
  const [driverUs, readerUs] = [between(150, 250), between(150, 250)];
  const radio = listen({ workUs: driverUs });
  const count = consume(radio, between(8000, 20_000), 100, readerUs / 1000);
  const ideal = 100_000 / (driverUs + readerUs);
  expectWithin("the packets delivered in 100 ms", count, 0.7 * ideal, ideal);
}

export function calm(): void {
  const radio = listen({ workUs: 200 });
  measure(() => {
    const count = consume(radio, between(8000, 20_000), 40, 0.2);
    expectWithin("the packets delivered in 40 ms", count, 1, Infinity);
  });
}

export function light(): void {
  const period = between(8, 12);
  const radio = listen({ rate: Math.round(1000 / period) });
  measure(() => {
    control(radio, { packets: 5 });
    const start = now();
    for (let packet = 1; packet <= 5; packet++) {
      expectEqual("the next packet", Number(read(radio)), packet);
      const due = (1000 * packet) / Math.round(1000 / period);
      expectWithin(`the milliseconds by which packet ${packet} is late`, now() - start - due, -0.2, 0.5);
    }
    sleep(50);
  });
}

/** A driver that takes packets for which it has no room drops them, and so empties the radio's buffer. */
export function resumes(): void {
  const kept = QUEUE_LENGTH + BUFFER_LENGTH;
  const radio = listen({ workUs: 100, rate: 2000, packets: between(kept + 5, 60) });
  sleep(40);
  control(radio, { rate: 20, packets: 1 });
  for (let packet = 1; packet <= kept; packet++)
    expectEqual(
      "the next of the packets that the queue and the radio's buffer hold",
      Number(read(radio)),
      packet,
    );
  expectEqual("a packet that comes later", Number(read(radio)), 1);
}

export function lastPacket(): void {
  const radio = listen({ packets: 2 });
  expectEqual("the first packet", read(radio), "1\n");
  expectEqual("the second packet", read(radio), "2\n");
}
