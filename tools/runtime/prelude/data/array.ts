// Array: the constructor, the methods that call back, and unusual calls of the native methods.
import { arrayPrototype, arrays, language, objects } from "sojourn:natives";
import type { Usage } from "../../natives/data/arrays.ts";
import { type Dictionary, toPrimitive } from "../conversions.ts";
import { ITERATOR } from "../iteration.ts";
import { keep, listMethods } from "./lists.ts";
import { callable, type List, lengthOf } from "./shared.ts";
import { type Comparator, checkComparator, mergeSort } from "./sort.ts";

/** A new array of class `type`, or an ordinary one if that is no class. */
function instantiate(type: unknown, length: number): List {
  if (type === Array || !objects.isConstructor(type)) return arrays.create(length);
  return new (type as new (length: number) => List)(length);
}

/** A new array of the same class as `source`. */
function derive(source: List, length: number): List {
  return instantiate(arrays.isArray(source) ? source.constructor : Array, length);
}

/** Copies the first `length` elements, holes included. */
function copyElements(source: List, target: List, length: number): List {
  for (let index = 0; index < length; index++) {
    const value = source[index];
    if (value !== undefined || index in source) target[index] = value;
    else delete target[index];
  }
  return target;
}

/** Runs a native method for an array-like or an instance of a subclass, or with objects for numbers. */
function adaptArrayCall(method: unknown, list: List, values: unknown[], usage: Usage): unknown {
  for (const position of usage.numbers) {
    if (position < values.length) values[position] = toPrimitive(values[position], "number");
  }
  const ordinary = usage.derives ? Object.getPrototypeOf(list) === Array.prototype : true;
  if (arrays.isArray(list) && ordinary) return language.apply(method, list, values);

  const length = lengthOf(list);
  const copy = copyElements(list, arrays.create(length), length);
  const result = language.apply(method, copy, values) as List;
  if (usage.mutates) {
    copyElements(copy, list, Math.max(length, copy.length));
    if (copy.length !== length) list.length = copy.length;
  }
  if (!usage.derives) return result === copy ? list : result;
  const derived = copyElements(result, derive(list, result.length), result.length);
  derived.length = result.length;
  return derived;
}

function flatten(source: List, depth: number, target: List): List {
  for (let index = 0, length = lengthOf(source); index < length; index++) {
    const value = source[index];
    if (depth > 0 && arrays.isArray(value)) flatten(value as List, depth - 1, target);
    else if (value !== undefined || index in source) target[target.length] = value;
  }
  return target;
}

function compareAsText(left: unknown, right: unknown): number {
  return `${left}` < `${right}` ? -1 : 0;
}

/** Undefined goes after every other value without being compared, and holes go after that. */
function sort(list: List, compare: Comparator | undefined): List {
  checkComparator(compare);
  if (compare === undefined && arrays.trySort(list)) return list;
  const length = lengthOf(list);
  const values = arrays.create(length);
  let count = 0;
  let holes = 0;
  for (let index = 0; index < length; index++) {
    const value = list[index];
    if (value !== undefined) values[count++] = value;
    else if (!(index in list)) holes++;
  }
  values.length = count;
  const sorted = mergeSort(values, compare ?? compareAsText);
  for (let index = 0; index < length - holes; index++) list[index] = sorted[index];
  for (let index = length - holes; index < length; index++) delete list[index];
  return list;
}

function fromArguments(values: unknown[]): unknown[] {
  return values.length === 1 && typeof values[0] === "number" ? arrays.create(values[0]) : values;
}

function of(this: unknown, ...values: unknown[]): List {
  const array = copyElements(values, instantiate(this, values.length), values.length);
  array.length = values.length;
  return array;
}

function from(this: unknown, source: Dictionary & List, mapper: unknown = undefined, self?: unknown): List {
  const map = mapper === undefined ? undefined : callable(mapper, self);
  if (source === undefined || source === null) throw new TypeError(`${source} is not iterable`);
  const items = source as unknown as Iterable<unknown>;
  const iterable = (source[ITERATOR] ?? null) !== null;
  if (iterable && map === undefined && this === Array) return [...items];

  const length = iterable ? 0 : lengthOf(source);
  const subclass = iterable && this !== Array && objects.isConstructor(this);
  const array = subclass ? new (this as new () => List)() : instantiate(this, length);
  let index = 0;
  if (iterable) {
    for (const item of items) {
      array[index] = map ? map(item, index) : item;
      index++;
    }
  }
  for (; index < length; index++) array[index] = map ? map(source[index], index) : source[index];
  array.length = index;
  return array;
}

class Array {
  constructor(...values: unknown[]) {
    const array = fromArguments(values);
    // biome-ignore lint/correctness/noConstructorReturn: an array has to be made by the host
    return (new.target === Array ? array : arrays.adopt(array, new.target.prototype)) as unknown as Array;
  }

  map(this: List, mapper: unknown, self: unknown = undefined): List {
    const map = callable(mapper, self);
    const length = lengthOf(this);
    const mapped = derive(this, length);
    for (let index = 0; index < length; index++) {
      const value = this[index];
      if (value !== undefined || index in this) mapped[index] = map(value, index, this);
    }
    return mapped;
  }

  filter(this: List, test: unknown, self: unknown = undefined): List {
    return keep(this, callable(test, self), derive(this, 0));
  }

  flat(this: List, depth: unknown = 1): List {
    return flatten(this, arrays.toLength(depth), derive(this, 0));
  }

  flatMap(this: List, mapper: unknown, self: unknown = undefined): List {
    const map = callable(mapper, self);
    const flat = derive(this, 0);
    for (let index = 0, length = lengthOf(this); index < length; index++) {
      const value = this[index];
      if (value !== undefined || index in this) flatten([map(value, index, this)], 1, flat);
    }
    return flat;
  }

  sort(this: List, compare?: Comparator): List {
    return sort(this, compare);
  }

  toSorted(this: List, compare?: Comparator): List {
    return sort(language.apply(arrayPrototype.toSpliced, this, []) as List, compare);
  }
}

language.makeCallable(Array, (...values: unknown[]) => fromArguments(values));
language.installMembers(Array, { isArray: arrays.isArray, of, from });
language.installMembers(Array.prototype, arrayPrototype);
language.installMembers(Array.prototype, listMethods);
language.installPrototype("Array", Array.prototype);
language.installHelpers({ adaptArrayCall });
language.installGlobals({ Array });
