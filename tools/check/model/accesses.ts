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

/** That an array gets longer by a store beyond its end. Two such stores do not race: the longer wins in any order. */
export const GROWTH = Symbol("growth");

export interface Access {
  readonly thread: number;
  readonly object: object;
  /** In the buffer of a typed array, the first of `size` bytes. */
  readonly key: PropertyKey;
  readonly size: number;
  readonly writes: boolean;
  readonly label: Label;
  readonly inKernel: boolean;
  /** The serial number of a lock that the same move took before it, or 0. */
  readonly under: number;
  /** The step of its move that made it, where that is needed. */
  readonly step: number;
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
  step: number,
): Access {
  const label = inKernel ? KERNEL + nameOf(object, key) : nameOf(object, key);
  if (!ArrayBuffer.isView(object) || (key !== WHOLE && !isIndex(key))) {
    return { thread, object, key, size: 0, writes, label, inKernel, under, step };
  }
  const size = key === WHOLE ? object.byteLength : ((object as Uint8Array).BYTES_PER_ELEMENT ?? 0);
  const start = object.byteOffset + (key === WHOLE ? 0 : Number(key) * size);
  return { thread, object: object.buffer, key: start, size, writes, label, inKernel, under, step };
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
  if (left.key === GROWTH || right.key === GROWTH)
    return [left.key, right.key].some((key) => key === "length" || key === WHOLE);
  if (left.key === right.key || covers(left, right) || covers(right, left)) return true;
  if (typeof left.key !== "number" || typeof right.key !== "number") return false;
  return left.key < right.key + right.size && right.key < left.key + left.size;
}

/** Up to this many accesses are simply compared with each other. */
const FEW = 40;

/** Accesses conflict only if they have the same place, or if one has none. No element spans two words of 8 bytes. */
function placeOf({ key, size }: Access): PropertyKey | undefined {
  if (typeof key === "number") return size <= 8 ? key >> 3 : undefined;
  return typeof key === "symbol" || key === "length" ? undefined : key;
}

type Index = Map<object, Map<PropertyKey | undefined, Access[]>>;

function listFor(index: Index, access: Access): Access[] {
  const places = index.get(access.object) ?? new Map<PropertyKey | undefined, Access[]>();
  const list = places.get(placeOf(access)) ?? [];
  index.set(access.object, places.set(placeOf(access), list));
  return list;
}

/** The different accesses of one move. A loop makes the same ones again and again. */
export class AccessSet {
  private count = 0;
  private countBefore = 0;
  private index: Index | undefined;

  /** False if it is known to have been made before. */
  add(access: Access): boolean {
    if (this.count >= FEW) {
      this.index ??= new Map();
      const list = listFor(this.index, access);
      const { key, size, writes, under } = access;
      if (
        list.some(
          (old) => old.key === key && old.size === size && old.writes === writes && old.under === under,
        )
      )
        return false;
      list.push(access);
    }
    this.count++;
    return true;
  }

  /** Whether many have been added since the last call, as when a loop works its way through an array. */
  isGrowing(): boolean {
    const added = this.count - this.countBefore;
    this.countBefore = this.count;
    return added > 2 * FEW;
  }
}

/** Each of `ours` that conflicts with one of `theirs`, with that one. */
export function conflictsBetween(ours: readonly Access[], theirs: readonly Access[]): [Access, Access][] {
  const pairs: [Access, Access][] = [];
  const index: Index | undefined = ours.length > FEW && theirs.length > FEW ? new Map() : undefined;
  if (index) for (const access of theirs) listFor(index, access).push(access);
  for (const access of ours) {
    for (const other of index ? candidatesFor(index, access) : theirs) {
      if (!conflicts(access, other)) continue;
      pairs.push([access, other]);
      break;
    }
  }
  return pairs;
}

function* candidatesFor(index: Index, access: Access): Generator<Access> {
  const places = index.get(access.object);
  const place = placeOf(access);
  if (places === undefined) return;
  for (const list of place === undefined ? places.values() : [places.get(place), places.get(undefined)])
    yield* list ?? [];
}
