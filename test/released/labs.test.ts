// Students' folders and instructors' labs from the first release.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { sojourn } from "../labs/command.ts";
import { shipped } from "../labs/solving.ts";
import { folderWith, root } from "../support/machine.ts";
import { release } from "./release.ts";

const UTILITY = `import { print } from "sojourn";
import { main } from "../common/command.ts";
import { widthOf } from "../common/width.ts";
import { buildTimeline } from "../trace/model.ts";

main({ name: "wide", operands: "WORD", summary: "Measures a word.", options: {} }, ({ operands }) => {
  print(widthOf(operands[0]), buildTimeline([]).threads.length);
  return 0;
});
`;

test("a solved folder boots, runs its utilities, and gets full marks", () => {
  const folder = folderWith({ ...release.solved, "userland/bin/wide.ts": UTILITY });
  const input = "calls write echo hello | cat\nwide 日本\n";
  expect(sojourn(folder, ["boot"], { input }).stdout).toBe("hello\nwrite: 1\n4 0\n");
  const { status, stdout } = sojourn(folder, ["lab", "grade", "--jobs", "1"]);
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(/^\.: 100\/100 in syscall$/m);
});

test("a folder from a newer release is not graded by guesswork", () => {
  const record = release.solved["sojourn-lab.json"].replace('"trace": 1', '"trace": 2');
  const { status, stdout } = sojourn(folderWith({ "sojourn-lab.json": record }), ["lab", "grade"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringMatching(/a newer release/) });
});

test.each(Object.keys(release.labs))("a copy of the lab %s gives the starter that it gave", (name) => {
  const { "sojourn-lab.json": _, ...starter } = release.labs[name].starter;
  expect(Object.fromEntries(starterOf(shipped, findLab(root, folderWith(release.labs[name].files))))).toEqual(
    starter,
  );
});

test("an instructor's copy of a lab starts a folder whose types fit, and grades it", () => {
  const { files } = release.labs.donation;
  const lab = folderWith({ ...files, "lab.json": files["lab.json"].replace('"donation"', '"my-donation"') });
  const work = folderWith();
  expect(sojourn(work, ["lab", "start", lab, "."]).status).toBe(0);
  writeFileSync(join(work, "userland/lib/wide.ts"), UTILITY);
  const tsc = [join(root, "node_modules/typescript/bin/tsc"), "-p", work];
  expect(spawnSync(process.execPath, tsc, { encoding: "utf8" })).toMatchObject({ status: 0, stdout: "" });

  const solved = folderWith({
    ...Object.fromEntries(Object.entries(release.kernel).map(([path, text]) => [`kernel/${path}`, text])),
    "sojourn-lab.json": release.labs.donation.starter["sojourn-lab.json"].replace("donation", "my-donation"),
  });
  const { stdout } = sojourn(work, ["lab", "grade", ".", solved, "--lab", lab, "--json", "--jobs", "1"]);
  const [unsolved, right] = JSON.parse(stdout).submissions;
  expect(unsolved.score).toBeLessThan(50);
  expect(right.score).toBe(100);
});
