// Numbers, booleans and BigInts: conversions, tests and formatting.

import { observeLookup, observeShapes } from "../../access.ts";
import { LONGEST_BIGINT, OBJECT_BYTES } from "../../limits.ts";
import { log2 } from "../../math/logarithms.ts";
import { toRadix } from "../../math/radix.ts";
import { unary } from "../../operators.ts";
import { charge, cpu } from "../../processor.ts";
import { hostPrototype } from "../../properties.ts";
import { isObject, type Value } from "../../values.ts";
import { type TableKind, tableOf } from "../data/table.ts";
import { control, type Native, native } from "../define.ts";
import { counted } from "./meter.ts";

function chargeBits(bits: number): void {
  if (bits > LONGEST_BIGINT) throw new RangeError("Maximum BigInt size exceeded");
  charge(OBJECT_BYTES + Math.ceil(bits / 8));
}

function toBigInt(value: Value): bigint {
  if (typeof value === "string") {
    const digits = value.trim();
    const radix = { "0b": 2, "0o": 8, "0x": 16 }[digits.slice(0, 2).toLowerCase()] ?? 10;
    chargeBits(digits.length * log2(radix));
  }
  return BigInt(value as string);
}

/** A host method that gives digits. It checks its receiver by type, and never converts it. */
function formatter(method: (digits?: number) => string): Native {
  return native({ converts: "number" }, function (this: Value, digits?: number): string {
    return counted(method.call(this, digits));
  });
}

function numberToString(this: Value, radix: number = 10): string {
  // This refuses a wrong receiver or radix.
  const text = Number.prototype.toString.call(this, radix);
  const [value, base] = [Number.prototype.valueOf.call(this), Math.trunc(radix)];
  return base === 10 || Number.isSafeInteger(value) || !Number.isFinite(value) ? text : toRadix(value, base);
}

const WRAPPERS = [String, Number, Boolean, BigInt, Symbol];

/** The primitive inside a `new Number(1)` or its like. Any other value is returned as it is. */
export function unwrap(value: Value): Value {
  if (!isObject(value)) return value;
  const type = WRAPPERS.find(({ prototype }) => Object.prototype.isPrototypeOf.call(prototype, value));
  try {
    return type === undefined ? value : Reflect.apply(type.prototype.valueOf, value, []);
  } catch {
    // It only inherits from a wrapper's prototype.
    return value;
  }
}

/** True for a `new String("a")` or its like whose conversion the program has not changed. */
export function isPlainWrapper(object: object, { prototype }: { prototype: object }): boolean {
  const keys = ["toString", "valueOf", Symbol.toPrimitive];
  if (cpu.watching) for (const key of keys) observeLookup(object, key);
  if (cpu.watching) observeShapes(object);
  return Object.getPrototypeOf(object) === prototype && !keys.some((key) => Object.hasOwn(object, key));
}

export const primitives = {
  /** A copy of a wrapper, as of its base class. */
  rewrap: native({ readsShapes: [0] }, (wrapper: Value): object => {
    charge(OBJECT_BYTES);
    return Object(unwrap(wrapper));
  }),
  /** What `structuredClone` has to do with an object that is not ordinary. */
  cloningKind: native({ readsShapes: [0] }, (value: Value): TableKind | "Symbol" | "wrapper" | undefined => {
    const inner = unwrap(value);
    if (inner === value) return tableOf(value)?.kind;
    return typeof inner === "symbol" ? "Symbol" : "wrapper";
  }),
  /** Like `unwrap`, but by the program's own `toString` or `valueOf` if a string or a number may have one. */
  convertWrapper: control<(value: Value) => Value>({ readsShapes: [0] }, (depth, _callee, _self, value) => {
    const inner = unwrap(value);
    if (inner === value || isPlainWrapper(value as object, Object(inner).constructor)) return inner;
    if (typeof inner !== "string" && typeof inner !== "number") return inner;
    return unary(depth, typeof inner === "string" ? "text" : "+", value);
  }),
  toNumber: native({ converts: "number" }, (...values: Value[]): number => Number(...values)),
  toBigInt: native({ converts: "number" }, toBigInt),
  toBoolean: native({}, (value: Value): boolean => !!value),
  toText: native({ converts: "string" }, (...values: Value[]): string =>
    typeof values[0] === "string" ? values[0] : counted(String(...values)),
  ),
  /** The object that `new Number(1)` and its like give. `type` is that class, or a subclass. */
  wrap: native(
    { readsShapes: [1] },
    (value: string | number | boolean, type: { prototype: object }): object => {
      charge(OBJECT_BYTES);
      return Object.setPrototypeOf(Object(value), hostPrototype(type.prototype));
    },
  ),
};

export const numberGlobals = {
  parseInt: native({ converts: "string", except: 1 }, Number.parseInt),
  parseFloat: native({ converts: "string" }, Number.parseFloat),
  isNaN: native({ converts: "number" }, (value: number): boolean => Number.isNaN(+value)),
  isFinite: native({ converts: "number" }, (value: number): boolean => Number.isFinite(+value)),
};

export const numberStatics = {
  isFinite: native({}, Number.isFinite),
  isInteger: native({}, Number.isInteger),
  isNaN: native({}, Number.isNaN),
  isSafeInteger: native({}, Number.isSafeInteger),
};

export const numberMethods = {
  toExponential: formatter(Number.prototype.toExponential),
  toFixed: formatter(Number.prototype.toFixed),
  toPrecision: formatter(Number.prototype.toPrecision),
  toString: formatter(numberToString),
  valueOf: native({}, Number.prototype.valueOf),
};

export const booleanMethods = {
  toString: native({}, Boolean.prototype.toString),
  valueOf: native({}, Boolean.prototype.valueOf),
};

export const bigIntStatics = {
  asIntN: native({ converts: "number" }, (bits: number, value: Value): bigint =>
    BigInt.asIntN(bits, typeof value === "string" ? toBigInt(value) : (value as bigint)),
  ),
  asUintN: native({ converts: "number" }, (bits: number, value: Value): bigint => {
    const integer = typeof value === "string" ? toBigInt(value) : (value as bigint);
    // Only a negative value grows: its sign fills all the bits.
    if (integer < 0n) chargeBits(Math.max(+bits || 0, 0));
    return BigInt.asUintN(bits, integer);
  }),
};

export const bigIntMethods = {
  toString: formatter(BigInt.prototype.toString),
  valueOf: native({}, BigInt.prototype.valueOf),
};
