// What a timeline says of any program: semaphores used as locks, deadlines, blocking, and what it did not look at.
import { expect, test } from "vitest";
import { reportOn } from "../../base/timeline/report.ts";
import { classic, periodic, record } from "./record.ts";

const IDEAL = { sched: "fixed", clock: "ideal" };
const words = ({ timeline }) => reportOn(timeline, { width: 1000, colour: false }).join("\n");

const withSemaphore = (value = 1) =>
  classic()
    .replace('new Mutex({ name: "table",  })', `new Semaphore(${value}, { name: "table" })`)
    .replaceAll(".lock()", ".wait()")
    .replaceAll(".unlock()", ".post()");

test("a semaphore that is used as a lock has holders, and inversions", () => {
  const run = record(withSemaphore(), IDEAL);
  expect(run.report.inversions).toEqual([{ waiter: "high", holder: "low", lock: "table", ms: 30 }]);
  expect(words(run)).toMatch(/^low .*\n {2}holds table ≡/m);
  expect(words(run)).toContain("high: 8 ms direct, 30 ms unbounded");
});

test("a time-out ends a wait for a semaphore, and a chain may run through one", () => {
  const timed = withSemaphore().replace(
    "lock.wait(); work(5); lock.post();",
    "lock.timedWait(12); sleep(50);",
  );
  expect(record(timed, IDEAL).report.inversions).toMatchObject([{ ms: 10 }]);
  const chain = `const outer = new Mutex({ name: "outer", protocol: "inherit" });
    ${withSemaphore().replace("lock.wait(); work(5); lock.post();", "outer.lock(); outer.unlock();")}
    spawn(() => { sleep(1); outer.lock(); lock.wait(); lock.post(); outer.unlock(); }, { name: "link", priority: 15 });`;
  expect(record(chain, IDEAL).report.inversions).toContainEqual({
    waiter: "high",
    holder: "low",
    lock: "outer",
    ms: 30,
  });
});

test("a semaphore that another thread posts is a signal, and the report says that it was left out", () => {
  const run = record(`${withSemaphore()} sleep(100); lock.post();`, IDEAL);
  expect([run.report.inversions, run.timeline.inversions]).toEqual([[], []]);
  expect(words(run)).toContain(
    "0 waits for a mutex and 0 for a semaphore used as a lock.\n  Not looked at: 1 wait for other things",
  );
});

/** By priority `soon` is the least urgent, so only the deadlines make this an inversion. */
const byDeadline = (protocol) => `
  const lock = new Mutex({ name: "table", protocol: "${protocol}" });
  const job = (name, priority, release, deadline, body) =>
    spawn(() => { setDeadline(deadline); sleepUntil(release); body(); }, { name, priority });
  job("late", 30, 10, 200, () => { lock.lock(); work(10); lock.unlock(); });
  job("soon", 10, 12, 30, () => { lock.lock(); work(1); lock.unlock(); });
  job("between", 20, 14, 100, () => work(50));`;

test("under edf, urgency is by deadline", () => {
  const plain = record(byDeadline("none"), { ...IDEAL, sched: "edf" });
  expect(plain.report.inversions).toEqual([{ waiter: "soon", holder: "late", lock: "table", ms: 50 }]);
  expect(words(plain)).toContain("At 30 ms, soon missed its deadline, and finished 41 ms late.");
  const mended = words(record(byDeadline("inherit"), { ...IDEAL, sched: "edf" }));
  expect(mended).toMatch(
    /inherits +△.*No missed deadlines.*soon: 8 ms direct\n {2}between: 6 ms push-through.*by deadline: 1 wait/s,
  );
  expect(record(byDeadline("none"), IDEAL).report.inversions).toEqual([]);
});

test("it suggests one core only where a spare one hid an inversion", () => {
  const hint = "high waited for table while low and the more urgent medium both ran. Try --cores 1";
  expect(words(record(classic(), { cores: 4 }))).toContain(hint);
  expect(words(record(withSemaphore(), { cores: 4 }))).toContain(hint);
  expect(words(record(classic({ mutex: 'protocol: "inherit"' }), { cores: 4 }))).not.toContain("--cores");
  expect(words(record(classic({ mediumOptions: "...{ priority: 5 }" }), { cores: 4 }))).not.toContain(
    "--cores",
  );
});

test.each([
  ["before", "setDeadline(release + 5); sleepUntil(release);"],
  ["after", "sleepUntil(release); setDeadline(release + 5);"],
])("jobs are found when the deadline is set %s the sleep, on the real clock", (_, start) => {
  const { timeline } = record(periodic(start));
  const jobs = timeline.threads[0].jobs.map(({ release, deadline, end, missed }) => [
    ...[release, deadline, end].map(Math.round),
    missed,
  ]);
  expect(jobs).toEqual([
    [10, 15, 12, false],
    [20, 25, 27, true],
    [30, 35, 32, false],
  ]);
  expect(words({ timeline })).toMatch(/jobs +↑ +↓ +↑ +✗ +↑\n/);
});

test("a job that ends in a sleep, or is cut off, can still be late", () => {
  const jobsOf = (body, options = {}) => record(body, { ...IDEAL, ...options }).timeline.threads[0].jobs;
  expect(jobsOf("setDeadline(5); work(1); sleep(9); setDeadline(null);")).toMatchObject([
    { end: 10, missed: true },
  ]);
  expect(jobsOf("setDeadline(5); startWatchdog(8); new Semaphore(0).timedWait(20);")).toMatchObject([
    { end: null, missed: true },
  ]);
  expect(jobsOf("setDeadline(5); work(1); setDeadline(null); work(9);")).toMatchObject([
    { end: 1, missed: false },
  ]);
});
