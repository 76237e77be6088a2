// A host that cannot measure its heap, as a browser cannot, goes by counted memory.
import { expect, test } from "vitest";
import { checkOn } from "../../tools/host/functions.ts";
import { piecesOfText } from "../../tools/system/input.ts";
import { limitsFor, runForReport } from "../../tools/system/run.ts";
import { System } from "../../tools/system/system.ts";
import { program } from "../kernel/programs.ts";
import { folderWith, installation, jobFor, runShell, system } from "../support/machine.ts";

const small = new System({ ...system.platform, countedMemory: 16 * 2 ** 20 });

function shellOnSmall(lines, files) {
  const job = jobFor({ program: "sh", directory: folderWith(files) });
  return runForReport(small.bootFor(job), limitsFor(60_000), piecesOfText(`${lines}\n`));
}

test.each([
  [
    "processes",
    "./a.ts & ./a.ts & ./a.ts & wait",
    "const kept = new Uint8Array(7e6); for (let i = 0; i < 9; i++) { sleep(1); new Uint8Array(1e6); } kept[0]++;",
  ],
  [
    "stacks",
    "./a.ts",
    "const down = (n) => (n ? down(n - 1) + 1 : sleep(50)); for (let i = 0; i < 30; i++) spawn(() => down(10_000));",
  ],
])("%s that together pass the limit are ended, and the shell goes on", (_, line, body) => {
  const [lines, files] = [`${line}\necho alive`, { "a.ts": program(body) }];
  expect(runShell(lines, { files })).toMatchObject({ stdout: "alive\n", stderr: "" });
  expect(shellOnSmall(lines, files)).toMatchObject({
    stdout: "alive\n",
    stderr: expect.stringContaining("the kernel and all processes together may use 16 MiB"),
  });
});

test("garbage does not count", () => {
  const files = { "a.ts": program("for (let i = 0; i < 100; i++) new Uint8Array(2 ** 20); print('done');") };
  expect(shellOnSmall("./a.ts", files)).toMatchObject({ stdout: "done\n", stderr: "" });
});

test.each([
  ["large objects", "const cells = new Array(30_000).fill(0);", "cells[i] = id;"],
  ["long strings", "let text = '';", "text = String(i * id).repeat(50_000);"],
])("a search whose states hold %s stops at the limit", (_, data, change) => {
  const body = `${data} const m = new Mutex(); for (const id of [1, 2]) spawn(() => { for (let i = 0; i < 500; i++) { m.lock(); ${change} m.unlock(); } });`;
  const directory = folderWith({ "a.ts": program(body) });
  const { verdict, message } = checkOn({ ...installation, system: small }, "a.ts", {
    directory,
    maxStates: 2000,
  });
  expect([verdict, message]).toEqual(["incomplete", expect.stringContaining("memory limit of 16 MiB")]);
});
