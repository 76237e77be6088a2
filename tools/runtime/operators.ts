// The operators, for operands that are not plain numbers. Objects are first converted by guest code.
import { callHelper } from "./helpers.ts";
import { LONGEST_BIGINT } from "./limits.ts";
import { log2 } from "./math/logarithms.ts";
import { pow } from "./math/powers.ts";
import { charge, chargeString } from "./processor.ts";
import { isObject, type Value } from "./values.ts";

// The operands are any primitives. They are typed as numbers because the host's operators take them all.
const BINARY: Readonly<Record<string, (left: number, right: number) => Value>> = {
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "**": (left, right) =>
    typeof left === "bigint" || typeof right === "bigint" ? left ** right : pow(+left, +right),
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
  ">>>": (left, right) => left >>> right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
  // biome-ignore lint/suspicious/noDoubleEquals: this is the guest's own ==
  "==": (left, right) => left == right,
  // biome-ignore lint/suspicious/noDoubleEquals: this is the guest's own !=
  "!=": (left, right) => left != right,
};

const UNARY: Readonly<Record<string, (value: number) => Value>> = {
  "+": (value) => +value,
  "-": (value) => -value,
  "~": (value) => ~value,
  "++": (value) => (typeof value === "bigint" ? (value as bigint) + 1n : +value + 1),
  "--": (value) => (typeof value === "bigint" ? (value as bigint) - 1n : +value - 1),
  numeric: (value) => (typeof value === "bigint" ? value : +value),
  text: (value) => `${value}`,
};

function bitLength(value: bigint): number {
  const magnitude = Math.abs(Number(value));
  return Number.isFinite(magnitude) ? log2(Math.max(magnitude, 1)) : value.toString(16).length * 4;
}

/** Counts the result of an operation on BigInts before the host computes it. */
function chargeBigInt(operator: string, left: bigint, right: bigint): void {
  let bits = bitLength(left);
  if (operator === "*") bits += bitLength(right);
  else if (operator === "**") bits = bits === 0 ? 0 : bits * Number(right);
  else if (operator === "<<" || operator === ">>") bits += Number(operator === "<<" ? right : -right);
  if (bits > LONGEST_BIGINT && left !== 0n) throw new RangeError("Maximum BigInt size exceeded");
  charge(Math.ceil(Math.min(Math.max(bits, 64), LONGEST_BIGINT) / 8));
}

export function unary(depth: number, operator: string, value: Value): Value {
  return isObject(value) ? callHelper(depth, "unary", operator, value) : UNARY[operator](value as number);
}

export function binary(depth: number, operator: string, left: Value, right: Value): Value {
  if (isObject(left) || isObject(right)) return callHelper(depth, "binary", operator, left, right);
  if (operator === "+") return add(depth, left, right);
  if (typeof left === "bigint" && typeof right === "bigint") chargeBigInt(operator, left, right);
  return BINARY[operator](left as number, right as number);
}

export function add(depth: number, left: Value, right: Value): Value {
  if (isObject(left) || isObject(right)) return callHelper(depth, "binary", "+", left, right);
  const sum: Value = (left as string) + (right as string);
  if (typeof sum === "string") {
    // The host shares the longer half instead of copying it.
    const longer = Math.max(
      typeof left === "string" ? left.length : 0,
      typeof right === "string" ? right.length : 0,
    );
    chargeString(sum.length, sum.length - longer);
  } else if (typeof sum === "bigint") chargeBigInt("+", sum, 0n);
  return sum;
}
