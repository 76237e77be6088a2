// The values that each numeric option may have, on the command line and in the host API alike.

const RANGES = {
  cores: [1, 64, "whole number"],
  seed: [0, Number.MAX_SAFE_INTEGER, "whole number"],
  quantum: [0.05, 3_600_000, "number"],
  maxTime: [0, 1e11, "number"],
  maxStates: [1, 1e9, "whole number"],
  timeout: [0, 1e9, "number"],
} as const;

export type NumericOption = keyof typeof RANGES;

export function isNumericOption(name: string): name is NumericOption {
  return Object.hasOwn(RANGES, name);
}

/** What `value` should have been, if it is out of range. */
export function unmetRange(name: NumericOption, value: unknown): string | undefined {
  const [least, most, kind] = RANGES[name];
  const fits =
    typeof value === "number" &&
    value >= least &&
    value <= most &&
    (kind === "number" || Number.isInteger(value));
  return fits ? undefined : `a ${kind} from ${least} to ${most}`;
}
