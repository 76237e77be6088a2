import { expect, test } from "vitest";
import { prints, program, run } from "../kernel/programs.ts";

/** Runs `body` from line 2 of a child process, sees that only the child ends, and returns its report. */
function crashOf(body) {
  const parent = `const { reason, status } = waitProcess(spawnProcess("child.ts")); print(reason, status);`;
  const { status, stdout, stderr } = run(parent, { files: { "child.ts": program(`\n${body}`) } });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "error 1\n" });
  expect(stderr).not.toMatch(/kernel\/|userland\/|tools\/|node:/);
  return stderr;
}

test.each([
  [
    "an error in a callback",
    `function inner() { throw new RangeError("too far"); }\n[1].map(() =>\ninner());`,
    /RangeError: too far\n.*inner.*child\.ts:2.*\n.*child\.ts:4.*\n.*child\.ts:3/,
  ],
  ["a thrown value that is no error", "throw 42;", /42.*child\.ts:2/s],
  ["a failed assert", `assert(false, "unsorted");`, /unsorted\n.*child\.ts:2/],
  ["a failed system call", "new Mutex().unlock();", /EPERM.*\n.*child\.ts:2/],
  [
    "a crash in a thread",
    `spawn(() => null.field, { name: "probe" }); for (;;);`,
    /TypeError.*child\.ts:2.*probe/s,
  ],
  ["endless recursion", "function down() { down(); } down();", /stack.*\n.*down.*child\.ts:2/i],
  [
    "endless recursion through system calls",
    "function down() { gettid(); down(); } down();",
    /stack.*child\.ts:2/is,
  ],
  ["one huge allocation", "new Float64Array(2 ** 30);", /memory.*\n.*child\.ts:2/],
  [
    "many small objects",
    "let list = null; for (;;) list = new Array(60).fill(list);",
    /memory.*\n.*child\.ts:2/,
  ],
  [
    "many strings",
    `const kept = []; for (;;) kept.push("x".repeat(1e6) + kept.length);`,
    /memory.*\n.*child\.ts:2/,
  ],
  ["a doubling string", `for (let text = "x"; ; ) text += text;`, /(memory|string length).*\n.*child\.ts:2/],
  [
    "memory that is spread over threads",
    "for (;;) spawn(() => { const block = new Uint8Array(2 ** 25); park(); return block; }), sleep(1);",
    /memory.*child\.ts:2/s,
  ],
])("%s ends that process only, with its own lines", (_, body, report) => {
  const stderr = crashOf(body);
  expect(stderr).toMatch(report);
  expect(stderr.split("\n").length).toBeLessThan(40);
});

test("a crash of the first process is the outcome `error`", () => {
  const report = run(`print("before");\nthrow new Error("late");`);
  expect(report).toMatchObject({ outcome: "error", status: 1, stdout: "before\n" });
  expect(report.stderr).toMatch(/^.*Error: late\n.*main\.ts:2/);
});

prints(
  "garbage does not count against the memory limit",
  "let total = 0; for (let count = 0; count < 40; count++) total += new Uint8Array(2 ** 25).length; print(total / 2 ** 20);",
  "1280",
  { cores: [1] },
);

prints(
  "a thread can block deep in its stack",
  "const down = (depth) => (depth === 0 ? (sleep(1), 0) : down(depth - 1) + 1); print(down(10000));",
  "10000",
);
