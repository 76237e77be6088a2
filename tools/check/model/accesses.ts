// Accesses to memory, and when two of them conflict.

import { tableOf } from "../../runtime/natives/data/table.ts";
import { Box } from "../../runtime/values.ts";
import { ANY_PROPERTY, KERNEL, type Label } from "./assumptions.ts";

/** The key of an access to a whole object, as by a built-in. */
export const WHOLE = Symbol("whole");

/** The properties of a collection or a typed array, all at once. Its `WHOLE` is only its entries or its bytes. */
export const PROPERTIES = Symbol("properties");

/** See `Observer.shape`. */
export const SHAPE = Symbol("shape");

/** The order of an object's keys. Two threads that add keys have no race, but which goes first can be seen. */
export const KEY_ORDER = Symbol("key order");

export interface Access {
  readonly thread: number;
  readonly object: object;
  /** In the buffer of a typed array, the first of `size` bytes. */
  readonly key: PropertyKey;
  readonly size: number;
  readonly writes: boolean;
  readonly label: Label;
  readonly inKernel: boolean;
  /** The serial number of a mutex that the same move took before it, or 0. */
  readonly under: number;
}

export function isIndex(key: PropertyKey): boolean {
  return typeof key === "string" && key.charCodeAt(0) <= 57 && /^\d+$/.test(key);
}

export function addsToKeyOrder(object: object, key: PropertyKey): boolean {
  return !Object.hasOwn(object, key) && !isIndex(key);
}

/** All that is in arrays shares one label, since a built-in such as `push` touches any of it. */
function nameOf(object: object, key: PropertyKey): string {
  if (key === KEY_ORDER) return "key order";
  if (key === SHAPE) return "shape";
  if (object instanceof Box) return `let ${object.name}`;
  if (Array.isArray(object) || ArrayBuffer.isView(object) || object instanceof ArrayBuffer) return "[]";
  if (key === PROPERTIES) return ANY_PROPERTY;
  if (key === WHOLE) return tableOf(object) === undefined ? ANY_PROPERTY : "{}";
  return isIndex(key) ? ".0" : `.${String(key)}`;
}

export function accessTo(
  object: object,
  key: PropertyKey,
  writes: boolean,
  thread: number,
  inKernel: boolean,
  under: number,
): Access {
  const label = inKernel ? KERNEL + nameOf(object, key) : nameOf(object, key);
  if (!ArrayBuffer.isView(object) || (key !== WHOLE && !isIndex(key))) {
    return { thread, object, key, size: 0, writes, label, inKernel, under };
  }
  const size = key === WHOLE ? object.byteLength : ((object as Uint8Array).BYTES_PER_ELEMENT ?? 0);
  const start = object.byteOffset + (key === WHOLE ? 0 : Number(key) * size);
  return { thread, object: object.buffer, key: start, size, writes, label, inKernel, under };
}

export function hasSeparateContents(object: object): boolean {
  return tableOf(object) !== undefined || ArrayBuffer.isView(object);
}

function covers({ key, object }: Access, other: Access): boolean {
  if (other.key === SHAPE) return false;
  return key === WHOLE ? tableOf(object) === undefined : key === PROPERTIES && other.key !== WHOLE;
}

export function conflicts(left: Access, right: Access): boolean {
  if (left.object !== right.object || !(left.writes || right.writes)) return false;
  if (left.under !== 0 && left.under === right.under) return false;
  if (left.key === right.key || covers(left, right) || covers(right, left)) return true;
  if (typeof left.key !== "number" || typeof right.key !== "number") return false;
  return left.key < right.key + right.size && right.key < left.key + left.size;
}

/** Every conflicting pair, with the first from `ours`. */
export function conflictsBetween(ours: readonly Access[], theirs: readonly Access[]): [Access, Access][] {
  const pairs: [Access, Access][] = [];
  if (!ours.some(({ writes }) => writes) && !theirs.some(({ writes }) => writes)) return pairs;
  const byObject = new Map<object, Access[]>();
  for (const access of theirs)
    byObject.get(access.object)?.push(access) ?? byObject.set(access.object, [access]);
  for (const access of ours) {
    const other = byObject.get(access.object)?.find((candidate) => conflicts(access, candidate));
    if (other !== undefined) pairs.push([access, other]);
  }
  return pairs;
}
