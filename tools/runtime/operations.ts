// What compiled code calls for whatever it does not do inline. Each takes the caller's depth first.
import { undefinedName } from "./advice.ts";
import { callHelper } from "./helpers.ts";
import { OBJECT_BYTES, SLOT_BYTES } from "./limits.ts";
import { add, binary, unary } from "./operators.ts";
import { charge, cpu } from "./processor.ts";
import {
  combine,
  define,
  get,
  hostPrototype,
  privateRecord,
  prototypeOf,
  resolve,
  set,
  setPrototype,
  setSuper,
} from "./properties.ts";
import { spreadCall } from "./spread-calls.ts";
import { type Box, Closure, type GuestObject, isObject, PRIVATE, UNSET, type Value } from "./values.ts";

/** True for an array that iterates by index, as it does unless a program says otherwise. */
function isOrdinaryArray(value: Value): value is Value[] {
  return Array.isArray(value) && value[Symbol.iterator] === Array.prototype[Symbol.iterator];
}

/** Gives a function its `prototype`, and that its `constructor`. */
export function attachPrototype(closure: Closure, prototype: object, writable: boolean): void {
  Object.defineProperty(prototype, "constructor", { value: closure, writable: true, configurable: true });
  Object.defineProperty(closure, "prototype", { value: prototype, writable });
}

export function inheritsFrom(value: Value, prototype: Value): boolean {
  if (!isObject(prototype)) throw new TypeError(`Function has non-object prototype in instanceof check`);
  return Object.prototype.isPrototypeOf.call(hostPrototype(prototype), value as object);
}

function describeKey(key: Value): string {
  return typeof key === "symbol" ? `[${key.description}]` : String(key);
}

export const operations = {
  add,
  binary,
  unary,
  get,
  set,
  setSuper,
  define,
  resolve,
  undefinedName,

  apply: spreadCall("call"),
  construct: spreadCall("construct"),

  throwError(depth: number, type: string, message: string): Value {
    return callHelper(depth, "throwError", type, message);
  },

  unset(_depth: number, { name }: Box): never {
    if (name !== "this") throw new ReferenceError(`Cannot access '${name}' before initialization`);
    throw new ReferenceError(
      "Must call super constructor in derived class before accessing 'this' or returning from derived constructor",
    );
  },

  isPrimitive: (_depth: number, value: Value): boolean => !isObject(value),

  toKey(depth: number, key: Value): Value {
    return isObject(key) ? callHelper(depth, "toKey", key) : key;
  },

  has(depth: number, object: Value, key: Value): Value {
    return isObject(key) ? callHelper(depth, "has", object, key) : (key as PropertyKey) in (object as object);
  },

  remove(depth: number, object: Value, key: Value): Value {
    return isObject(key)
      ? callHelper(depth, "remove", object, key)
      : delete (object as GuestObject)[key as PropertyKey];
  },

  instanceOf(depth: number, value: Value, type: Value): Value {
    const custom = isObject(type) && type[Symbol.hasInstance] !== undefined;
    if (custom) return callHelper(depth, "instanceOf", value, type);
    if (!isObject(type)) throw new TypeError("Right-hand side of 'instanceof' is not an object");
    if (!Closure.is(type)) throw new TypeError("Right-hand side of 'instanceof' is not callable");
    return isObject(value) && inheritsFrom(value, (type as Value as GuestObject).prototype);
  },

  // Classes and object literals.

  prototypeOf: (_depth: number, object: Value): Value => prototypeOf(object),

  inherit(_depth: number, object: Value, prototype: Value): void {
    if (isObject(prototype) || prototype === null) setPrototype(object, prototype);
  },

  instantiate(_depth: number, newTarget: Value): Value {
    cpu.allocated += OBJECT_BYTES;
    return Object.create(hostPrototype((newTarget as GuestObject).prototype));
  },

  checkFirstSuper(_depth: number, self: Box): void {
    if (self.value !== UNSET) throw new ReferenceError("Super constructor may only be called once");
  },

  /** Returns the class's prototype. `heritage` is empty for a class that extends nothing. */
  defineClass(_depth: number, closure: Closure, ...heritage: Value[]): Value {
    const [parent] = heritage;
    let inherited: object | null = heritage.length === 0 ? Object.prototype : null;
    if (heritage.length > 0 && parent !== null) {
      if (!Closure.is(parent) || Closure.routine(parent).construct === undefined) {
        const shown = isObject(parent) ? "#<Object>" : String(parent);
        throw new TypeError(`Class extends value ${shown} is not a constructor or null`);
      }
      Object.setPrototypeOf(closure, parent);
      inherited = hostPrototype((parent as Value as GuestObject).prototype);
    }
    const prototype: object = Object.create(inherited);
    attachPrototype(closure, prototype, false);
    return prototype;
  },

  /** Names a function after its computed key, unless it is a class with a static `name`. */
  nameAfter(_depth: number, closure: Closure, key: Value): void {
    if (Object.hasOwn(closure, "name")) return;
    Object.defineProperty(closure, "name", { value: describeKey(key), configurable: true });
  },

  defineMethod(
    depth: number,
    object: Value,
    key: Value,
    method: Value,
    kind: string,
    enumerable: boolean,
  ): void {
    const existing: Value = Object.getOwnPropertyDescriptor(object, key as PropertyKey)?.value;
    define(depth, object, key, combine(existing, method, kind), enumerable);
  },

  definePrivate(_depth: number, object: Value, key: string, value: Value, kind: string): void {
    const record = privateRecord(object as GuestObject);
    if (key in record && kind !== "get" && kind !== "set") {
      throw new TypeError(`Cannot initialize ${key.split(" ")[0]} twice on the same object`);
    }
    cpu.allocated += OBJECT_BYTES;
    record[key] = combine(record[key], value, kind);
  },

  hasPrivate(_depth: number, object: Value, key: string): boolean {
    if (!isObject(object))
      throw new TypeError(`Cannot use 'in' operator to search for '${key.split(" ")[0]}'`);
    return Object.hasOwn(object, PRIVATE) && key in privateRecord(object);
  },

  missingPrivate(_depth: number, key: string): never {
    throw new TypeError(
      `Cannot read private member ${key.split(" ")[0]} from an object whose class did not declare it`,
    );
  },

  copyProperties(depth: number, target: Value, source: Value, excluded: Value): Value {
    return callHelper(depth, "copyProperties", target, source, excluded);
  },

  // Arrays and iteration.

  append(_depth: number, array: Value[], value: Value): void {
    cpu.allocated += SLOT_BYTES;
    array.push(value);
  },

  appendHole(_depth: number, array: Value[]): void {
    array.length++;
  },

  spread(depth: number, array: Value[], source: Value, text: string): Value {
    if (!isOrdinaryArray(source)) return callHelper(depth, "spread", array, source, text);
    charge(source.length * SLOT_BYTES);
    for (let index = 0; index < source.length; index++) array.push(source[index]);
    return undefined;
  },

  /** A pattern indexes an ordinary array, and pulls the values of anything else from a cursor. */
  cursorUnlessArray(depth: number, source: Value, text: string): Value {
    return isOrdinaryArray(source) ? undefined : callHelper(depth, "openCursor", source, text);
  },

  pull: (depth: number, cursor: Value, rest: boolean): Value => callHelper(depth, "pull", cursor, rest),

  release: (depth: number, cursor: Value, thrown: boolean): Value =>
    callHelper(depth, "release", cursor, thrown),

  cannotDestructure(_depth: number, property: string, text: Value, value: Value): never {
    throw new TypeError(`Cannot destructure ${property}'${text}' as it is ${value}.`);
  },

  templateStrings(_depth: number, pieces: readonly { cooked: string | null; raw: string }[]): Value {
    const strings = pieces.map(({ cooked }) => cooked ?? undefined);
    const value = Object.freeze(pieces.map(({ raw }) => raw));
    return Object.freeze(Object.defineProperty(strings, "raw", { value }));
  },

  restOfArray(_depth: number, array: Value[], start: number): Value {
    charge(OBJECT_BYTES + array.length * SLOT_BYTES);
    return Array.from(Array.prototype.slice.call(array, start));
  },

  iterate: (depth: number, source: Value, text: string): Value => callHelper(depth, "iterate", source, text),

  iterateUnlessArray(depth: number, source: Value, text: string): Value {
    return isOrdinaryArray(source) ? undefined : callHelper(depth, "iterate", source, text);
  },

  advance: (depth: number, iterator: Value): Value => callHelper(depth, "advance", iterator),

  close: (depth: number, iterator: Value, thrown: boolean): Value =>
    callHelper(depth, "close", iterator, thrown),

  delegate: (depth: number, iterator: Value, command: Value): Value =>
    callHelper(depth, "delegate", iterator, command),

  /** The keys that `for…in` visits, last first. */
  enumerate(_depth: number, object: Value): Value {
    // Each index becomes a string.
    const isIndexed = typeof object === "string" || object instanceof String || ArrayBuffer.isView(object);
    if (isIndexed) charge(((object as string).length ?? 0) * OBJECT_BYTES);
    const keys: string[] = [];
    for (const key in object as object) keys.push(key);
    charge(keys.length * SLOT_BYTES);
    return keys.reverse();
  },

  /** The next of those keys that has not been deleted meanwhile. */
  nextKey(_depth: number, object: Value, keys: string[]): Value {
    let key = keys.pop();
    while (key !== undefined && !(key in Object(object))) key = keys.pop();
    return key;
  },
};

export type RuntimeOperation = keyof typeof operations;
