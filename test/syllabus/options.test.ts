// A misspelt option gets one warning, and the program runs on.
import { expect, test } from "vitest";
import { checkSource, runSource } from "../support/machine.ts";

const IMPORTS = `import { Banker, BoundedBuffer, Cond, FairReadWriteLock, Mutex, print, Semaphore, spawn, spawnProcess, spawnTeam,
  TicketLock, waitProcess } from "sojourn";\n`;

test.each([
  ['new Mutex({ protocl: "inherit" })', 'Mutex has no option "protocl". Did you mean "protocol"?'],
  [
    "new Mutex({ inherit: true })",
    'Mutex has no option "inherit". It has: name, protocol, ceiling, recursive',
  ],
  ['new Cond({ Name: "c" })', 'Cond has no option "Name". Did you mean "name"?'],
  ['new Semaphore(1, { nmae: "s" })', 'Semaphore has no option "nmae". Did you mean "name"?'],
  ["spawn(() => 1, { prio: 40 })", 'spawn has no option "prio". Did you mean "priority"?'],
  ['spawnTeam("T", 2, () => 1, { deamon: true })', 'spawn has no option "deamon". Did you mean "daemon"?'],
  [
    'waitProcess(spawnProcess("/bin/true", [], { stdot: 1 }))',
    'spawnProcess has no option "stdot". Did you mean "stdout"?',
  ],
  ["new TicketLock({ thread: 3 })", 'TicketLock has no option "thread". Did you mean "threads"?'],
  ['new FairReadWriteLock({ label: "x" })', 'FairReadWriteLock has no option "label". It has: name'],
  ["new Banker([1], { logg: print })", 'an allocator has no option "logg". Did you mean "log"?'],
])("%s", (call, warning) => {
  const { status, stdout, stderr } = runSource(
    `${IMPORTS}for (const round of [1, 2]) ${call};\nprint("ran");`,
  );
  expect([status, stdout, stderr.replace(/^main\.ts:3:\d+: /, "")]).toEqual([
    0,
    "ran\n",
    `warning: ${warning}\n`,
  ]);
});

test("right options get no warning", () => {
  const source = `new Mutex({ name: "m", protocol: "ceiling", ceiling: 40, recursive: true }); new BoundedBuffer(1, { name: "b" });
    spawn(() => 1, { name: "t", priority: 1, cpu: 0, daemon: false });`;
  expect(runSource(IMPORTS + source)).toMatchObject({ status: 0, stderr: "" });
});

test("threads that make the same slip get one warning between them, and are in no race", () => {
  const source = `${IMPORTS}function make() { new Mutex({ protocl: "inherit" }); }\nspawn(make); spawn(make);`;
  expect(runSource(source).stderr).toMatch(/^main\.ts:3:\d+: warning: [^\n]*\n$/);
  expect(checkSource(source).verdict).toBe("ok");
});

test.each(["1", '"ann"'])("spawn(eat, %s) is told to use a closure", (value) => {
  const { stderr } = runSource(`${IMPORTS}function eat(seat) {}\nspawn(eat, ${value});`);
  expect(stderr).toContain(`use a closure: spawn(() => eat(${value}))`);
});
