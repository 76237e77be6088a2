import { describe, expect, test } from "vitest";
import { outputOf, prints, program, run } from "../kernel/programs.ts";
import { folderWith, jobFor, system } from "../support/machine.ts";

// Its output depends on the interleaving, the timers and the clock, but it draws no random numbers.
const RACY = `let counter = 0;
  const mutex = new Mutex({ protocol: "inherit" });
  for (let index = 0; index < 5; index++) spawn(() => {
    for (let round = 0; round < 4; round++) {
      for (let count = 0; count < 300; count++) counter++;
      if (mutex.timedLock(0.4)) { work(0.3); mutex.unlock(); }
      sleep(index / 2);
      print(index, getcpu(), counter, now());
    }
  });`;

/** All that can be seen of a run that the host drives by calling `advance` over and over. */
function observe(cores, advance) {
  const directory = folderWith({ "main.ts": program(RACY) });
  const job = jobFor({ cores, quantum: 0.2, program: "main.ts", directory });
  const seen = [];
  const machine = system.bootFor(job)({
    interactive: false,
    colour: false,
    verbose: false,
    arrivals: () => [],
    nextInput: () => null,
    output: (_, text) => seen.push(text),
  });
  machine.trace.listeners.add((event) => seen.push(JSON.stringify(event)));
  for (let turn = 1; machine.ending === undefined && turn < 1e6; turn++) advance(machine, turn);
  expect(machine.ending).toEqual({ outcome: "exit", status: 0 });
  return { seen, time: machine.time, ...machine.counts };
}

describe.each([1, 4])("with --cores %i", (cores) => {
  const runWith = (seed) => run(RACY, { cores, seed, quantum: 0.05 });

  test("a seed repeats its run, and another seed does not", () => {
    const reports = [1, 2, 3, 2 ** 32 + 1].map(runWith);
    expect(runWith(1)).toEqual(reports[0]);
    expect(new Set(reports.map(({ stdout }) => stdout)).size).toBe(reports.length);
  });

  test("where the host slices a run does not change it", () => {
    const whole = observe(cores, (machine) => machine.advance(Infinity));
    expect(observe(cores, (machine) => machine.advance(Infinity, 1))).toEqual(whole);
    expect(observe(cores, (machine, turn) => machine.advance(turn * 37))).toEqual(whole);
    expect(observe(cores, (machine, turn) => machine.advance(turn * 5000, 777))).toEqual(whole);
  });

  test("machines that take turns do not disturb each other", () => {
    const whole = observe(cores, (machine) => machine.advance(Infinity));
    const interrupted = observe(cores, (machine, turn) => {
      machine.advance(Infinity, 3000);
      if (turn < 4) run("spawn(() => work(1)); Math.random();");
    });
    expect(interrupted).toEqual(whole);
  });
});

test("choose and Math.random follow the seed, and choose gives every number below its bound", () => {
  const body = "print(Math.random(), Array.from({ length: 60 }, () => choose(3)).join(''));";
  const [first, again, other] = [5, 5, 6].map((seed) => outputOf(body, { seed }).split(" "));
  expect(again).toEqual(first);
  expect(other[0]).not.toBe(first[0]);
  expect(other[1]).not.toBe(first[1]);
  expect([...new Set(first[1])].sort()).toEqual(["0", "1", "2"]);
});

prints(
  "the host's clocks are virtual",
  `const [date, precise] = [Date.now(), performance.now()];
  sleep(60000);
  print(Math.round((Date.now() - date) / 10), Math.round(performance.now() - precise));`,
  "6000 60000",
);

test("the time limit stops a loop and a sleep alike", () => {
  for (const body of ["for (;;);", "sleep(1e6);", "for (;;) work(7);"]) {
    const { outcome, status, timeMs } = run(body, { maxTime: 50 });
    expect({ outcome, status, time: Math.floor(timeMs / 5) * 5 }).toEqual({
      outcome: "limit",
      status: 4,
      time: 50,
    });
  }
});
