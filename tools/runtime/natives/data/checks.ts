// Checks and wording that the natives for objects and collections share.
import { MEMORY_LIMIT, OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { charge } from "../../processor.ts";
import { Closure, isObject, type Value } from "../../values.ts";
import type { Effects } from "../define.ts";

/** The effects of a method of a collection or a typed array. */
export const READS: Effects = { reads: ["this"], contentsOnly: true };
export const WRITES: Effects = { writes: ["this"], contentsOnly: true };

/** The longest array that fits in memory. Only a sparse one, or a typed one, can be longer. */
export const LONGEST_ARRAY = MEMORY_LIMIT / SLOT_BYTES;

/** Refuses to go through more elements in one step than a process could have filled. */
export function checkScan(length: number): void {
  if (length > LONGEST_ARRAY)
    throw new RangeError(`Array too long: this takes at most ${LONGEST_ARRAY} elements`);
}

export function chargeArray(length: number): void {
  charge(OBJECT_BYTES + length * SLOT_BYTES);
}

/** A value as an error message names it, without running the program's `toString`. */
export function shown(value: Value): string {
  if (Closure.is(value)) return `function ${Closure.routine(value).name}`;
  if (Array.isArray(value)) return "[object Array]";
  return isObject(value) ? "#<Object>" : String(value).slice(0, 100);
}

/** False for the marker of an accessor too, so the host can convert whatever passes. */
export function isPrimitive(value: Value): boolean {
  return !isObject(value) && typeof value !== "function";
}

export function toInteger(primitive: Value): number {
  return Math.trunc(+(primitive as number)) || 0;
}

/** The place that an argument names. A negative one counts from the end, and a missing one is `fallback`. */
function clampIndex(argument: Value, length: number, fallback: number): number {
  const index = argument === undefined ? fallback : toInteger(argument);
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

/** Where `slice(start, end)` starts, and how many elements it takes. */
export function range(length: number, start: Value, end: Value): [first: number, count: number] {
  const first = clampIndex(start, length, 0);
  return [first, Math.max(clampIndex(end, length, length) - first, 0)];
}

/** Calls a getter of a host prototype, which an object's own property or a subclass cannot then hide. */
export function intrinsicGetter<Result>(prototype: object, key: PropertyKey): (receiver: Value) => Result {
  const getter = Object.getOwnPropertyDescriptor(prototype, key)?.get as () => Result;
  return (receiver) => getter.call(receiver);
}

export const TYPED_PROTOTYPE: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype);

/** "Uint8Array" and so on, or undefined for anything but a typed array. */
export const typedKind = intrinsicGetter<string | undefined>(TYPED_PROTOTYPE, Symbol.toStringTag);
export const typedLength = intrinsicGetter<number>(TYPED_PROTOTYPE, "length");
