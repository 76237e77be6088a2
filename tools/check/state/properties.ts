// Copying the properties of a guest object, and putting them back.
import { CAPTURES, type GuestObject, ROUTINE, type Value } from "../../runtime/values.ts";
import { SearchStopped } from "../settings.ts";

export interface Properties {
  readonly prototype: object | null;
  readonly extensible: boolean;
  /** In order. Undefined for an array that has every element and nothing else. */
  readonly keys: readonly PropertyKey[] | undefined;
  readonly values: readonly Value[];
  /** Plain stores cannot change these, so they are read only around a step that can. */
  attributes: readonly (number | undefined)[] | undefined;
}

const WRITABLE = 1;
const ENUMERABLE = 2;
const CONFIGURABLE = 4;
export const PLAIN = WRITABLE | ENUMERABLE | CONFIGURABLE;

function keysOf(object: GuestObject): PropertyKey[] {
  const keys = Reflect.ownKeys(object);
  // The elements of a typed array are its buffer's, and a closure's two fields never change.
  if (ArrayBuffer.isView(object)) return keys.slice((object as Value as Uint8Array).length ?? 0);
  return object[ROUTINE] === undefined ? keys : keys.filter((key) => key !== ROUTINE && key !== CAPTURES);
}

function isDense(object: GuestObject, keys: readonly PropertyKey[]): object is GuestObject & Value[] {
  return Array.isArray(object) && keys.length === object.length + 1 && keys[object.length] === "length";
}

function attributesOf(object: GuestObject, key: PropertyKey): number | undefined {
  const found = Object.getOwnPropertyDescriptor(object, key);
  if (found === undefined) return undefined;
  return (
    (found.writable ? WRITABLE : 0) |
    (found.enumerable ? ENUMERABLE : 0) |
    (found.configurable ? CONFIGURABLE : 0)
  );
}

/** Call it before a step that may delete or redefine a property. */
export function recordAttributes(object: GuestObject, properties: Properties): void {
  properties.attributes ??= properties.keys?.map((key) => attributesOf(object, key));
}

export function readProperties(object: GuestObject, withAttributes: boolean): Properties {
  const keys = keysOf(object);
  const dense = isDense(object, keys);
  const values: Value[] = [];
  if (dense) for (let index = 0; index < object.length; index++) values.push(object[index]);
  else for (const key of keys) values.push(object[key]);
  const properties: Properties = {
    prototype: Object.getPrototypeOf(object),
    extensible: Object.isExtensible(object),
    keys: dense ? undefined : keys,
    values,
    attributes: undefined,
  };
  if (withAttributes) recordAttributes(object, properties);
  return properties;
}

function restoreElements(array: GuestObject & Value[], values: readonly Value[]): void {
  const keys = Reflect.ownKeys(array);
  for (let last = keys.length - 1; keys[last] !== "length"; last--) delete array[keys[last]];
  if (array.length > values.length) array.length = values.length;
  for (let index = 0; index < values.length; index++) array[index] = values[index];
}

function restoreKeyed(
  object: GuestObject,
  keys: readonly PropertyKey[],
  { values, attributes }: Properties,
): void {
  const present = keysOf(object);
  let same = 0;
  while (same < present.length && present[same] === keys[same]) same++;
  // A key's place in the order is its time of creation, so all from the first difference on are made anew.
  for (let index = present.length - 1; index >= same; index--) {
    const key = present[index];
    if (!Reflect.deleteProperty(object, key) && !keys.includes(key)) delete object[key];
  }
  for (let index = 0; index < keys.length; index++) {
    const [key, value, flags] = [keys[index], values[index], attributes?.[index]];
    if (flags === undefined && (index < same || Object.hasOwn(object, key))) {
      if (!Object.is(object[key], value)) object[key] = value;
    } else {
      const [writable, enumerable, configurable] = [WRITABLE, ENUMERABLE, CONFIGURABLE].map(
        (bit) => ((flags ?? PLAIN) & bit) !== 0,
      );
      Object.defineProperty(object, key, { value, writable, enumerable, configurable });
    }
  }
}

export function restoreProperties(object: GuestObject, properties: Properties): void {
  try {
    if (properties.extensible !== Object.isExtensible(object)) throw new TypeError("it cannot be thawed");
    if (Object.getPrototypeOf(object) !== properties.prototype)
      Object.setPrototypeOf(object, properties.prototype);
    if (properties.keys === undefined) restoreElements(object as GuestObject & Value[], properties.values);
    else restoreKeyed(object, properties.keys, properties);
  } catch {
    throw new SearchStopped(
      "an object was frozen, sealed or given a fixed property some steps after it was made, and that cannot be " +
        "undone. Do it as the object is made, or before the first spawn()",
    );
  }
}
