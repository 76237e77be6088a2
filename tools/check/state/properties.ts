// Copying the properties of a guest object, and putting them back.
import { CAPTURES, type GuestObject, PRIVATE, ROUTINE, type Value } from "../../runtime/values.ts";
import { SearchStopped } from "../settings.ts";

/** In order. The versions of an object share one of these for as long as its keys stay the same. */
export interface Keys {
  readonly list: readonly PropertyKey[];
  /** The heap's number for the list, once it has worked that out. */
  number: number | undefined;
}

export interface Properties {
  readonly prototype: object | null;
  /** 0 if it is extensible, and 1 to 3 if it is not, is sealed, or is frozen. */
  readonly locked: number;
  /** Undefined for an array that has every element and nothing else. */
  readonly keys: Keys | undefined;
  readonly values: readonly Value[];
  /** Plain stores cannot change these, so they are read only once some step could have. */
  attributes: readonly (number | undefined)[] | undefined;
}

const WRITABLE = 1;
const ENUMERABLE = 2;
const CONFIGURABLE = 4;
export const PLAIN = WRITABLE | ENUMERABLE | CONFIGURABLE;

/** Listing the keys of a typed array lists every element. A long one is taken to have only the names stored in it. */
const LONG_VIEW = 4096;
const namesInViews = new WeakMap<object, Set<PropertyKey>>();

export function noteStoreInView(object: object, key: PropertyKey): void {
  if (ArrayBuffer.isView(object) && (typeof key === "symbol" || Number.isNaN(Number(key))))
    namesInViews.set(object, (namesInViews.get(object) ?? new Set<PropertyKey>()).add(key));
}

function keysOf(object: GuestObject): PropertyKey[] {
  if (ArrayBuffer.isView(object) && object.byteLength > LONG_VIEW)
    return [PRIVATE, ...(namesInViews.get(object) ?? [])].filter((key) => Object.hasOwn(object, key));
  const keys = Reflect.ownKeys(object);
  // The elements of a typed array are its buffer's, and a closure's two fields never change.
  if (ArrayBuffer.isView(object)) return keys.slice((object as Value as Uint8Array).length ?? 0);
  return object[ROUTINE] === undefined ? keys : keys.filter((key) => key !== ROUTINE && key !== CAPTURES);
}

function isDense(object: GuestObject, keys: readonly PropertyKey[]): object is GuestObject & Value[] {
  return Array.isArray(object) && keys.length === object.length + 1 && keys[object.length] === "length";
}

function lockedness(object: object): number {
  return Object.isExtensible(object)
    ? 0
    : 1 + Number(Object.isSealed(object)) + Number(Object.isFrozen(object));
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
  properties.attributes ??= properties.keys?.list.map((key) => attributesOf(object, key));
}

function elementsOf(array: Value[]): Value[] | undefined {
  const elements: Value[] = [];
  for (let index = 0; index < array.length; index++) {
    if (array[index] === undefined && !(index in array)) return undefined;
    elements.push(array[index]);
  }
  return elements;
}

/** Listing keys is slow. `earlier` saves that for an object of which only values or elements have changed. */
export function readProperties(
  object: GuestObject,
  earlier: Properties | undefined,
  withAttributes: boolean,
): Properties {
  const isArray = Array.isArray(object);
  if (earlier !== undefined && isArray === (earlier.keys === undefined)) {
    const values = isArray ? elementsOf(object) : earlier.keys?.list.map((key) => object[key]);
    const { prototype, locked, keys, attributes } = earlier;
    if (values !== undefined) return { prototype, locked, keys, values, attributes };
  }
  const keys = keysOf(object);
  const elements = isDense(object, keys) ? elementsOf(object) : undefined;
  const properties: Properties = {
    prototype: Object.getPrototypeOf(object),
    locked: lockedness(object),
    keys: elements ? undefined : { list: keys, number: undefined },
    values: elements ?? keys.map((key) => object[key]),
    attributes: undefined,
  };
  if (withAttributes) recordAttributes(object, properties);
  return properties;
}

export function haveSameShape(left: Properties, right: Properties): boolean {
  return left.keys === right.keys && left.prototype === right.prototype && left.locked === right.locked;
}

/** For an object that is known to hold `from`. Looking a key up costs far more than comparing two copies. */
export function changeValues(object: GuestObject, { list }: Keys, from: Properties, to: Properties): void {
  for (let index = 0; index < list.length; index++)
    if (!Object.is(from.values[index], to.values[index])) object[list[index]] = to.values[index];
}

function restoreValues(object: GuestObject, { keys, values }: Properties): void {
  if (keys === undefined && (object.length as number) > values.length) object.length = values.length;
  for (let index = 0; index < values.length; index++) {
    const key = keys === undefined ? index : keys.list[index];
    const isMissing = keys === undefined && !(index in object);
    if (isMissing || !Object.is(object[key], values[index])) object[key] = values[index];
  }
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

export function restoreProperties(object: GuestObject, properties: Properties, hasShape: boolean): void {
  // A built-in on an array with holes can add and remove keys as it goes.
  if (hasShape && Array.isArray(object) === (properties.keys === undefined)) {
    restoreValues(object, properties);
    return;
  }
  try {
    if (properties.locked !== lockedness(object)) throw new TypeError("it cannot be thawed");
    if (Object.getPrototypeOf(object) !== properties.prototype)
      Object.setPrototypeOf(object, properties.prototype);
    if (properties.keys !== undefined) restoreKeyed(object, properties.keys.list, properties);
    else {
      const keys = Reflect.ownKeys(object);
      for (const key of keys.slice(keys.indexOf("length") + 1)) delete object[key];
      restoreValues(object, properties);
    }
  } catch {
    throw new SearchStopped(
      "an object was frozen, sealed or given a fixed property some steps after it was made, and that cannot be " +
        "undone. Do it as the object is made, or before the first spawn()",
    );
  }
}
