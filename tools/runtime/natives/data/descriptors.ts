// Property descriptors as guests see them. To the host, a guest accessor is a data property with a marker.
import { OBJECT_BYTES } from "../../limits.ts";
import { charge } from "../../processor.ts";
import { createAccessor, guestView, isAccessor } from "../../properties.ts";
import { type GuestObject, isObject, type Value } from "../../values.ts";
import { typedKind } from "./checks.ts";

/** Only the fields that were asked for are present, and none is a getter. */
export interface Descriptor {
  value?: Value;
  writable?: boolean;
  get?: Value;
  set?: Value;
  enumerable?: boolean;
  configurable?: boolean;
}

export function describe(object: Value, key: PropertyKey): Descriptor | undefined {
  const found = Object.getOwnPropertyDescriptor(object, key);
  if (found === undefined) return undefined;
  const { writable = false, enumerable, configurable } = found;
  // The only host accessors on guest objects are those of `harden.ts`, which stand for constants.
  const value = (object as GuestObject)[key];
  if (isAccessor(value)) return { get: value.getter, set: value.setter, enumerable, configurable };
  return { value: guestView(value), writable, enumerable, configurable };
}

function isElement(object: object, key: PropertyKey): boolean {
  if (typeof key === "symbol" || !(Array.isArray(object) || typedKind(object))) return false;
  return `${Number(key) >>> 0}` === `${key}`;
}

/** True where the host would turn a stored value into a number. */
function holdsNumber(object: object, key: PropertyKey): boolean {
  return Array.isArray(object) ? key === "length" : isElement(object, key);
}

/** What to ask of the host so that a guest gets `wanted`, or undefined if that is forbidden. */
function translate(current: Descriptor | undefined, wanted: Descriptor): PropertyDescriptor | undefined {
  const { get, set, ...rest } = wanted;
  const wasAccessor = current !== undefined && "get" in current;
  const fixed = current?.configurable === false;
  if ("get" in wanted || "set" in wanted) {
    const getter = "get" in wanted ? get : current?.get;
    const setter = "set" in wanted ? set : current?.set;
    if (!fixed) return { ...rest, value: createAccessor(getter, setter), writable: true };
    return wasAccessor && getter === current.get && setter === current.set ? rest : undefined;
  }
  if (!wasAccessor || !("value" in wanted || "writable" in wanted)) return rest;
  return fixed ? undefined : { value: undefined, writable: false, ...rest };
}

/** Returns false if the object forbids the change. */
export function defineProperty(object: object, key: PropertyKey, wanted: Descriptor): boolean {
  if (("get" in wanted || "set" in wanted) && isElement(object, key)) {
    throw new TypeError("An element of an array cannot have a getter or a setter");
  }
  if (isObject(wanted.value) && holdsNumber(object, key)) {
    throw new TypeError(`Property ${String(key)} must be defined as a number, not an object`);
  }
  const translated = translate(describe(object, key), wanted);
  charge(OBJECT_BYTES);
  return translated !== undefined && Reflect.defineProperty(object, key, translated);
}
