// The methods that combine and compare sets. The other may be anything with `size`, `has` and `keys`.
import { language, objects, tables } from "sojourn:natives";
import { isObject } from "../conversions.ts";

interface Operand extends Iterable<unknown> {
  readonly size: number;
  has(key: unknown): boolean;
}

/** A set's own table, whatever a subclass overrides. */
function own(set: unknown, method: string): Operand {
  tables.check(set, "Set", method);
  return {
    size: language.apply(tables.setSize, set, []) as number,
    has: (key) => Set.prototype.has.call(set, key),
    [Symbol.iterator]: () => Set.prototype.values.call(set),
  };
}

function operand(other: unknown, method: string): Operand {
  if (!isObject(other)) throw new TypeError(`Set.prototype.${method} argument must be an object`);
  const size = Math.trunc(+(other.size as number));
  if (Number.isNaN(size)) throw new TypeError("The .size property is NaN");
  if (size < 0) throw new RangeError(`'${size}' is an invalid size`);
  const { has, keys } = other;
  for (const member of [has, keys])
    if (typeof member !== "function") throw new TypeError(`${objects.shown(member)} is not a function`);
  return {
    size,
    has: (key) => !!language.apply(has, other, [key]),
    [Symbol.iterator]: () => language.apply(keys, other, []) as Iterator<unknown>,
  };
}

/** True if `other` has each of `keys`, or with `wanted` false, none. */
function hasAll(other: Operand, keys: Operand, wanted: boolean): boolean {
  for (const key of keys) if (other.has(key) !== wanted) return false;
  return true;
}

// Where there is a choice, each goes through the smaller set and asks the larger.
language.installMembers(Set.prototype, {
  union(that: unknown): Set<unknown> {
    const [ours, other] = [own(this, "union"), operand(that, "union")];
    const result = new Set(ours);
    for (const key of other) result.add(key);
    return result;
  },

  intersection(that: unknown): Set<unknown> {
    const [ours, other] = [own(this, "intersection"), operand(that, "intersection")];
    const [smaller, larger] = ours.size <= other.size ? [ours, other] : [other, ours];
    const result = new Set();
    for (const key of smaller) if (larger.has(key)) result.add(key);
    return result;
  },

  difference(that: unknown): Set<unknown> {
    const [ours, other] = [own(this, "difference"), operand(that, "difference")];
    const result = new Set(ours);
    if (ours.size > other.size) for (const key of other) result.delete(key);
    else for (const key of result) if (other.has(key)) result.delete(key);
    return result;
  },

  symmetricDifference(that: unknown): Set<unknown> {
    const [ours, other] = [own(this, "symmetricDifference"), operand(that, "symmetricDifference")];
    const result = new Set(ours);
    for (const key of other) {
      if (ours.has(key)) result.delete(key);
      else result.add(key);
    }
    return result;
  },

  isSubsetOf(that: unknown): boolean {
    const [ours, other] = [own(this, "isSubsetOf"), operand(that, "isSubsetOf")];
    return ours.size <= other.size && hasAll(other, ours, true);
  },

  isSupersetOf(that: unknown): boolean {
    const [ours, other] = [own(this, "isSupersetOf"), operand(that, "isSupersetOf")];
    return ours.size >= other.size && hasAll(ours, other, true);
  },

  isDisjointFrom(that: unknown): boolean {
    const [ours, other] = [own(this, "isDisjointFrom"), operand(that, "isDisjointFrom")];
    return ours.size <= other.size ? hasAll(other, ours, false) : hasAll(ours, other, false);
  },
});
