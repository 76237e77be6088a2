// An instructor writes a lab, and a student who has not installed it works on it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { starterOf } from "../../tools/grade/start.ts";
import { moved } from "../../tools/grade/tree.ts";
import { findLab } from "../../tools/platform/labs.ts";
import { folderWith, root } from "../support/machine.ts";
import { labWithHiddenTest, OWN_TEST, ownLab, pasted, sojourn, withThreadName } from "./command.ts";
import { filesWith, shipped } from "./solving.ts";

const ONE_CORE = { tests: [{ ...OWN_TEST, cores: [1] }] };

test("derive makes a lab whose starter is the edited kernel, and overwrites none", () => {
  const starter = new Map(starterOf(shipped, findLab(root, ownLab())));
  starter.set("kernel/todo.ts", "// === TODO\n\n\n\nimport {} from './main.ts';\n").delete("kernel/log.ts");
  const home = folderWith(Object.fromEntries(moved(starter, "work")));
  expect(sojourn(home, ["lab", "derive", "work", "My Lab"]).status).toBe(0);
  const lab = findLab(root, join(home, "My Lab"));
  expect(lab).toMatchObject({ name: "my-lab", version: 2, kernel: "starter" });
  expect(Object.fromEntries(starterOf(shipped, lab))).toEqual(Object.fromEntries(starter));
  expect(sojourn(home, ["lab", "derive", "work", "My Lab"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/starter already exists/),
  });
  expect(sojourn(home, ["lab", "verify", "My Lab"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^FAIL the starter fails at boots: it does not compile.*log.ts.*FAIL there is no solution/s,
    ),
  });

  const existing = ownLab();
  expect(sojourn(home, ["lab", "derive", "work/kernel", existing]).status).toBe(0);
  expect(findLab(root, existing).tests.map(({ name }) => name)).toEqual([OWN_TEST.name]);
  expect(starterOf(shipped, findLab(root, existing)).get("kernel/todo.ts")).toBe(
    starter.get("kernel/todo.ts"),
  );
});

test("verify passes a lab only if its tests tell right from wrong", () => {
  const starter = starterOf(shipped, findLab(root, ownLab()));
  const changes = [...withThreadName(starter)].filter(([path, text]) => starter.get(path) !== text);
  const spoilt = (by) => changes.map(([path, text]) => [path, text.replace("threadById(id).name", by)]);
  const answers = [
    ...moved(changes, "solutions/plain"),
    ...moved(spoilt('"main"'), "wrong/constant"),
    ...moved(spoilt("eval('')"), "broken"),
  ];
  const lab = ownLab(ONE_CORE, Object.fromEntries(answers));
  const verify = (...words) => sojourn(lab, ["lab", "verify", ".", "--jobs", "1", ...words]);
  expect(verify()).toMatchObject({
    status: 0,
    stdout: `ok   the starter boots
ok   the starter falls short with 0/10, at any-thread
ok   wrong/constant falls short with 0/10, at any-thread
${[1, 2, 3].map((seed) => `ok   solutions/plain gets full marks with seed ${seed}\n`).join("")}`,
  });
  expect(verify("--solution", "wrong/*", "--wrong", "solutions/plain", "broken")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /FAIL solutions.plain gets full marks\nFAIL broken cannot be judged.*\nFAIL wrong.constant loses points/,
    ),
  });
});

test("a student grades with the folder's own copy of the lab, which nobody else trusts", () => {
  const [path, home] = [labWithHiddenTest(), folderWith()];
  sojourn(home, ["lab", "start", path, "mine"]);
  const mine = join(home, "mine");
  expect(readFileSync(join(mine, ".sojourn/lab/lab.json"), "utf8")).not.toContain("secret");
  const { stdout } = sojourn(join(mine, "kernel"), ["lab", "grade", "--jobs", "1"]);
  expect(stdout).toMatch(/own copy of the public ones.*\n\.\.: 0\/10 in names\n$/);
  expect(pasted(join(mine, "kernel"), /Reproduce: (.*)/.exec(stdout)[1]).stdout).toMatch(/ENOSYS/);

  writeFileSync(join(mine, ".sojourn/lab/tests/names.ts"), "export function anyThread() {}");
  expect(sojourn(home, ["lab", "grade", "mine"]).stdout).toMatch(/not installed/);
  expect(sojourn(mine, ["lab", "grade", "--lab", path, "--jobs", "1"]).stdout).toMatch(/: 5\/15 in names/);
});

test("a copy in the folder never stands in for an installed lab", () => {
  const forged = { ...JSON.parse(readFileSync(join(ownLab(), "lab.json"), "utf8")), name: "syscall" };
  const folder = folderWith(
    filesWith(findLab(root, "syscall"), [
      [".sojourn/lab/lab.json", JSON.stringify(forged)],
      [".sojourn/lab/tests/names.ts", "export function anyThread() {}"],
    ]),
  );
  expect(sojourn(folder, ["lab", "grade", "--jobs", "1"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/those of the installed syscall.*\n.*\/100 in syscall\n$/),
  });
});
