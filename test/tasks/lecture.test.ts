// The lecture's commands print what its page shows.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOn } from "../../tools/host/functions.ts";
import { copyDemo } from "../../tools/platform/demo-copy.ts";
import { folderWith, installation, root, runProgram } from "../support/machine.ts";
import { figures } from "./running.ts";

const pageOf = (name) => readFileSync(join(root, "docs", name), "utf8");
const SESSIONS = [
  ...pageOf("pathfinder.md").matchAll(
    /^\$ sojourn run (\S+) (.*?) -- (.*?)\n\.\.\.\n(.*?)(?:\.\.\.\n)?```/gms,
  ),
];

test("every session on the page is understood", () => {
  expect(SESSIONS).toHaveLength(pageOf("pathfinder.md").match(/^\$ sojourn run/gm).length);
});

test.each(SESSIONS.map((match) => match.slice(1)))("%s %s -- %s", (program, flags, words, excerpt) => {
  const settings = [...flags.matchAll(/--(\S+) (\S+)/g)].map(([, name, value]) => [
    name,
    Number(value) || value,
  ]);
  expect(runProgram(program, { ...Object.fromEntries(settings), argv: words.split(" ") }).stdout).toContain(
    excerpt,
  );
});

test("the table on the page about task sets runs", () => {
  const [, table] = pageOf("tasks.md").match(/```csv\n(.*?)```/s);
  expect(figures("--protocol pcp", { table })).toMatchObject([{ blocking: 4, bound: 6 }, { bound: 8 }]);
});

test("the lander has its inversion once the weather task is late, as the exercise says", () => {
  const directory = folderWith();
  const path = join(directory, copyDemo(root, "lander", directory).main);
  writeFileSync(path, readFileSync(path, "utf8").replace('"weather", 10, 0,', '"weather", 10, 19,'));
  const inversions = (variant) =>
    runProgram("lander.ts", { directory, argv: [variant], cores: 1 }).inversions;
  expect(inversions("none")).toMatchObject([{ waiter: "control", holder: "weather" }]);
  expect(inversions("inherit")).toEqual([]);
});

test("the checker finds the lander's inversion, and none with a protocol", () => {
  const check = (variant) =>
    checkOn(installation, "lander", { inversions: true, argv: [variant], directory: root });
  const { verdict, text } = check("none");
  expect(verdict).toBe("inversion");
  expect(pageOf("pathfinder.md")).toContain(`--inversions -- none\n${text.split("\n")[0]}\n`);
  expect([check("inherit").verdict, check("ceiling").verdict]).toEqual(["ok", "ok"]);
});

test("no run of the lander shows its inversion", () => {
  for (let seed = 1; seed <= 8; seed++)
    expect(runProgram("lander", { argv: ["none"], seed, cores: 1 + (seed % 2) })).toMatchObject({
      status: 0,
      inversions: [],
    });
});
