// The `measure` command: its help, its refusals, and what it draws.
import { expect, test } from "vitest";
import { figures, measure } from "./measuring.ts";

const SMALL = {
  locks: "--ms 1 --long-ms 1 --long-hold 100 --threads 3",
  "two-phase": "--rounds 2 --longest 64",
  counters: "--ms 1",
  threshold: "--ms 1 --largest 8",
  inserts: "--inserts 100 --buckets 7",
  lists: "--nodes 8 --lookups 2",
  barriers: "--rounds 2",
};

test("with no name it lists the experiments, and each has help of its own", () => {
  const { status, stdout } = measure("");
  expect(status).toBe(0);
  for (const name of Object.keys(SMALL)) expect(stdout).toContain(`\n  ${name} `);
  expect(measure("lists --help").stdout).toMatch(
    /^Usage: measure lists .*--nodes N +the list's length \(512\)/s,
  );
});

test.each([
  ["lokcs --ms 3", 'there is no experiment "lokcs". There are: locks, two-phase,'],
  ["counters --ms 0", 'measure counters: --ms must be a whole number from 1 to 100000, not "0"'],
  ["counters --lock peterson", 'there is no lock "peterson". There are: tas, ttas,'],
  ["barriers --lock tas", "there is no option --lock"],
  ["locks --hold 5000", "a trial of 20 ms is too short for a hold of 5,000 µs"],
  ["inserts --lock ticket --threads 5", "a ticket lock needs a core for each of the 5 threads"],
  ["two-phase", "it needs 2 cores or more", { cores: 1 }],
])("measure %s is refused", (command, message, settings) => {
  expect(measure(command, settings)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test.each(Object.entries(SMALL))(
  "%s fits 80 columns on the fewest cores, with progress apart",
  (name, sizes) => {
    const { status, stdout, stderr } = measure(`${name} ${sizes}`, { cores: name === "two-phase" ? 2 : 1 });
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(new RegExp(`^measure ${name}: \\.+ done\n$`));
    expect(stdout).toMatch(/[█┤]/);
    expect(stdout).not.toMatch(/NaN|Infinity|undefined|…/);
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
    expect(stdout.includes("This machine has 1 core.")).toBe(name !== "two-phase");
  },
);

test.each(["rr", "fifo"])("threads that spin without end are stopped under %s too", (sched) => {
  expect(figures(`locks ${SMALL.locks}`, { sched, cores: 1, quantum: 1 }).at(-1)).toMatchObject({
    lock: "mutex",
    threads: 3,
  });
});

test("the conclusion follows the figures", () => {
  expect(measure("inserts --inserts 500").stdout).toMatch(/hash table is [\d.]+ times as fast as the list/);
  expect(measure("inserts --inserts 500 --threads 1").stdout).toMatch(
    /hash table is [\d.]+ times as slow as/,
  );
});

test("with a threshold of 5, each local count that reaches it moves to the global one", () => {
  const { stdout } = measure(`threshold ${SMALL.threshold}`);
  const steps = stdout.split("4 local counts:\n\n")[1].split("\n\n")[0].split("\n").slice(1);
  let moves = 0;
  for (const step of steps) {
    moves += step.split("5 → 0").length - 1;
    const [, a, b, c, d, global, exact] = step.replaceAll("5 → 0", "0").trim().split(/ +/).map(Number);
    expect(Math.max(a, b, c, d)).toBeLessThan(5);
    expect([global, exact]).toEqual([5 * moves, 5 * moves + a + b + c + d]);
  }
  expect(moves).toBeGreaterThanOrEqual(2);
});

test("each mark stands at the height of its figure", () => {
  const command = "inserts --inserts 500";
  const lines = measure(command)
    .stdout.split("\n")
    .filter((line) => /[┤│]/.test(line))
    .reverse();
  const rowHeight = Number.parseFloat(lines.at(-1)) / (lines.length - 1);
  const heightsOf = (mark) =>
    lines
      .flatMap((line, row) => [...line.matchAll(mark)].map(({ index }) => [index, row * rowHeight]))
      .sort(([one], [other]) => one - other)
      .map(([, height]) => height);
  const [list, hash] = [heightsOf(/[L*]/g), heightsOf(/[H*]/g)];
  for (const [point, { list_ms, hash_ms }] of figures(command).entries()) {
    expect(Math.abs(list[point] - list_ms)).toBeLessThan(0.6 * rowHeight);
    expect(Math.abs(hash[point] - hash_ms)).toBeLessThan(0.6 * rowHeight);
  }
});
