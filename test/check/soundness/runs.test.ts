// Whatever a run prints is among the checker's outputs, and a program that fails in a run is never ok.
import { describe, test } from "vitest";
import { forPrograms } from "./cases.ts";
import { compareWithRuns } from "./comparisons.ts";
import { FLAVOURS } from "./generator.ts";

describe.each([
  ["sc", 30],
  ["tso", 31],
])("%s", (memory, firstSeed) => {
  test.each(Object.keys(FLAVOURS))("%s", (flavour) => {
    forPrograms(flavour, firstSeed, 2, (program) => compareWithRuns(program, { memory, seeds: 10 }));
  });
});
