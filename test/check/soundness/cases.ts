// Which generated programs a test takes. `SOUNDNESS_ROUNDS=20` takes twenty times as many.
import { expect } from "vitest";
import { generate } from "./generator.ts";

const ROUNDS = Number(process.env.SOUNDNESS_ROUNDS ?? 1);

/** Most of the programs must be small enough for `compare`, or the test would show nothing. */
export function forSeeds(firstSeed, count, compare) {
  let compared = 0;
  for (let index = 0; index < count * ROUNDS; index++) {
    compared += Number(compare(firstSeed * 10_000 + index));
  }
  expect(compared).toBeGreaterThanOrEqual((count * ROUNDS) / 2);
}

export function forPrograms(flavour, firstSeed, count, compare) {
  forSeeds(firstSeed, count, (seed) => compare(generate(flavour, seed)));
}
