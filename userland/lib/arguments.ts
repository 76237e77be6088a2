// Checks on what programs pass to the library.
import { SysError } from "./syscall.ts";

/** Returns `value`. EINVAL unless it is a whole number in the range. `what` names it in the message. */
export function requireWhole(value: number, what: string, least: number, most: number = Infinity): number {
  if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `, ${least} or more` : ` from ${least} to ${most}`;
  const given = typeof value === "string" ? `"${value}"` : String(value);
  throw new SysError("EINVAL", `${what} must be a whole number${range}, not ${given}`);
}
