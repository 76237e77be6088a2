// Homework in one file: the shipped ones tell right from wrong, and the rules that hold for any.
// LAB_SEEDS=N grades the right answers under N seeds, and runs the checker on those that are not the solution.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { findLab, installedLabs } from "../../tools/platform/labs.ts";
import { folderWith, root } from "../support/machine.ts";
import { OWN_TEST, ownLab, pasted, sojourn } from "./command.ts";
import { VARIANTS } from "./homework/variants.ts";
import { earlyFinding, failures, finding, resultOf, shipped } from "./solving.ts";

const SEEDS = Array.from({ length: Number(process.env.LAB_SEEDS ?? 1) }, (_, index) => index + 1);

function solutionOf(name) {
  return readFileSync(join(root, `test/labs/homework/${name}.ts`), "utf8");
}

function answer(name, ...changes) {
  const text = changes.reduce((before, change) => {
    const after = typeof change === "string" ? change : before.replace(...change);
    expect(after).not.toBe(before);
    return after;
  }, solutionOf(name));
  return new Map([[`${name}.ts`, text]]);
}

describe.each(installedLabs(root).filter(({ submission }) => submission))("$name", (lab) => {
  const { name } = lab;
  const unchecked = { ...lab, tests: lab.tests.filter(({ check }) => check === undefined) };

  test("the starter fails its first test", () => {
    expect(finding(lab, starterOf(shipped, lab), lab.tests[0].name).message).toMatch(
      /TODO|^expected that 0 atoms/,
    );
  });

  test.each(SEEDS)("the solution gets full marks with seed %i, and the searches are complete", (seed) => {
    for (const entry of lab.tests)
      expect(resultOf(lab, answer(name), entry.name, seed), entry.name).toEqual({
        finding: null,
        search: entry.check && "complete",
      });
  });

  for (const [title, ...changes] of VARIANTS[name].right)
    test.each(SEEDS)(`full marks with seed %i: ${title}`, (seed) =>
      expect(failures(process.env.LAB_SEEDS ? lab : unchecked, answer(name, ...changes), seed)).toEqual([]),
    );

  for (const [catcher, title, ...changes] of VARIANTS[name].wrong)
    test(`${catcher} catches: ${title}`, () => {
      const found = earlyFinding(lab, answer(name, ...changes), catcher);
      expect(found).not.toBeNull();
      expect(`${found.message}\n${found.details}`).not.toMatch(/to compile|ReferenceError|TypeError/);
    });
});

test.each([
  ["with a time-out", "this.seatIsFree.timedWait(this.mutex, 1)"],
  ["with a long time-out", "this.seatIsFree.timedWait(this.mutex, 1e9)"],
  ["in a loop", "{ this.mutex.unlock(); this.mutex.lock(); }"],
])("a thread that polls %s fails as busy waiting", (_, wait) => {
  const work = answer("ferry", ["this.seatIsFree.wait(this.mutex);", wait]);
  expect(finding(findLab(root, "ferry"), work, "no-wait").message).toMatch(/busy waiting in passenger 1,/);
});

function homework(fields, body = "", entry = {}) {
  const program = `import * as work from "sojourn:submission";
import { spawn } from "sojourn";
import { expectEqual, quiesce } from "sojourn:test";
export function anyThread() { work; ${body} }`;
  const manifest = {
    version: 2,
    kernel: undefined,
    submission: "work.ts",
    tests: [{ ...OWN_TEST, cores: [1], ...entry }],
    ...fields,
  };
  const lab = findLab(root, ownLab(manifest, { "tests/names.ts": program }));
  // With no counts of cores a test has no runs, so only the checker judges it.
  if (entry.check) lab.tests[0].cores = [];
  return (text) => finding(lab, new Map([["work.ts", text]]), OWN_TEST.name);
}

test("what other threads wrote may be read after quiesce, under the checker too", () => {
  const judge = homework(
    {},
    'let done = 0; spawn(() => { work.go(); done = 1; }); quiesce(); expectEqual("done", done, 1);',
    { check: {} },
  );
  expect(judge('import { sleep } from "sojourn"; export function go() { sleep(50); }')).toBeNull();
  expect(
    judge('import { sleep } from "sojourn"; export function go() { for (;;) sleep(1); }').message,
  ).toMatch(/busy waiting/);
});

test.each([
  [
    'import { Mutex, sleep } from "sojourn"; sleep(1);',
    /work.ts:1:17: this homework may not import sleep. It may import only Mutex/,
  ],
  ['import { sleep as Mutex } from "sojourn";', /may not import sleep/],
  ['export { FairReadWriteLock as Lock } from "sojourn";', /may not import FairReadWriteLock/],
  ['export * from "sojourn";', /may not import the whole module/],
  ['import * as all from "sojourn"; all.sleep(1);', /may not import the whole module/],
  ['import { trap } from "sojourn:cpu"; trap("yield");', /may not import "sojourn:cpu"/],
  ['import { call } from "./kit.ts"; call("yield");', /may not import ".\/kit.ts"/],
  ['import { call } from "sojourn:test"; call("yield");', /import "sojourn:test"/],
])("%s is refused", (text, message) => {
  expect(homework({ imports: ["Mutex"] })(text).error).toMatch(message);
});

test("types are free, and with no list so is the library, but never the test", () => {
  expect(
    homework({ imports: [] })('import type { Lock } from "sojourn"; import { type Thread } from "sojourn";'),
  ).toBeNull();
  const judge = homework({});
  expect(judge('export * from "sojourn"; export { fence } from "sojourn:cpu";')).toBeNull();
  expect(judge('import "./tests/names.ts";').error).toMatch(/may not import/);
  expect(judge('import { exit } from "sojourn"; exit(0);').message).toMatch(/cut short/);
});

test("a student starts, grades and reproduces, and an instructor grades files of any name", () => {
  const home = folderWith({
    "in/ann_late_1.TS": solutionOf("queue"),
    "in/bob.js": "export class Queue { enqueue(value) {} dequeue() {} }",
  });
  sojourn(home, ["lab", "start", "queue", "mine"]);
  const mine = join(home, "mine");
  expect(sojourn(mine, ["typecheck"]).stdout).toBe("No type errors.\n");
  const { stdout } = sojourn(mine, ["lab", "grade", "queue.ts", "--test", "alone", "--extract", "failing"]);
  expect(pasted(mine, /Reproduce: (.*)/.exec(stdout)[1]).stderr).toMatch(/TODO.*\n +at .*failing\/queue.ts/);

  const graded = sojourn(home, [
    "lab",
    "grade",
    "in/*",
    "mine",
    "--lab",
    "queue",
    "--test",
    "alone",
    "--json",
    "--jobs",
    "1",
  ]);
  expect(
    JSON.parse(graded.stdout).submissions.map(({ dir, score, typeErrors }) => [dir, score, typeErrors]),
  ).toEqual([
    ["in/ann_late_1.TS", 15, undefined],
    ["in/bob.js", 0, undefined],
    ["mine", 0, undefined],
  ]);
});
