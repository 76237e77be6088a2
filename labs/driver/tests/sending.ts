// The other station sends every packet back, so /dev/radio shows what was sent, and when.

import {
  between,
  expectEqual,
  expectError,
  expectToTake,
  expectWithin,
  joinAll,
  measure,
  rising,
  shuffled,
  times,
} from "sojourn:test";
import {
  now,
  open,
  read,
  setAffinity,
  sleep,
  spawn,
  spawnProcess,
  type Thread,
  waitProcess,
  work,
  write,
} from "sojourn";

const LONGEST = 256;

function openTransmitter(): number {
  return open("/dev/transmitter", "write");
}

function packetOf(length: number): string {
  return `${between(1000, 9999)}`.padEnd(length, ".");
}

function msToSend(packet: string): number {
  return 0.5 + 0.01 * packet.length;
}

/** Starts a writer for each packet, far enough apart that their order is clear, but all while the first is being sent. */
function queueUp(packets: readonly string[]): Thread<number>[] {
  const priorities = shuffled(rising(packets.length, 5, 30));
  return packets.map((packet, index) => {
    const send = (): number => {
      write(openTransmitter(), packet);
      return now();
    };
    const writer = spawn(send, { name: `writer ${index + 1}`, priority: priorities[index] });
    sleep(0.4);
    return writer;
  });
}

export function echo(): void {
  const [radio, transmitter] = [open("/dev/radio"), openTransmitter()];
  for (const length of [between(4, 50), LONGEST, between(100, 200)]) {
    const packet = packetOf(length);
    expectToTake(`a write of ${length} characters`, msToSend(packet), () => write(transmitter, packet));
    expectEqual("the packet that came back", read(radio), packet);
  }
}

export function idle(): void {
  const transmitter = openTransmitter();
  const packets = times(10, () => packetOf(between(200, LONGEST)));
  measure(() => {
    for (const packet of packets) expectToTake("a write", msToSend(packet), () => write(transmitter, packet));
  });
}

export function queue(): void {
  const radio = open("/dev/radio");
  const packets = times(5, () => packetOf(LONGEST));
  const start = now();
  const ends = joinAll(queueUp(packets));
  expectEqual(
    "the order of the packets",
    packets.map(() => read(radio)?.slice(0, 4)),
    packets.map((packet) => packet.slice(0, 4)),
  );
  for (const [index, end] of ends.entries()) {
    const due = (index + 1) * msToSend(packets[0]);
    expectWithin(`the milliseconds until write ${index + 1} returns`, end - start, due, due + 1.5);
  }
}

export function backToBack(): void {
  const radio = open("/dev/radio");
  const packets = times(4, () => packetOf(LONGEST));
  const writers = queueUp(packets);
  work(packets.length * msToSend(packets[0]));
  expectToTake("reading the packets, which should all have come back by now,", 0, () =>
    packets.map(() => read(radio)),
  );
  joinAll(writers);
}

export function killed(): void {
  const radio = open("/dev/radio");
  const packets = times(4, () => packetOf(LONGEST));
  const [first, second, third, last] = queueUp(packets);
  first.kill();
  third.kill();
  joinAll([second, last]);
  write(openTransmitter(), "end");
  const seen: (string | null)[] = [];
  while (seen.at(-1) !== "end") seen.push(read(radio));
  expectEqual(
    "the packets of the living writers that came back",
    [1, 3].filter((index) => seen.includes(packets[index])).length,
    2,
  );
}

export function tooLong(): void {
  const [radio, transmitter] = [open("/dev/radio"), openTransmitter()];
  expectError("a write of 257 characters", "EINVAL", () => write(transmitter, packetOf(LONGEST + 1)));
  write(transmitter, "next");
  expectEqual("the first packet to come back", read(radio), "next");
}

export function stall(): void {
  write(openTransmitter(), packetOf(between(4, LONGEST)));
  const sink = open("/dev/null", "write");
  const listener = spawnProcess("/bin/cat", ["/dev/radio"], { stdout: sink, stderr: sink });
  expectEqual(
    "how a process ends that waits for a packet when none can come",
    waitProcess(listener).reason,
    "deadlock",
  );
}

/** The handler runs on core 0, so it can run in the middle of a write on core 1. */
export function anyMoment(): void {
  const transmitter = openTransmitter();
  setAffinity(1);
  write(transmitter, "one");
}
