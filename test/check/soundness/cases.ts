// Which generated programs a test takes. `SOUNDNESS_ROUNDS=20` takes twenty times its `count`.
// Without that variable a test stops as soon as it has compared half of its `count` in full.
import { expect } from "vitest";
import { generate } from "./generator.ts";

const ROUNDS = Number(process.env.SOUNDNESS_ROUNDS ?? 1);
export const IS_SHORT = process.env.SOUNDNESS_ROUNDS === undefined;

/** Most of the programs must be small enough for `compare`, or the test would show nothing. */
export function forSeeds(firstSeed, count, compare) {
  const needed = (count * ROUNDS) / 2;
  let compared = 0;
  for (let index = 0; index < count * ROUNDS && !(IS_SHORT && compared >= needed); index++) {
    compared += Number(compare(firstSeed * 10_000 + index));
  }
  expect(compared).toBeGreaterThanOrEqual(needed);
}

export function forPrograms(flavour, firstSeed, count, compare) {
  forSeeds(firstSeed, count, (seed) => compare(generate(flavour, seed)));
}
