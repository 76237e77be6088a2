// The disk and the radio, as programs see them.
import { describe, expect, test } from "vitest";
import { runShell } from "../support/machine.ts";
import { outputOf, prints, run } from "./programs.ts";

describe("the disk", () => {
  const DISK = `const disk = open("/dev/disk"); const at = (block, more) => { control(disk, { block, ...more }); return disk; };`;

  test("keeps what the shell writes", () => {
    const { stdout, stderr } = runShell(
      "echo one two > /dev/disk; cat /dev/disk; echo three >> /dev/disk; cat /dev/disk",
    );
    expect(stdout).toBe("one two\none two\n");
    expect(stderr).toMatch(/has no end to append to/);
  });

  prints(
    "spreads a long text over blocks, and ends a file at an empty one",
    `${DISK} const text = "é".repeat(511) + "😀" + "line\\n".repeat(200); write(at(700), text); at(700);
    let back = ""; for (let part; (part = read(disk, 100)) !== null; ) back += part;
    print(back === text, read(at(702)).length, read(at(699)), readLine(at(702, { polling: true })));`,
    "true 489 null ine",
  );

  prints(
    "refuses what lies beyond it",
    `${DISK} print(code(() => at(1024)), code(() => at(0.5)), code(() => control(disk, null)), code(() => control(1, {})));
    print(code(() => write(at(1023), "x".repeat(513))), read(at(1023)).length, read(disk));`,
    "EINVAL EINVAL EINVAL ENOTTY|ENOSPC 512 null",
  );

  // A turn is 4 ms, a block 0.25, and a seek 0.5 and another 0.25 for each track of 16 blocks.
  for (const polling of [false, true])
    prints(
      `takes the time to seek, and then for the block to come round, with polling ${polling}`,
      `${DISK} read(at(0, { polling: ${polling} })); const times = [1, 1, 0, 16 + 4, 16 * 63].map((block) => { const start = now(); read(at(block)); return now() - start; });
    print(times.join(" "));`,
      "0.25 4 3.75 1 19",
      { cores: [1], clock: "ideal" },
    );

  // The queue of Silberschatz's example, with the arm at 53. His C-LOOK serves it in the second order.
  test.each([
    [false, "98 183 37 122 14 124 65 67"],
    [true, "65 67 98 122 124 183 14 37"],
  ])("with the elevator %s, serves requests in the order %s", (elevator, order) => {
    const body = `const served = [];
      const ask = (block) => { const disk = open("/dev/disk"); control(disk, { block, elevator: ${elevator} }); read(disk); served.push(block); };
      for (const thread of [53, 98, 183, 37, 122, 14, 124, 65, 67].map((block) => spawn(() => ask(block), { priority: 40 }))) thread.join();
      print(served.slice(1).join(" "));`;
    expect(outputOf(body, { cores: 1, clock: "ideal" })).toBe(order);
  });

  prints(
    "goes on when a waiter is killed, and serves a poller and a sleeper together",
    `${DISK} const writer = (block) => spawn(() => { const own = open("/dev/disk"); control(own, { block }); write(own, "b" + block); });
    const [first, second] = [writer(500), writer(900)]; sleep(1); first.kill();
    print(read(at(500, { polling: true }))); second.join(); print(read(at(900, { polling: false })));`,
    "b500|b900",
  );

  test("takes the last words of a process, which cannot wait", () => {
    const files = { "stuck.ts": 'import { park } from "sojourn"; park();' };
    const body = `const child = spawnProcess("stuck.ts", [], { stderr: open("/dev/disk", "write") });
      print(waitProcess(child).reason, readFile("/dev/disk").split(":")[0]);`;
    expect(outputOf(body, { files })).toBe("deadlock Deadlock");
  });
});

describe("the radio", () => {
  const RADIO = `let radio = open("/dev/radio"); const take = (count) => Array.from({ length: count }, () => +read(radio));`;

  for (const polling of [false, true]) {
    prints(
      `delivers packets at its rate, with polling ${polling}`,
      `${RADIO} control(radio, { polling: ${polling}, rate: 250, packets: 3 }); const start = now();
      print(take(3).join(), Math.round(now() - start));`,
      "1,2,3 12",
    );
  }

  prints(
    "overruns its buffer of 8, and the driver its queue of 16",
    `${RADIO} const flood = () => { control(radio, { packets: 30 }); sleep(40); }, next = () => control(radio, { packets: 1 });
    configureInterrupt(7, { masked: true }); flood(); configureInterrupt(7, { masked: false }); next(); print(take(9).slice(-2).join());
    flood(); const last = take(16).at(-1); next(); print(last, take(1)[0]);`,
    "8,1|16 1",
  );

  prints(
    "goes back to its handler when polling ends with the queue full",
    `${RADIO} control(radio, { polling: true, packets: 20 }); sleep(30); control(radio, { polling: false });
    print(take(20).at(-1)); control(radio, { packets: 1 }); print(take(1)[0]);`,
    "20|1",
  );

  prints(
    "forgets its packets and settings at the last close",
    `${RADIO} control(radio, { rate: 5000, workUs: 50, packets: 1e9 }); close(open("/dev/radio")); sleep(2); print(take(2).join());
    close(radio); sleep(1); radio = open("/dev/radio"); control(radio, { packets: 1 }); const start = now();
    print(take(1)[0], Math.round(now() - start));`,
    "1,2|1 1",
  );

  prints(
    "gives a packet to a second reader if the first is killed as it wakes",
    `${RADIO} const [first, second] = [20, 10].map((priority) => spawn(() => take(1)[0], { priority })); sleep(1);
    control(radio, { packets: 1 }); work(2); first.kill(); print(second.join());`,
    "1",
    { cores: [1] },
  );

  prints(
    "refuses bad settings whole",
    `${RADIO} print([{ rate: 0 }, { packets: -1 }, { packets: 1, workUs: 1e9 }, { priority: 64 }, { polling: "yes" }]
      .map((settings) => code(() => control(radio, settings))).join(), code(() => write(radio, "x")));`,
    "EINVAL,EINVAL,EINVAL,EINVAL,EINVAL EBADF",
  );

  test("is a deadlock to wait for once no packet can come", () => {
    const { outcome, stdout, stderr } = run(
      `${RADIO} control(radio, { polling: true, packets: 2 }); for (;;) print(take(1)[0]);`,
    );
    expect({ outcome, stdout }).toEqual({ outcome: "deadlock", stdout: "1\n2\n" });
    expect(stderr).toMatch(/main waits for device "radio"/);
  });
});
