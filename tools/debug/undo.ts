// Copies what one object holds, as a function that puts it back.
import { OrderedTable } from "../runtime/natives/data/table.ts";
import { type GuestObject, Handle, PRIVATE, type Value } from "../runtime/values.ts";

export interface Copy {
  readonly object: object;
  /** How many values it keeps. */
  readonly size: number;
  /** Throws a `TypeError` if the object has since been frozen, or given a property that cannot be deleted. */
  restore(): void;
}

/** A longer array is taken to be sparse, and is copied by its keys. */
const LONG_ARRAY = 2 ** 24;
const HOLE = Symbol("hole");

export function hasOnlyElements(array: readonly Value[]): boolean {
  return array.length < LONG_ARRAY && Reflect.ownKeys(array).at(-1) === "length";
}

/** For an array that has only elements. Listing the keys of a long one would take far longer. */
export function copyElements(array: Value[]): Copy {
  const elements: Value[] = [];
  for (let index = 0; index < array.length; index++) elements.push(index in array ? array[index] : HOLE);
  const restore = (): void => {
    if (array.length !== elements.length) array.length = elements.length;
    for (let index = 0; index < elements.length; index++) {
      if (elements[index] === HOLE) delete array[index];
      else if (!Object.is(array[index], elements[index]) || !(index in array)) array[index] = elements[index];
    }
  };
  return { object: array, size: elements.length, restore };
}

export function copyBytes(buffer: ArrayBufferLike): Copy {
  const bytes = new Uint8Array(buffer).slice();
  return { object: buffer, size: bytes.length / 8, restore: () => new Uint8Array(buffer).set(bytes) };
}

/** The elements of a typed array are its buffer's. */
function keysOf(object: object): PropertyKey[] {
  const keys = Reflect.ownKeys(object);
  return ArrayBuffer.isView(object) ? keys.slice((object as Uint8Array).length ?? 0) : keys;
}

/** For an object whose values may change, and which may gain keys. */
export function copyValues(object: GuestObject): Copy {
  const keys = keysOf(object);
  const values = keys.map((key) => object[key]);
  const restore = (): void => {
    const present = keysOf(object);
    if (present.some((key, index) => key !== keys[index])) {
      const kept = new Set(keys);
      for (const key of present) if (!kept.has(key)) delete object[key];
    }
    for (const [index, key] of keys.entries())
      if (!Object.is(object[key], values[index]) || !(key in object)) object[key] = values[index];
  };
  return { object, size: 2 * keys.length, restore };
}

/** For an object to which anything may happen. */
export function copyShape(object: GuestObject): Copy {
  const [keys, prototype, isExtensible] = [
    keysOf(object),
    Object.getPrototypeOf(object),
    Object.isExtensible(object),
  ];
  const descriptors = keys.map((key) => Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor);
  const restore = (): void => {
    if (isExtensible && !Object.isExtensible(object)) throw new TypeError("it cannot be thawed");
    Object.setPrototypeOf(object, prototype);
    // A key's place in the order is its time of creation, so all from the first difference on are made anew.
    const [present, kept] = [keysOf(object), new Set(keys)];
    const first = present.findIndex((key, index) => key !== keys[index]);
    for (const key of first < 0 ? [] : present.slice(first))
      if (!Reflect.deleteProperty(object, key) && !kept.has(key)) delete object[key];
    for (const [index, key] of keys.entries()) Object.defineProperty(object, key, descriptors[index]);
    if (keysOf(object).some((key, index) => key !== keys[index]))
      throw new TypeError("it cannot be reordered");
  };
  return { object, size: 6 * keys.length, restore };
}

/** Its private members, and the entries of a Map or a Set. */
export function copyPrivateParts(object: GuestObject): Copy[] {
  if (!Object.hasOwn(object, PRIVATE)) return [];
  const record = object[PRIVATE] as GuestObject;
  const tables = Object.values(record)
    .map(Handle.open)
    .filter((data) => data instanceof OrderedTable)
    .map((table): Copy => ({ object, size: 6 * table.size, restore: table.checkpoint() }));
  return [copyValues(record), ...tables];
}

/** For a Map or a Set of the host's own. */
export function copyCollection(collection: Map<unknown, unknown> | Set<unknown>): Copy {
  const entries = [...collection.entries()];
  const restore = (): void => {
    collection.clear();
    for (const [key, value] of entries) {
      if (collection instanceof Map) collection.set(key, value);
      else collection.add(key);
    }
  };
  return { object: collection, size: 4 * entries.length, restore };
}
