// The benchmark's classic problems, at small sizes: each right one is ok, and each wrong one has its bug found.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkSource, root } from "../support/machine.ts";

const FOLDER = join(root, "tools/bench/homework");
/** The size, and the wrong variant's verdict. The river's bug needs two boats, so it is left to the benchmark. */
const PROBLEMS = {
  bathroom: [2, "assertion"],
  bridge: [2, "deadlock"],
  bus: [3, "livelock"],
  "child-care": [4, "assertion"],
  dancers: [3, "assertion"],
  election: [3, "assertion"],
  filter: [2, "assertion"],
  river: [2, "ok"],
  savages: [3, "assertion"],
  "search-insert-delete": [2, "assertion"],
  sushi: [5, "assertion"],
  turnstiles: [3, "assertion"],
  "work-queue": [2, "deadlock"],
  "writers-first": [2, "deadlock"],
};

test.each(readdirSync(FOLDER))("%s", (file) => {
  const [size, bug] = PROBLEMS[file.replace(".ts", "")];
  const source = readFileSync(join(FOLDER, file), "utf8");
  const verdictOf = (variant) =>
    checkSource(source, { argv: [variant, String(size)], maxStates: 5000 }).verdict;
  expect([verdictOf("right"), verdictOf("wrong")]).toEqual(["ok", bug]);
});
