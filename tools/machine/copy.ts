// Copies values across the line between a program and the kernel, without running any guest code.
import { OBJECT_BYTES, SLOT_BYTES } from "../runtime/limits.ts";
import { charge } from "../runtime/processor.ts";
import { define } from "../runtime/properties.ts";
import { Closure, type GuestObject, Handle, isObject, type Value } from "../runtime/values.ts";
import { UserFunction } from "./context.ts";

const DEEPEST = 8;
const MOST_SLOTS = 4_000_000;

/** Stands for what cannot be copied, so that it passes no check on the other side. */
const UNCOPYABLE = new Handle(null);

function copyWithin(value: Value, depth: number, room: { slots: number }): Value {
  // A host function is an accessor's marker, and a copy runs no getters.
  if (typeof value === "function") return UNCOPYABLE;
  if (!isObject(value) || Handle.open(value) !== undefined) return value;
  if (Closure.is(value)) return new Handle(new UserFunction(value));
  if (depth > DEEPEST || room.slots < 0 || ArrayBuffer.isView(value)) return UNCOPYABLE;

  const keys = Array.isArray(value) ? undefined : Object.keys(value);
  const slots = (keys ?? (value as Value as Value[])).length;
  room.slots -= slots;
  if (room.slots < 0) return UNCOPYABLE;
  charge(OBJECT_BYTES + slots * SLOT_BYTES);
  if (keys === undefined)
    return Array.from({ length: slots }, (_, index) => copyWithin(value[index], depth + 1, room));
  const copy: GuestObject = {};
  for (const key of keys) define(0, copy, key, copyWithin(value[key], depth + 1, room));
  return copy;
}

/** Arrays and the own properties of objects are copied. A function becomes a handle, and a handle stays one. */
export function copyAcross(value: Value): Value {
  return isObject(value) ? copyWithin(value, 0, { slots: MOST_SLOTS }) : value;
}

/** True for a value whose contents are read as it crosses. */
export function isCopied(value: Value): boolean {
  return isObject(value) && !Closure.is(value) && Handle.open(value) === undefined;
}
