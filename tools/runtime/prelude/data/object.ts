// Object: the statics that can run a getter, a setter or an iterator, and what every object inherits.
import { arrays, language, objectPrototype, objectStatics, objects } from "sojourn:natives";
import type { Descriptor } from "../../natives/data/descriptors.ts";
import { type Dictionary, isObject, toKey } from "../conversions.ts";
import { callable, TO_STRING_TAG } from "./shared.ts";

function checkAccessor(role: string, accessor: unknown): unknown {
  if (accessor === undefined || typeof accessor === "function") return accessor;
  throw new TypeError(`${role} must be a function: ${objects.shown(accessor)}`);
}

/** Reads a program's descriptor into one that a native can trust. */
export function toDescriptor(source: unknown): Descriptor {
  if (!isObject(source))
    throw new TypeError(`Property description must be an object: ${objects.shown(source)}`);
  const descriptor: Descriptor = {};
  if ("enumerable" in source) descriptor.enumerable = !!source.enumerable;
  if ("configurable" in source) descriptor.configurable = !!source.configurable;
  if ("value" in source) descriptor.value = source.value;
  if ("writable" in source) descriptor.writable = !!source.writable;
  if ("get" in source) descriptor.get = checkAccessor("Getter", source.get);
  if ("set" in source) descriptor.set = checkAccessor("Setter", source.set);
  if (("get" in descriptor || "set" in descriptor) && ("value" in descriptor || "writable" in descriptor)) {
    throw new TypeError(
      "Invalid property descriptor. Cannot both specify accessors and a value or writable attribute",
    );
  }
  return descriptor;
}

function defineOrThrow(object: object, key: PropertyKey, descriptor: Descriptor): void {
  if (objects.define(object, key, descriptor)) return;
  throw new TypeError(objects.whyFixed(object, key, objects.hasOwn(object, key)));
}

function toObject(value: unknown): Dictionary {
  if (value === undefined || value === null)
    throw new TypeError("Cannot convert undefined or null to object");
  return objects.wrap(value) as Dictionary;
}

/** Calls `file(key, item)` for each item, with the key that `classify` gives it. */
export function group(
  items: Iterable<unknown>,
  classify: unknown,
  file: (key: unknown, item: unknown) => void,
): void {
  const keyOf = callable(classify);
  let index = 0;
  for (const item of items) file(keyOf(item, index++), item);
}

function builtinTag(value: unknown): string {
  if (arrays.isArray(value)) return "Array";
  if (typeof value === "function") return "Function";
  const object = objects.wrap(value);
  for (const type of [Error, Boolean, Number, String, Date, RegExp]) {
    if (object instanceof type) return type.name;
  }
  return "Object";
}

class Object {
  constructor(value?: unknown) {
    // biome-ignore lint/correctness/noConstructorReturn: `new Object(value)` is the value itself
    if (new.target === Object) return objects.wrap(value);
  }

  static create(prototype: unknown, descriptors?: unknown): object {
    const object = objects.create(prototype);
    return descriptors === undefined ? object : Object.defineProperties(object, descriptors);
  }

  static assign(target: unknown, ...sources: (Dictionary | null | undefined)[]): object {
    const object = toObject(target);
    for (const source of sources) {
      if (source === undefined || source === null) continue;
      for (const key of language.copyableKeys(source)) object[key] = source[key];
    }
    return object;
  }

  static values(object: Dictionary): unknown[] {
    const values: unknown[] = objectStatics.keys(object);
    for (let index = 0; index < values.length; index++) values[index] = object[values[index] as string];
    return values;
  }

  static entries(object: Dictionary): unknown[] {
    return objectStatics.keys(object).map((key) => [key, object[key]]);
  }

  static fromEntries(entries: Iterable<unknown>): object {
    const object = {};
    for (const entry of entries) {
      if (!isObject(entry))
        throw new TypeError(`Iterator value ${objects.shown(entry)} is not an entry object`);
      language.defineValue(object, toKey(entry[0]), entry[1], true);
    }
    return object;
  }

  static groupBy(items: Iterable<unknown>, classify: unknown): object {
    const groups = objects.create(null) as Record<PropertyKey, unknown[]>;
    group(items, classify, (label, item) => {
      const key = toKey(label);
      groups[key] ??= [];
      groups[key].push(item);
    });
    return groups;
  }

  static hasOwn(object: unknown, key: unknown): boolean {
    return objects.hasOwn(object, typeof key === "string" ? key : toKey(key));
  }

  static defineProperty(object: unknown, key: unknown, descriptor: unknown): object {
    if (!isObject(object)) throw new TypeError("Object.defineProperty called on non-object");
    defineOrThrow(object, toKey(key), toDescriptor(descriptor));
    return object;
  }

  static defineProperties(object: unknown, descriptors: unknown): object {
    if (!isObject(object)) throw new TypeError("Object.defineProperties called on non-object");
    const source = toObject(descriptors);
    const keys = language.copyableKeys(source);
    const checked = keys.map((key) => toDescriptor(source[key]));
    for (let index = 0; index < keys.length; index++) defineOrThrow(object, keys[index], checked[index]);
    return object;
  }

  static getOwnPropertyDescriptor(object: unknown, key: unknown): Descriptor | undefined {
    return objects.describe(object, toKey(key));
  }

  static getOwnPropertyDescriptors(object: unknown): object {
    const descriptors = {};
    for (const key of objects.ownKeys(object))
      language.defineValue(descriptors, key, objects.describe(object, key), true);
    return descriptors;
  }

  toString(): string {
    if (this === undefined) return "[object Undefined]";
    if (this === null) return "[object Null]";
    const tag = (this as unknown as Dictionary)[TO_STRING_TAG];
    return `[object ${typeof tag === "string" ? tag : builtinTag(this)}]`;
  }

  toLocaleString(): string {
    return this.toString();
  }

  valueOf(): object {
    return toObject(this);
  }
}

language.makeCallable(Object, objects.wrap);
language.installMembers(Object, objectStatics);
language.installMembers(Object.prototype, objectPrototype);
objectStatics.setPrototypeOf(Object.prototype, null);
language.installPrototype("Object", Object.prototype);
language.installGlobals({ Object });
