// Turning objects into primitives and keys, which runs a program's `valueOf` and `toString`.
import { language } from "sojourn:natives";

export type Dictionary = Record<PropertyKey, unknown>;
type Method = (this: unknown, ...values: unknown[]) => unknown;

const TO_PRIMITIVE = language.wellKnownSymbol("toPrimitive");
const HAS_INSTANCE = language.wellKnownSymbol("hasInstance");

export function isObject(value: unknown): value is Dictionary {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export function toPrimitive(value: unknown, hint: "string" | "number" | "default"): unknown {
  if (!isObject(value)) return value;
  const custom = value[TO_PRIMITIVE];
  if (custom !== undefined && custom !== null) {
    const result = language.apply(custom, value, [hint]);
    if (!isObject(result)) return result;
  } else {
    for (const name of hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"]) {
      const method = value[name];
      const result = typeof method === "function" ? language.apply(method, value, []) : value;
      if (!isObject(result)) return result;
    }
  }
  throw new TypeError("Cannot convert object to primitive value");
}

export function toKey(value: unknown): PropertyKey {
  const key = toPrimitive(value, "string");
  return typeof key === "symbol" ? key : `${key}`;
}

function binary(operator: string, left: unknown, right: unknown): unknown {
  const equality = operator === "==" || operator === "!=";
  const comparesIdentity =
    (isObject(left) && isObject(right)) || (left ?? null) === null || (right ?? null) === null;
  if (equality && comparesIdentity) return (left === right) === (operator === "==");
  const hint = equality || operator === "+" ? "default" : "number";
  return language.binary(operator, toPrimitive(left, hint), toPrimitive(right, hint));
}

function callWithPrimitives(
  callee: Method,
  self: unknown,
  values: unknown[],
  hint: "string" | "number",
  except: number | undefined,
  withThis: boolean,
): unknown {
  const receiver = withThis ? toPrimitive(self, "string") : self;
  const otherHint = hint === "number" ? "string" : "number";
  for (let index = 0; index < values.length; index++)
    values[index] = toPrimitive(values[index], index === except ? otherHint : hint);
  return language.apply(callee, receiver, values);
}

/** Object spread, and the rest of an object pattern. */
function copyProperties(
  target: Dictionary,
  source: Dictionary | null | undefined,
  excluded: PropertyKey[],
): void {
  if (source === undefined || source === null) return;
  for (const key of language.copyableKeys(source)) {
    let wanted = true;
    for (const other of excluded) wanted &&= toKey(other) !== key;
    if (wanted) language.defineValue(target, key, source[key], true);
  }
}

language.installHelpers({
  toKey,
  binary,
  callWithPrimitives,
  copyProperties,
  unary: (operator: string, value: unknown): unknown =>
    language.unary(operator, toPrimitive(value, operator === "text" ? "string" : "number")),
  get: (object: Dictionary, key: unknown): unknown => object[toKey(key)],
  set: (object: Dictionary, key: unknown, value: unknown): void => {
    object[toKey(key)] = value;
  },
  setNumber: (object: Dictionary, key: PropertyKey, value: unknown): void => {
    object[key] = toPrimitive(value, "number");
  },
  has: (object: Dictionary, key: unknown): boolean => toKey(key) in object,
  remove: (object: Dictionary, key: unknown): boolean => delete object[toKey(key)],
  instanceOf: (value: unknown, type: Record<symbol, Method>): boolean => !!type[HAS_INSTANCE](value),
});
