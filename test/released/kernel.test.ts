// A copy of the first release's kernel works under today's machine, checker and userland. When a release adds to an
// interface, interfaces-1.json may gain the new entries, but never loses one.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { INTERFACE_VERSIONS } from "../../tools/grade/record.ts";
import { BANK } from "../debug/sitting.ts";
import { checkSource, folderWith, runProgram, runShell } from "../support/machine.ts";
import { describeInterfaces } from "./interfaces.ts";
import { release } from "./release.ts";

test("version 1 of each interface has only grown", () => {
  expect(INTERFACE_VERSIONS).toEqual({ hardware: 1, systemCalls: 1, trace: 1 });
  const present = describeInterfaces();
  const facts = Object.entries(
    JSON.parse(readFileSync(new URL("interfaces-1.json", import.meta.url), "utf8")),
  ).flatMap(([part, items]) =>
    Object.entries(items).flatMap(([name, list]) => ["", ...list].map((fact) => ({ part, name, fact }))),
  );
  expect(facts.length).toBeGreaterThan(400);
  const holds = ({ part, name, fact }) =>
    fact === "" ? name in present[part] : present[part][name]?.includes(fact);
  expect(facts.filter((fact) => !holds(fact))).toEqual([]);
});

test("it boots to the shell, and runs Pathfinder with and without inheritance", () => {
  const kernel = folderWith(release.kernel);
  expect(runShell("echo one two | wc -w; ps; trace sleep 0.01", { kernel })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ *2\n.*\bps\b.*main/s),
    stderr: "",
  });
  const resets = (protocol) =>
    /resets: (\d+)/.exec(runProgram("pathfinder", { kernel, argv: ["--protocol", protocol] }).stdout)[1];
  expect(["none", "inherit"].map(resets)).toEqual(["1", "0"]);
});

const CROSSED = `import { Mutex, spawn } from "sojourn";
const [a, b] = [new Mutex(), new Mutex()];
spawn(() => { b.lock(); a.lock(); a.unlock(); b.unlock(); });
a.lock(); b.lock(); b.unlock(); a.unlock();`;
const HANDED_OVER = `import { assert, Semaphore, spawn } from "sojourn";
let value = 0;
const ready = new Semaphore(0);
spawn(() => { value = 1; ready.post(); });
ready.wait();
assert(value === 1);`;

test.each([
  ["race", {}, BANK],
  ["assertion", { races: false }, BANK],
  ["deadlock", {}, CROSSED],
  ["deadlock", { sched: "rr", cores: 1 }, CROSSED],
  ["ok", {}, HANDED_OVER],
  ["ok", { inKernel: true, cores: 1 }, HANDED_OVER],
])("check says %s on it, with %j", (verdict, options, source) => {
  expect(checkSource(source, { kernel: folderWith(release.kernel), ...options }).verdict).toBe(verdict);
});

test("the checker knows it, and searches no more states on it than on the shipped kernel", () => {
  const source = `import { Mutex, spawn, withLock } from "sojourn"; const m = new Mutex(); let n = 0;
    for (let i = 0; i < 4; i++) spawn(() => withLock(m, () => n++));`;
  const { states } = checkSource(source, { kernel: folderWith(release.kernel) });
  expect(states, "see FIRST_KERNEL in tools/check/model/known-kernels.ts").toBe(checkSource(source).states);
});
