// Reflection on objects, and symbols. Nothing here runs a getter, or shows a host prototype or a private member.
import { isHardened } from "../../harden.ts";
import { OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { inheritsFrom } from "../../operations.ts";
import { charge, chargeString } from "../../processor.ts";
import { FROZEN_BUILTINS, get, hostPrototype, ownKeys, prototypeOf, setPrototype } from "../../properties.ts";
import { Closure, isObject, type Value } from "../../values.ts";
import { control, type Effects, native } from "../define.ts";
import { chargeArray, LONGEST_ARRAY, shown, typedKind, typedLength } from "./checks.ts";
import { type Descriptor, defineProperty, describe } from "./descriptors.ts";

/** How many keys an object has that do not exist as strings until they are listed. */
function countIndexes(object: Value): number {
  if (typedKind(object)) return typedLength(object);
  if (Array.isArray(object)) return object.length > LONGEST_ARRAY ? 0 : object.length;
  // A wrapped string is known by its fixed length, since its prototype can be changed.
  const length = Object.getOwnPropertyDescriptor(object, "length");
  return length?.configurable === false && length.value > 0 && isText(object) ? length.value : 0;
}

function isText(value: Value): boolean {
  try {
    return typeof String.prototype.valueOf.call(value) === "string";
  } catch {
    return false;
  }
}

function listKeys<Key>(object: Value, list: (object: object) => Key[]): Key[] {
  charge(countIndexes(object) * OBJECT_BYTES);
  const keys = list(object as object);
  chargeArray(keys.length);
  return keys;
}

function checkPrototype(prototype: Value): void {
  if (isObject(prototype) || prototype === null) return;
  throw new TypeError(`Object prototype may only be an Object or null: ${shown(prototype)}`);
}

/** True if no property can be added, and `isFixed` holds for each that there is. */
function isLocked(object: Value, isFixed: (descriptor: Descriptor) => boolean): boolean {
  if (!isObject(object)) return true;
  if (Object.isExtensible(object)) return false;
  return listKeys(object, ownKeys).every((key) => isFixed(describe(object, key) as Descriptor));
}

/** The check for a cycle follows the new prototype's own. */
const RELINKS: Effects = { writes: [0], readsShapes: [1], reshapes: true };

/** The statics of `Object` that are one step. */
export const objectStatics = {
  keys: native({ reads: [0] }, (object: Value): string[] => listKeys(object, Object.keys)),
  getOwnPropertyNames: native({ reads: [0] }, (object: Value): string[] =>
    listKeys(object, Object.getOwnPropertyNames),
  ),
  getOwnPropertySymbols: native({ reads: [0] }, (object: Value): Value[] =>
    listKeys(object, ownKeys).filter((key) => typeof key === "symbol"),
  ),
  getPrototypeOf: native({ reads: [0] }, prototypeOf),
  setPrototypeOf: native(RELINKS, (object: Value, prototype: Value): Value => {
    checkPrototype(prototype);
    setPrototype(object, prototype);
    return object;
  }),
  is: native({}, Object.is),
  freeze: native({ writes: [0], reshapes: true }, (object: Value): Value => Object.freeze(object)),
  seal: native({ writes: [0] }, (object: Value): Value => Object.seal(object)),
  preventExtensions: native({ writes: [0] }, (object: Value): Value => Object.preventExtensions(object)),
  isExtensible: native({ reads: [0] }, Object.isExtensible),
  isSealed: native({ reads: [0] }, (object: Value): boolean =>
    isLocked(object, ({ configurable }) => !configurable),
  ),
  isFrozen: native({ reads: [0] }, (object: Value): boolean =>
    isLocked(object, ({ configurable, writable }) => !configurable && !writable),
  ),
};

export const objectPrototype = {
  hasOwnProperty: native({ reads: ["this"], converts: "string" }, Object.prototype.hasOwnProperty),
  propertyIsEnumerable: native(
    { reads: ["this"], converts: "string" },
    Object.prototype.propertyIsEnumerable,
  ),
  isPrototypeOf: native({ reads: [0], readsShapes: [0] }, function (this: Value, value: Value): boolean {
    return isObject(this) && inheritsFrom(value, this);
  }),
};

/** What the prelude builds the rest from. Keys must be primitives. */
export const objects = {
  shown: native({}, shown),
  /** Why `object` cannot be given the property `key`, which it has already if `exists`. */
  whyFixed: native({}, (object: object, key: PropertyKey, exists: boolean): string => {
    if (isHardened(object)) return `Cannot define ${shown(key)}: ${FROZEN_BUILTINS}`;
    return exists
      ? `Cannot redefine property: ${shown(key)}`
      : `Cannot define property ${shown(key)}, object is not extensible`;
  }),
  isBuiltin: native({}, (value: Value): boolean => isObject(value) && isHardened(value)),
  create: native({}, (prototype: Value): object => {
    checkPrototype(prototype);
    charge(OBJECT_BYTES);
    return Object.create(hostPrototype(prototype));
  }),
  wrap: native({}, (value: Value): object => {
    charge(OBJECT_BYTES);
    return Object(value);
  }),
  ownKeys: native({ reads: [0] }, (object: Value): PropertyKey[] => listKeys(object, ownKeys)),
  hasOwn: native({ reads: [0] }, (object: Value, key: PropertyKey): boolean =>
    Object.hasOwn(object as object, key),
  ),
  describe: native({ reads: [0] }, (object: Value, key: PropertyKey): Descriptor | undefined => {
    charge(OBJECT_BYTES + 4 * SLOT_BYTES);
    return describe(object, key);
  }),
  define: native({ reads: [2], writes: [0], reshapes: true }, defineProperty),
  remove: native({ writes: [0], reshapes: 1 }, Reflect.deleteProperty),
  trySetPrototype: native(RELINKS, (object: object, prototype: Value): boolean => {
    checkPrototype(prototype);
    return Reflect.setPrototypeOf(object, hostPrototype(prototype));
  }),
  getFor: control<(object: object, key: PropertyKey, receiver: Value) => Value>(
    { reads: ["lineage"] },
    (depth, _callee, _self, object, key, receiver) => get(depth, object, key, receiver),
  ),
  isConstructor: native(
    {},
    (value: Value): boolean => Closure.is(value) && Closure.routine(value).construct !== undefined,
  ),
};

function symbolValue(this: Value): symbol {
  return Symbol.prototype.valueOf.call(this);
}

export const symbols = {
  Symbol: native({ converts: "string" }, (description?: string): symbol => {
    charge(OBJECT_BYTES);
    return Symbol(description);
  }),
  /** All processes share the registry. None can tell, because it cannot be listed and answers every key. */
  for: native({ converts: "string" }, (key: string): symbol => {
    chargeString(`${key}`.length);
    return Symbol.for(key);
  }),
  keyFor: native({}, Symbol.keyFor),
};

export const symbolPrototype = {
  valueOf: native({}, symbolValue),
  toString: native({}, function (this: Value): string {
    const symbol = symbolValue.call(this);
    chargeString("Symbol()".length + (symbol.description?.length ?? 0));
    return symbol.toString();
  }),
};
