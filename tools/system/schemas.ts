// The ranges of `ranges.ts`, for checking stored data. They are apart, since a boot should not load the library.
import * as v from "valibot";
import { type NumericOption, unmetRange } from "./ranges.ts";

export function numberWithin(option: NumericOption): v.GenericSchema<number> {
  return v.custom<number>(
    (value) => unmetRange(option, value) === undefined,
    ({ input }) => `expected ${unmetRange(option, input)}`,
  );
}
