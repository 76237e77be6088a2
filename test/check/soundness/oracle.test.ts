// The checker finds exactly the outputs that a direct interpreter of the generated programs finds.
import { test } from "vitest";
import { forPrograms } from "./cases.ts";
import { compareWithOracle } from "./comparisons.ts";

test.each([
  ["locks", {}, 20],
  ["locks", { spurious: true }, 6],
  ["impatient", {}, 8],
  ["racy", {}, 10],
  ["racy", { memory: "tso" }, 6],
  ["buffered", { memory: "tso" }, 6],
  ["spinning", {}, 10],
  ["crowded", {}, 4],
])("%s %j", (flavour, options, count) => {
  forPrograms(flavour, 20, count, (program) => compareWithOracle(program, options));
});
