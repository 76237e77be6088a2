// The demo buttons name commands that exist.
import { expect, test } from "vitest";
import { SHOWPIECES } from "../../tools/page/showpieces.ts";
import { runProgram } from "../support/machine.ts";

test.each(SHOWPIECES)("$command starts", ({ command }) => {
  const [program, ...argv] = command.split(" ");
  const { outcome, status } = runProgram(program, { argv, maxTime: 10 });
  expect(["exit 0", "deadlock 3", "limit 4"]).toContain(`${outcome} ${status}`);
});
