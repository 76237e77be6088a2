// Pathfinder, flown on the real kernel.
import { expect, test } from "vitest";
import { runProgram, runSource } from "../support/machine.ts";

const CORES = [1, 2, 3, 4, 8, 64];
/** PATHFINDER_SEEDS=600 makes a longer search for a seed that behaves differently. */
const SEEDS = Number(process.env.PATHFINDER_SEEDS ?? CORES.length);

const fly = (words, options = {}) =>
  runProgram("pathfinder", { argv: words.split(" ").filter(Boolean), ...options });
const blocking = ({ stdout }) => Number(/^worst blocking: ([\d.]+) ms/m.exec(stdout)[1]);
const machines = Array.from({ length: SEEDS }, (_, index) => ({
  seed: index + 1,
  cores: CORES[index % CORES.length],
}));

test.each(machines)("only a plain mutex resets, with seed $seed on $cores cores", (machine) => {
  const none = fly("--protocol none", machine);
  expect(none.status).toBe(1);
  expect(none.stdout).toMatch(/\(cycle 10\)\nmissed deadlines: 1\nresets: 1\n$/);
  expect(none.inversions).toEqual([
    { waiter: "bc_dist", holder: "asi_met", lock: "bus", ms: expect.any(Number) },
  ]);
  expect(Math.abs(blocking(none) - none.inversions[0].ms)).toBeLessThan(1.5);

  for (const protocol of ["inherit", "ceiling"]) {
    const cured = fly(`--protocol ${protocol}`, machine);
    expect(cured).toMatchObject({ status: 0, inversions: [] });
    expect(cured.stdout).toMatch(/missed deadlines: 0\nresets: 0\n$/);
    // Either protocol bounds the blocking by one critical section of asi_met.
    expect(blocking(cured)).toBeGreaterThan(1);
    expect(blocking(cured)).toBeLessThan(20);
  }
});

test("the log tells the failure in order, and the mission goes on after it", () => {
  const steps = [
    "cycles 1 to 9",
    "locks the bus",
    "sending to Earth",
    "is preempted",
    "blocks on",
    "missed its",
  ];
  const pattern = [...steps, "RESET", "again", "cycles 12 to 14"].join("[^]*");
  expect(fly("--protocol none").stdout).toMatch(new RegExp(pattern));
});

test("the story fits a page, with both timelines over one window", () => {
  const { status, stdout, timeMs } = fly("");
  const lines = stdout.split("\n");
  expect(status).toBe(0);
  expect(lines.length).toBeLessThan(54);
  expect(Math.max(...lines.map((line) => line.length))).toBe(80);
  expect(timeMs).toBeLessThan(4000);
  const axes = lines.filter((line) => /^ +ms /.test(line));
  expect(axes).toEqual([axes[0], axes[0]]);
  expect(stdout).toMatch(/!!!![\s\S]*resets: 1[\s\S]*raised to 55 +▲+[\s\S]*resets: 0/);
});

test("both missions of the story get the same jitter, and another seed gets another", () => {
  const wakings = (seed) => {
    const times = [];
    const onEvent = ({ kind, text, time }) => {
      if (kind === "mark" && /^cycle 1:|Earth/.test(text)) times.push({ text, time });
    };
    fly("--cycles 3", { seed, onEvent });
    return [times[1].time - times[0].time, times[3].time - times[2].time];
  };
  const [first, second] = wakings(1);
  expect(second).toBeCloseTo(first, 1);
  expect(wakings(2)[0]).not.toBeCloseTo(first, 1);
});

test("below some load the inversion is still there, but the deadline is met", () => {
  const runs = [10, 24, 30, 50].map((load) => fly(`--protocol none --comms ${load}`));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 1, 1]);
  expect(runs.map(({ inversions }) => inversions.length)).toEqual([1, 1, 1, 1]);
  expect(fly("--protocol none --camera 5").status).toBe(0);
  expect(fly("--protocol none --asi-met 2")).toMatchObject({ status: 0, inversions: [] });
});

test("inheritance is no cure for overload", () => {
  const { status, stdout } = fly("--protocol inherit --bc-dist 110");
  expect(status).toBe(1);
  expect(stdout).toContain("No inversion caused the reset");
  expect(fly("--protocol inherit --bc-sched 200").status).toBe(1);
});

test("the last cycle counts, and a long mission fails again", () => {
  expect(fly("--protocol none --cycles 9").status).toBe(0);
  expect(fly("--protocol none --cycles 10").status).toBe(1);
  expect(fly("--protocol none --cycles 400").stdout).toMatch(/^resets: ([2-9]|\d\d)$/m);
  expect(fly("--protocol inherit --cycles 400").status).toBe(0);
});

test("--live without a terminal takes its time, and draws each timeline once", () => {
  const { status, stdout, timeMs } = fly("--live");
  expect(status).toBe(0);
  expect(timeMs).toBeGreaterThan(20_000);
  expect(stdout).not.toContain("\x1b");
  expect(stdout.match(/^thread +pri/gm)).toHaveLength(2);
  expect(stdout).toMatch(/cycle 3: .*[\s\S]*RESET[\s\S]*is raised to priority 55/);
});

test.each([
  ["--protocol fast", "none, inherit or ceiling"],
  ["--comms -1", "--comms must be a number from 0"],
  ["--asi-met lots", "--asi-met must be a number"],
  ["--cycles 0", "--cycles must be a whole number"],
  ["--warp", "no option --warp"],
])("it refuses %s", (words, message) => {
  expect(fly(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("it says who has the watchdog", () => {
  const { status, stderr } = runSource(`
    import { exit, spawnProcess, startWatchdog, waitProcess } from "sojourn";
    startWatchdog(10_000);
    exit(waitProcess(spawnProcess("/bin/pathfinder")).status);`);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^pathfinder: .*main.ts is using the watchdog/);
});
