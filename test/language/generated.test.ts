import { test } from "vitest";
import { expectSameAsNode } from "../support/node.ts";
import { randomProgram } from "../support/random-programs.ts";

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);

test.each(SEEDS)("random program %i", (seed) => {
  expectSameAsNode(randomProgram(seed, seed % 4 ? 1 : 2), [100_000, seed % 2 ? 1 : 2 + (seed % 11)], "js");
});
