// The demo buttons name commands that exist.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SHOWPIECES } from "../../tools/page/showpieces.ts";
import { hostFolder } from "../../tools/platform/folders.ts";
import { DEMOS, firstVariantOf, namesIn } from "../../tools/project/demos.ts";
import { root, runProgram } from "../support/machine.ts";

test.each(SHOWPIECES)("$command starts", ({ command }) => {
  const [program, ...argv] = command.split(" ");
  const { outcome, status } = runProgram(program, { argv, maxTime: 10 });
  expect(["exit 0", "deadlock 3", "limit 4"]).toContain(`${outcome} ${status}`);
});

test("a demo's first variant is one that it has, so that Check does not pass its usage message for ok", () => {
  const onlyListing = namesIn(hostFolder(root), DEMOS, ".ts").filter((name) => {
    const variant = firstVariantOf(readFileSync(`${root}/${DEMOS}/${name}.ts`, "utf8"));
    const { stdout, stderr } = runProgram(name, { argv: variant ? [variant] : [], maxTime: 3 });
    return /^Usage:|--help/m.test(stdout + stderr);
  });
  expect(onlyListing).toEqual(["measure"]);
});
