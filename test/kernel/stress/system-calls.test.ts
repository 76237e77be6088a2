// No program can make the kernel panic, whatever it passes to a system call.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../support/machine.ts";
import { prints, program, run } from "../programs.ts";

const TABLE = readFileSync(join(root, "kernel/syscalls.ts"), "utf8");
const CALLS = [...TABLE.matchAll(/^\s+(\w+): entry\(/gm)].map(([, name]) => name);

const VALUES = `
  const loop = { name: "loop" }; loop.priority = loop;
  const odd = [undefined, null, true, false, -1, -0, 0.5, NaN, Infinity, -Infinity, 2 ** 31, 2 ** 53, 1e308, 5n,
    Symbol("s"), "", "\\0", "\\ud800", "x".repeat(5000), "__proto__", "constructor", [], [1], new Array(5000), loop,
    { get name() { throw new Error("a getter ran"); } }, { priority: 99 }, { cpu: 64 }, { stdin: 99 }, { ceiling: 40 },
    Object.create(null), new Map(), new Uint8Array(4), new Error("e"), /x/, Math.max, class {}, (function* () {})()];
  const likely = [0, 1, 2, 3, 4, 5, 0.2, 31, true, false, {}, {}, [], "read", "write", "append", "/", "..", "/tmp",
    "/tmp/a", "/tmp/a/b", "/proc/threads", "/proc/locks", "/dev/null", "/host/quiet.ts", () => {}];
  const handles = [trap("mutexCreate", {}), trap("mutexCreate", { protocol: "inherit" }), trap("condCreate", {}),
    trap("semaphoreCreate", 1, {})];
  const pick = (list) => list[choose(list.length)];`;

// These would end the test itself. Their arguments are tried on their own below.
const FINAL = ["powerOff", "exit", "killProcess"];

const CALLER = program(`import { trap } from "sojourn:cpu"; ${VALUES}
  const names = ${JSON.stringify(CALLS.filter((name) => !FINAL.includes(name)))};
  const anyValue = () => pick(pick([odd, likely, likely, handles]));
  function callAtRandom() {
    for (let left = 150; left > 0; left--) trap(choose(30) ? pick(names) : pick(odd), anyValue(), anyValue(), anyValue());
  }
  for (let count = 0; count < 6; count++) spawn(callAtRandom);`);

test.each([1, 2, 8])("random calls never panic, and leave nothing behind, with --cores %i", (cores) => {
  const supervisor = `
    setPriority(63);
    for (let round = 0; round < 8; round++) {
      const quiet = open("/dev/null", "write");
      const child = spawnProcess("caller.ts", [], { stdin: quiet, stdout: quiet });
      sleep(40);
      killProcess(child);
      waitProcess(child);
      close(quiet);
    }
    // What the children started ends by itself.
    sleep(10);
    startWatchdog(1); stopWatchdog();
    print(...["threads", "processes", "locks"].map((name) => table("/proc/" + name).length), open("/dev/null"));`;
  // The children may change any thread's priority, so the policy is one that ignores it.
  const report = run(supervisor, { cores, sched: "rr", files: { "caller.ts": CALLER, "quiet.ts": "" } });
  expect(report.stderr).not.toMatch(/panic|Error/);
  expect(report).toMatchObject({ outcome: "exit", stdout: "1 1 0 3\n" });
  expect(report.syscalls).toBeGreaterThan(2000);
});

prints(
  "an unknown call is ENOSYS, even if every object has that name",
  `import { trap } from "sojourn:cpu";
  print(...["fork", "toString", "__proto__", 7, undefined].map((name) => trap(name).errorCode));`,
  "ENOSYS ENOSYS ENOSYS ENOSYS ENOSYS",
);

prints(
  "the calls that end things refuse odd arguments",
  `import { trap } from "sojourn:cpu"; ${VALUES}
  const refusals = ${JSON.stringify(FINAL)}.flatMap((name) =>
    odd.filter((value) => value !== 0).map((value) => trap(name, value).errorCode));
  print(...new Set(refusals));`,
  "EINVAL ESRCH",
);

prints(
  "a handle is good only for its own kind of object, and cannot be copied",
  `import { trap } from "sojourn:cpu";
  const mutex = trap("mutexCreate", {});
  print(trap("semaphorePost", mutex).errorCode, trap("mutexTryLock", { ...mutex }).errorCode, trap("mutexTryLock", mutex));`,
  "EINVAL EINVAL true",
);

test.each([
  ["sleep(1e308);", "priority"],
  ["new Semaphore(0).timedWait(Number.MAX_VALUE);", "priority"],
  ["startWatchdog(1e308); read(pipe()[0]);", "priority"],
  ["work(Infinity);", "fifo"],
])("a wait without end is no panic: %s under %s", (body, sched) => {
  expect(run(body, { sched, maxTime: 100 }).outcome).toMatch(/limit|deadlock|error/);
});
