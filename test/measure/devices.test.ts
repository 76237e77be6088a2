// The experiments and demos on interrupts, against what arithmetic says of them.
import { expect, test } from "vitest";
import { release } from "../released/release.ts";
import { folderWith, runProgram, runShell } from "../support/machine.ts";
import { figures } from "./measuring.ts";

test("the worst latency is the time with interrupts off, and the mean is its square over twice the period", () => {
  for (const row of figures("latency --samples 40", { cores: 1 })) {
    expect(row.worst_interrupt_us).toBeLessThan(row.off_us + 30);
    expect(row.worst_interrupt_us).toBeGreaterThan(row.off_us - 200);
    expect(Math.abs(row.mean_interrupt_us - row.off_us ** 2 / 8000)).toBeLessThan(40);
    expect(row.worst_wake_us).toBeGreaterThan(row.worst_interrupt_us);
  }
});

test("delivery collapses under interrupts, and holds level under polling", () => {
  const rows = figures("overload --ms 200 --fastest 1000 --driver 1250 --reader 1250", { cores: 2 });
  for (const { arriving, interrupts, polling } of rows) {
    // The handler takes its 1.25 ms of each packet first, and the reader gets what is left of the core.
    const left = Math.max(0, 1000 - 1.25 * arriving) / 1.25;
    expect(Math.abs(interrupts - Math.min(arriving, left)), `at ${arriving}`).toBeLessThan(35);
    // The work on as many as 16 packets that are still queued at the end is lost, which is a tenth of this trial.
    expect(Math.abs(polling - Math.min(arriving, 400)), `at ${arriving}`).toBeLessThan(40 + 20);
  }
  expect(rows.at(-1).interrupts).toBe(0);
});

test("interrupts leave the core free, and the elevator gains from a long queue", () => {
  const [polled, ...rows] = figures("disk --reads 96 --threads 16", { cores: 1 });
  const rate = (driver, threads) =>
    rows.find((row) => row.driver === driver && row.threads === threads).per_second;
  expect(polled.cpu_left_percent).toBeLessThan(1);
  for (const row of rows) expect(row.cpu_left_percent).toBeGreaterThan(95);
  // A random seek crosses a third of the 64 tracks, and then half a turn passes.
  expect(1000 / rate("first-come", 16)).toBeCloseTo(0.5 + (64 / 3) * 0.25 + 2 + 0.25, -0.3);
  expect(rate("elevator", 1) / rate("first-come", 1)).toBeCloseTo(1, 1);
  expect(rate("elevator", 16) / rate("first-come", 16)).toBeGreaterThan(1.6);
});

test.each([{ sched: "fifo" }, { clock: "ideal" }])("the disk's experiment ends with %j", (settings) => {
  expect(figures("disk --reads 4 --threads 2", { cores: 1, ...settings })).toHaveLength(5);
});

test.each([1, 4])("irq nesting tells what the lines' priorities made happen, with --cores %i", (cores) => {
  const [usual, changed] = runShell("irq nesting; interrupts radio --priority 9; irq nesting", {
    cores,
  }).stdout.split("LINE");
  expect(usual).toMatch(
    /radio's handler starts\n.*\| alarm's handler starts inside radio's\n.*radio's handler ends/s,
  );
  expect(usual).toMatch(/disk's handler starts, after a wait of 6/);
  expect(usual).toMatch(/^disk +~+▓\nradio +▓+▒+▓+\n> alarm +▓/m);
  expect(usual).toMatch(/^worker .*█▄?░{20,}▄?█/m);
  expect(changed).toMatch(/radio's handler ends\n.*alarm's handler starts, after a wait of 2/);
  expect(changed).not.toMatch(/inside|▒/);
});

test("irq inversion is cured by a thread, which has a row however old it is", () => {
  const { stdout } = runShell("irq inversion; irq inversion");
  const late = [...stdout.matchAll(/up to ([\d.]+) ms late/g)].map(([, ms]) => Number(ms));
  expect(late.map((ms) => (ms > 3 ? "late" : ms < 0.1 ? "prompt" : ms))).toEqual([
    "late",
    "prompt",
    "late",
    "prompt",
  ]);
  expect(stdout.match(/^radio +10 .*█░+█/gm)).toHaveLength(2);
});

test("top shows the share of a handler, and not of the thread below it", () => {
  const files = {
    "flood.ts": `import { control, open, work } from "sojourn";
      control(open("/dev/radio"), { rate: 100, workUs: 7500, packets: 1000 }); work(1000);`,
  };
  const [, , picture] = runShell("taskset 0 ./flood.ts & taskset 1 top -n 2 -d 0.4", { files }).stdout.split(
    /^up /m,
  );
  expect(picture).toMatch(/radio +7[4-6]% worst +0\.0\d+ ms/);
  expect(picture).toMatch(/flood\.ts .* 31 +2[4-6]\b/);
});

test("on the first release's kernel they say what is missing", () => {
  const kernel = folderWith(release.kernel);
  expect(runProgram("irq", { kernel, argv: ["nesting"] })).toMatchObject({
    status: 1,
    stderr: "irq: this kernel has no driver for the radio\n",
  });
  const { stdout, stderr } = runShell("interrupts; top; interrupts alarm -p 9; measure disk", { kernel });
  expect(stdout).toMatch(/2 alarm +4 +- +- +0 +- +-\n.*%CPU/s);
  expect(stderr).toMatch(/no system call "configureInterrupt".*no driver for the disk/s);
});
