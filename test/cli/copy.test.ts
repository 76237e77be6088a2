// `sojourn copy`: a demo's copy runs, checks and changes in the user's own folder.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyDemo } from "../../tools/platform/demo-copy.ts";
import { folderWith, root, runProgram } from "../support/machine.ts";

const DEMOS = readdirSync(join(root, "userland/demos")).flatMap(
  (file) => file.match(/^(.*)\.ts$/)?.[1] ?? [],
);

function sojourn(cwd, ...words) {
  return spawnSync(process.execPath, [join(root, "dist/sojourn.cjs"), ...words], { cwd, encoding: "utf8" });
}

function edit(path, from, to) {
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
}

test.each(DEMOS)("the copy of %s behaves like the original", (demo) => {
  const directory = folderWith();
  copyDemo(root, demo, directory);
  const outcome = (program, argv) => {
    const { status, stdout } = runProgram(program, { directory, argv, maxTime: 400 });
    // The copy's name is longer, which costs the kernel a few steps, and its log gives microseconds.
    return { status, stdout: stdout.replace(`(${demo}.ts)`, `(${demo})`).replace(/^\[ +[\d.]+ ms\]/m, "") };
  };
  const help = outcome(demo, ["--help"]);
  expect(outcome(`${demo}.ts`, ["--help"])).toEqual(help);
  const variant = help.stdout.match(/^Variants:\n {2}(\S+)/m)?.[1];
  // An experiment takes seconds, and Pathfinder has a test of its own.
  if (variant !== undefined && demo !== "measure")
    expect(outcome(`${demo}.ts`, [variant])).toEqual(outcome(demo, [variant]));
});

test("an edit to Pathfinder's flight software changes its mission", () => {
  const directory = folderWith();
  copyDemo(root, "pathfinder", directory);
  const fly = () => runProgram("pathfinder.ts", { directory, argv: ["--protocol", "none"] }).stdout;
  expect(fly()).toContain("resets: 1");
  edit(join(directory, "pathfinder/flight.ts"), '"bus", protocol,', '"bus", protocol: "inherit",');
  expect(fly()).toContain("resets: 0");
});

test("the command copies, the copy is checked under its own name, and no edit is ever lost", () => {
  const folder = folderWith();
  expect(sojourn(folder, "copy", "bank").stdout).toMatch(
    /^Copied bank.ts, and \d+ files .* demo-support\/\.\n/,
  );
  expect(sojourn(folder, "check", "bank.ts", "--", "bare")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/ bank\.ts:\d+/),
  });

  edit(join(folder, "bank.ts"), "= 100", "= 5");
  edit(join(folder, "demo-support/common/options.ts"), "Usage:", "Use:");
  expect(sojourn(folder, "copy", "bank")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bank.ts is already here"),
  });
  expect(readFileSync(join(folder, "bank.ts"), "utf8")).toContain("= 5");
  expect(sojourn(folder, "copy", "spooler").stdout).toContain("Kept your own demo-support/common/options.ts");
});

test("it copies a task set, and refuses what it cannot copy", () => {
  const folder = folderWith({ "demo-support": "a file" });
  expect(copyDemo(root, "chained", folder).written).toEqual(["chained.csv"]);
  expect(() => copyDemo(root, "philosopher", folder)).toThrow("Did you mean philosophers?");
  expect(() => copyDemo(root, "../bin/sh", folder)).toThrow("There are: allocator,");
  expect(() => copyDemo(root, "bank", folder)).toThrow("demo-support is already here");
  expect(readdirSync(folder).toSorted()).toEqual(["chained.csv", "demo-support"]);
});
