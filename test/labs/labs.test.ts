// Every lab tells right from wrong. LAB_SEEDS=N also grades the right solutions under N seeds, in all their runs
// and searches.
import { describe, expect, test } from "vitest";
import { kernelOf } from "../../tools/grade/kernels.ts";
import { runProgram, runShell } from "../support/machine.ts";
import { earlyFinding, failures, finding, KERNEL_LABS, labFolder, shipped, solutionsOf } from "./solving.ts";

const SEEDS = Array.from({ length: Number(process.env.LAB_SEEDS ?? 1) }, (_, index) => index + 1);

describe.each(KERNEL_LABS.map(({ name }) => name))("%s", (name) => {
  const { lab, starter, reference, variants } = solutionsOf(name);
  const mistakes = variants.filter(({ kind }) => kind !== "right");

  test("the starter boots, and lacks full marks", () => {
    const directory = labFolder(lab, starter);
    const run = runShell("echo up | cat", { directory, kernel: "kernel", overlay: "userland" });
    expect(run).toMatchObject({ outcome: "exit", status: 0, stdout: "up\n" });
    let lost = null;
    for (const entry of lab.tests) lost ??= finding(lab, starter, entry.name);
    expect(lost.message).toMatch(/^expected |TODO|ENOSYS/);
    expect(lost.message).not.toMatch(/compile/);
  });

  test.each(SEEDS)("the reference gets full marks with seed %i", (seed) => {
    expect(failures(lab, reference, seed)).toEqual([]);
  });

  for (const { title, work } of variants.filter(({ kind }) => kind === "right")) {
    test.each(SEEDS)(`full marks with seed %i: ${title}`, (seed) => {
      const tests = lab.tests.map((entry) =>
        SEEDS.length > 1 ? entry : { ...entry, seeds: 1, check: undefined },
      );
      expect(failures({ ...lab, tests }, work(), seed)).toEqual([]);
    });
  }

  test("it has 100 points", () => expect(lab.tests.reduce((sum, { points }) => sum + points, 0)).toBe(100));

  test("at least three wrong solutions are tried", () => expect(mistakes.length).toBeGreaterThanOrEqual(3));

  for (const { kind, test: catcher, title, work } of mistakes) {
    test(`${catcher} catches: ${title}`, () => {
      // With no counts of cores a test has no runs, so the checker gets no help from a lucky seed.
      const tests = kind === "rare" ? lab.tests.map((entry) => ({ ...entry, cores: [] })) : lab.tests;
      const found = earlyFinding({ ...lab, tests }, work(), catcher);
      expect(found).not.toBeNull();
      expect(`${found.message}\n${found.details}`).not.toMatch(/to compile|ReferenceError|is not a function/);
    });
  }
});

// That kernel is a right answer to these labs, and the folders that began from it meet today's tests.
test.each(["alarm", "condvar", "donation", "smp"])(
  "the first release's kernel passes the runs of %s",
  (name) => {
    const { lab } = solutionsOf(name);
    const tests = lab.tests.map((entry) => ({ ...entry, seeds: 1, check: undefined }));
    expect(failures({ ...lab, tests }, kernelOf(shipped, { ...lab, kernel: 1 }))).toEqual([]);
  },
);

test("solving donation saves Pathfinder", () => {
  const { lab, starter, reference } = solutionsOf("donation");
  const resets = (work) => {
    const options = { directory: labFolder(lab, work), kernel: "kernel", argv: ["--protocol", "inherit"] };
    return /resets: (\d+)/.exec(runProgram("pathfinder", options).stdout)[1];
  };
  expect([starter, reference].map(resets)).toEqual(["1", "0"]);
});
