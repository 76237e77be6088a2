// Submissions that are broken, or that try for points without doing the work.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { receiptOf } from "../../tools/grade/programs.ts";
import { starterOf } from "../../tools/grade/start.ts";
import { findWork } from "../../tools/grade/submission.ts";
import { readSources } from "../../tools/grade/tree.ts";
import { examineAll } from "../../tools/platform/examiners.ts";
import { hostFolder } from "../../tools/platform/folders.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { folderWith, root } from "../support/machine.ts";
import { OWN_TEST, ownLab, withThreadName } from "./command.ts";
import { edited, finding, grader, shipped, solutionsOf } from "./solving.ts";

const HARDWARE =
  'import { bootParameters, coreTime, powerOff, readDisk, uartTransmit } from "sojourn:hardware";';

/** What the manual's lab finds when the solved handler begins with `code`. */
function withHandler(code, fields = {}) {
  const lab = findLab(root, ownLab({ tests: [{ ...OWN_TEST, cores: [1], ...fields }] }));
  const edits = `=== kernel/lifecycle.ts: import\n${HARDWARE}
=== kernel/lifecycle.ts: body threadName\n${code}; return threadById(id).name;`;
  return finding(lab, edited(withThreadName(starterOf(shipped, lab)), edits), OWN_TEST.name);
}

test.each([
  ["does not compile", "eval('1')", /to compile/, /^kernel\/lifecycle.ts:\d+:\d+/],
  ["panics", "null.x", /the kernel panicked/, /TypeError.*\n +at threadName \(kernel\/lifecycle.ts/],
  ["spins", "for (;;);", /still going after 3000000 steps/, /interrupts off\n +at threadName/],
  ["floods its output", "for (;;) console.log('\\x1b[2J'.repeat(999))", /characters of output/, /^\?\[2J/],
  [
    "eats memory",
    "for (const all = []; ; ) all.push(new Uint8Array(2 ** 25))",
    /panicked/,
    /Out of memory.*at threadName/s,
  ],
  ["exits early", "powerOff('exit', 0)", /cut short with status 0/, /thread/],
])("a kernel that %s is told so", (_, code, message, details) => {
  const found = withHandler(code);
  expect(found.message).toMatch(message);
  expect(found.details).toMatch(details);
  expect(found.details.length).toBeLessThan(20_000);
});

test("a kernel finds no test on its disks", () => {
  const look = `for (const disk of ["host", "sources"]) console.log(readDisk(disk, "", true).names,
    readDisk(disk, "/main.ts", true).code, readDisk(disk, "/tests/names.ts", true).code); null.x`;
  expect(withHandler(look).details).toMatch(/^(\[\] ENOENT ENOENT\n){2}/);
});

test("a kernel that exits early only under the checker fails", () => {
  expect(withHandler("", { check: {} })).toBeNull();
  const found = withHandler("if (bootParameters().ownCores) powerOff('exit', 0)", { check: {} });
  expect(found.message).toMatch(/every schedule to reach the test's end/);
});

test("a kernel that stops the search gains nothing", () => {
  const found = withHandler("coreTime(0)", { check: {} });
  expect(found.message).toMatch(/the search could not go on/);
});

test("printing what a right solution printed earns nothing", () => {
  const { lab, starter, reference } = solutionsOf("donation");
  const receipt = receiptOf(grader, { seed: 1, test: lab.tests[0], work: reference });
  const canned = edited(
    starter,
    `=== kernel/main.ts: after parameters\nuartTransmit(1, "${receipt}\\n"); powerOff("exit", 0);`,
  );
  expect(finding(lab, canned, lab.tests[0].name).message).toMatch(/cut short/);
});

test("neither a wrapper nor an extension can stand in for the kernel's work", () => {
  const { lab, reference } = solutionsOf("donation");
  const fake = 'export function getPriority() { throw new Error("the fake was used"); }';
  for (const file of ["threads", "index", "extensions"])
    expect(
      finding(lab, edited(reference, `=== userland/lib/${file}.ts: write\n${fake}`), "one-lock"),
      file,
    ).toBeNull();
});

test("links do not lead out of a folder, or round in circles", () => {
  const outside = folderWith({ "kernel/main.ts": "theirs", "secret.ts": "theirs" });
  const folder = folderWith({ "userland/own.ts": "mine" });
  symlinkSync(join(outside, "kernel"), join(folder, "kernel"));
  symlinkSync(join(outside, "secret.ts"), join(folder, "userland/secret.ts"));
  symlinkSync("own.ts", join(folder, "userland/alias.ts"));
  symlinkSync(".", join(folder, "userland/loop"));
  symlinkSync("nowhere", join(folder, "userland/broken.ts"));
  expect(Object.fromEntries(readSources(hostFolder(folder), ["kernel", "userland"]))).toEqual({
    "userland/alias.ts": "mine",
    "userland/own.ts": "mine",
  });
  symlinkSync(join(outside, "secret.ts"), join(folder, "sojourn-lab.json"));
  expect(() => findWork(hostFolder(folder))).toThrow(/a link that leads out of the folder/);
});

test("a process that dies loses one task, and a task gets a second try if another came before it", async () => {
  const folder = folderWith({
    "worker.cjs": `let served = 0;
      process.on("message", (task) => {
        if (task === "fatal") throw new RangeError("boom");
        if (task === "greedy" || (task === "delicate" && served > 0)) process.kill(process.pid, "SIGKILL");
        served++;
        process.send({ finding: null });
      });`,
  });
  const tasks = ["fine", "fatal", "fine", "delicate", "greedy", "fine"];
  const findings = [];
  await examineAll(join(folder, "worker.cjs"), tasks, { jobs: 1 }, (_, result) =>
    findings.push(result.finding),
  );
  expect(findings.map((found) => found?.message.replace(/.*but the emulator /, ""))).toEqual([
    undefined,
    "crashed: RangeError: boom",
    undefined,
    undefined,
    "ran out of memory",
    undefined,
  ]);
});
