// Properties and prototypes, and the wall between guest objects and the host's.
//
// Guest objects inherit from the host's own prototypes, which keeps them fast. Guests never see those:
// each has a frozen twin, written in guest code, that stands in for it. A lookup that meets a host function
// has met either a built-in, and gets the twin's member instead, or an accessor.
import { callHelper } from "./helpers.ts";
import { SLOT_BYTES } from "./limits.ts";
import { charge } from "./processor.ts";
import {
  CAPTURES,
  Closure,
  call,
  type GuestObject,
  isObject,
  PRIVATE,
  ROUTINE,
  type Value,
} from "./values.ts";

/** A guest getter and setter, kept as the property's value. It is a host function only to be noticed. */
export interface Accessor {
  (): void;
  readonly getter: Value;
  readonly setter: Value;
}

export function createAccessor(getter: Value, setter: Value): Accessor {
  const accessor = Object.assign((): void => undefined, { getter, setter });
  return Object.freeze(Object.setPrototypeOf(accessor, null));
}

export function isAccessor(value: Value): value is Accessor {
  return typeof value === "function" && "getter" in value;
}

/** The built-ins that `harden.ts` has frozen. */
export const hardened = new WeakSet<object>();

export const FROZEN_BUILTINS = "built-ins are frozen, because all processes share them";

const twins = new Map<Value, Value>();
const originals = new Map<Value, object>();
const builtins = new Map<Value, Value>();

/** Makes `twin` stand for a host prototype. A method that the twin lacks does not exist for guests. */
export function installTwin(original: object, twin: GuestObject): void {
  twins.set(original, twin);
  originals.set(twin, original);
  for (const key of Reflect.ownKeys(twin)) {
    // Functions have no host methods of their own, so they get markers.
    if (original === Closure.prototype && !Object.hasOwn(original, key)) {
      Object.defineProperty(original, key, { value: (): void => undefined, writable: true });
    }
    const method: Value = Object.getOwnPropertyDescriptor(original, key)?.value;
    if (typeof method === "function" && !builtins.has(method)) builtins.set(method, twin[key]);
  }
}

export function hasTwin(prototype: object): boolean {
  return twins.has(prototype);
}

export function installedTwins(): Value[] {
  return [...twins.values()];
}

/** What guests see of a value that was read from a property without running its getter. */
export function guestView(value: Value): Value {
  return typeof value === "function" ? builtins.get(value) : value;
}

export function prototypeOf(value: Value): Value {
  const prototype: Value = Object.getPrototypeOf(value);
  if (twins.has(prototype)) return twins.get(prototype);
  // A prototype whose own constructor is a host function is the host's. Without a twin it is skipped.
  const maker: Value =
    isObject(prototype) && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const foreign = typeof prototype === "function" || (typeof maker === "function" && !isAccessor(maker));
  return foreign ? prototypeOf(prototype) : prototype;
}

/** The object to put in a prototype chain when a guest asks for `prototype`. */
export function hostPrototype(prototype: Value): object | null {
  return originals.get(prototype) ?? (prototype as object | null);
}

export function setPrototype(object: Value, prototype: Value): void {
  Object.setPrototypeOf(object, hostPrototype(prototype));
}

export function ownKeys(object: Value): (string | symbol)[] {
  return Reflect.ownKeys(Object(object)).filter(
    (key) => key !== PRIVATE && key !== ROUTINE && key !== CAPTURES,
  );
}

/** Finishes a lookup that met the host function `found`. */
export function resolve(depth: number, found: Value, receiver: Value): Value {
  const builtin = builtins.get(found);
  if (builtin !== undefined) return builtin;
  return isAccessor(found) && found.getter !== undefined ? call(depth, found.getter, receiver) : undefined;
}

/** True if `key` would run the host's `__proto__` accessor on `object`. */
function meansPrototype(object: Value, key: Value): boolean {
  if (key !== "__proto__" || object === undefined || object === null) return false;
  for (let link = Object(object); link !== null; link = Object.getPrototypeOf(link)) {
    if (Object.hasOwn(link, key)) return link === Object.prototype;
  }
  return false;
}

export function get(depth: number, object: Value, key: Value, receiver: Value): Value {
  if (isObject(key)) return callHelper(depth, "get", object, key);
  if (meansPrototype(object, key)) return prototypeOf(receiver);
  const found = (object as GuestObject)[key as PropertyKey];
  return typeof found === "function" ? resolve(depth, found, receiver) : found;
}

function callSetter(depth: number, { setter }: Accessor, key: Value, receiver: Value, value: Value): Value {
  if (setter !== undefined) return call(depth, setter, receiver, value);
  throw new TypeError(
    `Cannot set property ${String(key).split(" ")[0]} of #<Object> which has only a getter`,
  );
}

export function isTypedElement(object: Value, key: Value): boolean {
  return (
    ArrayBuffer.isView(object) && (typeof key === "number" || (typeof key === "string" && /^\d+$/.test(key)))
  );
}

export function set(depth: number, object: Value, key: Value, receiver: Value, value: Value): Value {
  if (isObject(key)) return callHelper(depth, "set", object, key, value);
  if (meansPrototype(object, key))
    return isObject(value) || value === null ? setPrototype(object, value) : undefined;
  const found = (object as GuestObject | undefined)?.[key as PropertyKey];
  if (isAccessor(found)) return callSetter(depth, found, key, receiver, value);
  // The host would make a number of the value without running its `valueOf`.
  const needsNumber = key === "length" ? Array.isArray(object) : isTypedElement(object, key);
  if (needsNumber && isObject(value)) return callHelper(depth, "setNumber", object, key, value);
  if (found === undefined) charge(4 * SLOT_BYTES);
  try {
    (object as GuestObject)[key as PropertyKey] = value;
  } catch (error) {
    refuseStore(error, object, key);
  }
  return undefined;
}

/** Throws for a store that the host has refused with `error`. */
export function refuseStore(error: unknown, object: Value, key: Value): never {
  const name = String(key);
  if (object === undefined || object === null)
    throw new TypeError(`Cannot set properties of ${object} (setting '${name}')`);
  if (!isObject(object) && !Object.hasOwn(Object(object), key as PropertyKey))
    throw new TypeError(`Cannot create property '${name}' on ${typeof object} '${String(object)}'`);
  let holder = object;
  while (holder !== null && !Object.hasOwn(holder, key as PropertyKey))
    holder = Object.getPrototypeOf(holder);
  const inheritsFrozen = holder !== null && hardened.has(holder) && Object.isExtensible(object);
  if (hardened.has(object) || inheritsFrozen) throw new TypeError(`Cannot set ${name}: ${FROZEN_BUILTINS}`);
  throw error;
}

/** `super[key] = value`: the parent's setter if it has one, or else a property of the receiver. */
export function setSuper(depth: number, parent: Value, key: Value, receiver: Value, value: Value): Value {
  const found =
    isObject(key) || key === "__proto__" ? undefined : (parent as GuestObject)[key as PropertyKey];
  return isAccessor(found)
    ? callSetter(depth, found, key, receiver, value)
    : define(depth, receiver, key, value);
}

export function define(
  _depth: number,
  object: Value,
  key: Value,
  value: Value,
  enumerable: Value = true,
): undefined {
  charge(SLOT_BYTES);
  const name = key as PropertyKey;
  if (enumerable && !(name in (object as object))) (object as GuestObject)[name] = value;
  else
    Object.defineProperty(object, name, {
      value,
      enumerable: !!enumerable,
      writable: true,
      configurable: true,
    });
  return undefined;
}

/** What a property holds once `method` is added to it as a getter, a setter or a plain method. */
export function combine(existing: Value, method: Value, kind: Value): Value {
  if (kind !== "get" && kind !== "set") return method;
  const other = isAccessor(existing) ? existing : undefined;
  return kind === "get" ? createAccessor(method, other?.setter) : createAccessor(other?.getter, method);
}

/** The record of an object's private members, which is made on first use. */
export function privateRecord(object: GuestObject): GuestObject {
  // Objects inherit the key like any other, so a record says whose it is.
  if (!Object.hasOwn(object, PRIVATE)) object[PRIVATE] = { owner: object };
  return object[PRIVATE] as GuestObject;
}
