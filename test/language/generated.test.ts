import { test } from "vitest";
import { expectSameAsNode } from "../support/node.ts";
import { randomProgram } from "../support/random-programs.ts";

/** A longer search: LANGUAGE_SEEDS=5000 npx vitest run generated */
const SEEDS = Array.from({ length: Number(process.env.LANGUAGE_SEEDS ?? 80) }, (_, seed) => seed);

test.each(SEEDS)("random program %i", (seed) => {
  expectSameAsNode(randomProgram(seed, seed % 4 ? 1 : 2), [100_000, seed % 2 ? 1 : 2 + (seed % 11)], "js");
});
