// For each assumption that the reductions start from, a program whose answer depends on giving it up.
import { expect, test } from "vitest";
import { checkSource } from "../../support/machine.ts";
import { OUTPUTS } from "./comparisons.ts";

const PREAMBLE = `import { assert, Cond, exit, getPriority, Mutex, print, progress, Semaphore, spawn } from "sojourn";
const mutex = new Mutex(), cond = new Cond(), semaphore = new Semaphore(0);
let x = 0, y = 0;`;

/** A program, and its outputs without their line ends. */
const PRINTING = {
  "a kill between two stores": ["spawn(() => { x = 1; y = 1; }).kill(); print(x, y);", ["0 0", "1 0", "1 1"]],
  "a try just before an unlock": [
    "spawn(() => { mutex.lock(); mutex.unlock(); }); const got = mutex.tryLock(); print(got); if (got) mutex.unlock();",
    ["false", "true"],
  ],
  "a try just before a post": [
    "spawn(() => semaphore.post()); print(semaphore.tryWait());",
    ["false", "true"],
  ],
  "a waiter that lends its priority": [
    `const lending = new Mutex({ protocol: "inherit" });
    lending.lock();
    spawn(() => { lending.lock(); lending.unlock(); }, { priority: 40 });
    print(getPriority());
    lending.unlock();`,
    ["31", "40"],
  ],
  "a waiter that prevents destruction": [
    `spawn(() => { try { semaphore.wait(); } catch (error) { print(error.code); } });
    try { semaphore.destroy(); } catch (error) { print(error.code); semaphore.post(); }`,
    ["EBUSY", "EINVAL"],
  ],
  "a thread that has not quite ended": [
    "const other = spawn(() => {}); try { print(getPriority(other.id)); } catch (error) { print(error.code); }",
    ["31", "ESRCH"],
  ],
  "a wait that falls between two signals": [
    `const other = spawn(() => { mutex.lock(); x = 1; const woken = cond.timedWait(mutex, 1); mutex.unlock(); return woken; });
    mutex.lock(); const seen = x; mutex.unlock();
    cond.signal();
    print(seen, other.join());`,
    ["0 false", "0 true", "1 false", "1 true"],
  ],
  "a race that only another race leads to": [
    "const other = spawn(() => { if (x === 1) { y = 1; y = 2; } }); x = 1; print(y);",
    ["0", "1", "2"],
  ],
  "a race after a long computation": [
    "spawn(() => { for (let turn = 0; turn < 2500; turn++); x = 1; x = 2; }); print(x);",
    ["0", "1", "2"],
  ],
};

test.each(Object.entries(PRINTING))("%s", (_, [source, lines]) => {
  const report = checkSource(PREAMBLE + source, OUTPUTS);
  expect(report.verdict, report.message).toBe("ok");
  expect(report.outputs).toEqual(lines.map((line) => `${line}\n`));
});

test("a thread that can fail before another has done anything hides none of the outputs", () => {
  const source = `spawn(() => { mutex.lock(); x = 1; mutex.unlock(); });
    mutex.lock(); const seen = x; mutex.unlock();
    assert(seen === 1);
    print("done");`;
  expect(checkSource(PREAMBLE + source, OUTPUTS)).toMatchObject({
    verdict: "assertion",
    outputs: ["", "done\n"],
  });
});

/** A program, its verdict, and the options. */
const JUDGED = {
  "a failure that exit() can cut off": [
    "spawn(() => { mutex.lock(); mutex.unlock(); assert(false); }); exit();",
    "assertion",
  ],
  "a cycle of waits beside a thread that runs on": [
    `const inner = new Mutex();
    const take = (first, second) => { first.lock(); second.lock(); second.unlock(); first.unlock(); };
    spawn(() => take(mutex, inner));
    spawn(() => take(inner, mutex));
    for (;;) progress();`,
    "deadlock",
  ],
  "a waiter that the mutex's queue protects": [
    "for (const _ of [0, 1]) spawn(() => { for (;;) { mutex.lock(); progress(); mutex.unlock(); } });",
    "ok",
    { starvation: true },
  ],
  "a waiter that more urgent threads overtake": [
    `for (const priority of [30, 40]) spawn(() => { for (;;) { mutex.lock(); progress(); mutex.unlock(); } }, { priority });`,
    "starvation",
    { starvation: true },
  ],
  "a poller that keeps a less urgent thread from its mutex": [
    `spawn(() => { mutex.lock(); x = 1; mutex.unlock(); }, { priority: 30 });
    for (let seen = 0; seen === 0; ) { mutex.lock(); seen = x; mutex.unlock(); }`,
    "livelock",
  ],
  "a waiter that stays blocked while another thread works": [
    "spawn(() => semaphore.wait()); for (;;) progress();",
    "starvation",
    { starvation: true },
  ],
};

test.each(Object.entries(JUDGED))("%s", (_, [source, verdict, options]) => {
  for (const reductions of [true, false]) {
    const report = checkSource(PREAMBLE + source, { ...options, reductions });
    expect(report.verdict, `reductions: ${reductions}. ${report.message}`).toBe(verdict);
  }
});
