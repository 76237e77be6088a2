// The drivers, with a device that may act between any two steps of the kernel.
import { describe, expect, test } from "vitest";
import { editedKernel, outputOf } from "../kernel/programs.ts";
import { check } from "./checking.ts";

/** The larger searches: DRIVER_PROOFS=1 npx vitest run check/drivers */
const IS_LONG = process.env.DRIVER_PROOFS !== undefined;
/** Handlers run on core 0. */
const PIN = "setAffinity(coreCount() - 1);";
const DISK = `${PIN} const disk = open("/dev/disk"); write(disk, "a"); control(disk, { block: 0 }); assert(read(disk) === "a");`;
const WRITE = `${PIN} write(open("/dev/disk"), "a");`;
const POLLER_AND_SLEEPER = `const [one, two] = [open("/dev/disk"), open("/dev/disk")]; control(two, { block: 1, polling: true });
  const sleeper = spawn(() => write(one, "a"), { priority: 40 }); write(two, "b"); sleeper.join();`;
const radio = (polling, packets = 2) =>
  `${PIN} const radio = open("/dev/radio"); control(radio, { polling: ${polling}, packets: ${packets} });
  for (let packet = 1; packet <= ${packets}; packet++) assert(+read(radio) === packet);`;

const inKernel = (body, cores, kernel) =>
  check(body, { inKernel: true, sched: "fixed", cores, kernel, maxStates: 1_000_000 });

describe("the shipped drivers pass", () => {
  test.each([
    ["the disk", 1, DISK],
    ["the disk", 2, IS_LONG ? DISK : WRITE],
    ["the disk, with a poller and a sleeper", 1, POLLER_AND_SLEEPER],
    ["the radio", 2, radio(false, IS_LONG ? 2 : 1)],
    ["the radio's thread", 1, radio(true, 3)],
    ...(IS_LONG ? [["the radio's thread", 2, radio(true, 1)]] : []),
  ])("%s, with --cores %i", (_, cores, body) => {
    const { verdict, text } = inKernel(body, cores);
    expect(verdict, text).toBe("ok");
  });

  test.each([DISK, POLLER_AND_SLEEPER, radio(false), radio(true)])("outside the kernel too: %#", (body) => {
    const { verdict, text } = check(body);
    expect(verdict, text).toBe("ok");
  });
});

test("a driver that loses a wake-up is caught, though a run does not show it", () => {
  const kernel = editedKernel({
    "drivers/disk.ts": (text) =>
      text.replace("if (finished !== null) withKernelLock", "if (finished?.waiter.first()) withKernelLock"),
  });
  expect(outputOf(WRITE, { kernel, cores: 2 })).toBe("");
  expect(inKernel(WRITE, 1, kernel).verdict).toBe("ok");
  expect(inKernel(WRITE, 2, kernel).verdict).toBe("deadlock");
});

test("a driver that takes its lock with interrupts on is caught, though a run does not show it", () => {
  const kernel = editedKernel({
    "drivers/radio.ts": (text) =>
      text
        .replace("{ busy,", "{ enableInterrupts, busy,")
        .replace("work(settings.lockedUs);", "enableInterrupts(); work(settings.lockedUs);"),
  });
  const body = radio(false).replace(
    "control(",
    "spawn(() => new Semaphore(0).timedWait(50), { priority: 40 }); control(",
  );
  expect(outputOf(body, { kernel, cores: 1 })).toBe("");
  expect(inKernel(body, 1).verdict).toBe("ok");
  const { verdict, message } = inKernel(body, 1, kernel);
  expect(verdict).toBe("panic");
  expect(message).toMatch(/while the radio lock is held/);
});
