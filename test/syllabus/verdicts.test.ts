// Every verdict of the syllabus, within its bound on states.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROWS, wordsOf } from "../../tools/bench/syllabus/table.ts";
import { checkOn } from "../../tools/host/functions.ts";
import { installation, root } from "../support/machine.ts";
import { variantsOf } from "./programs.ts";

// An ok that looked for races holds with --no-races too, so that second search is left to `make bench`.
test.each(ROWS.map((row) => [wordsOf(row).join(" "), row]))("check %s", (_, row) => {
  const { program, argv, options, maxStates, verdicts } = row;
  const { verdict, message } = checkOn(installation, program, {
    ...options,
    argv,
    maxStates,
    directory: root,
  });
  expect(verdicts, message).toContain(verdict);
  // The lesson is about the writer, so a starved reader would not do.
  if (verdict === "starvation" && program === "readers-writers")
    expect(message).toMatch(/^Starvation: writer /);
});

test("every variant of every program has a row", () => {
  const programs = readdirSync(join(root, "userland/demos"))
    .flatMap((file) => file.match(/^(.*)\.ts$/)?.[1] ?? [])
    .filter((program) => !["pathfinder", "measure", "irq"].includes(program));
  const listed = programs.flatMap((program) => variantsOf(program).map((variant) => `${program} ${variant}`));
  expect(new Set(ROWS.map(({ program, argv }) => `${program} ${argv[0]}`))).toEqual(new Set(listed));
});
