// Freezes the built-ins. All processes and the kernel share them, so none may be able to change one.
import { hardened, isAccessor, ownKeys, prototypeOf } from "./properties.ts";
import { Box, Closure, type GuestObject, isObject, PRIVATE, type Value } from "./values.ts";

/** Names that programs assign on objects that inherit them, as in `this.name = "MyError"`. */
const OVERRIDABLE = new Set<PropertyKey>(["name", "message", "constructor", "toString", "valueOf", "toJSON"]);

/** Programs that are older than the methods of sets and iterators give their objects methods of the same names. */
const RECENT = new Set<PropertyKey>(
  `union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom
  map filter take drop flatMap reduce toArray forEach some every find`.split(/\s+/),
);

/** True for a built-in: it never changes, and belongs to no process. */
export function isHardened(value: object): boolean {
  return hardened.has(value);
}

/** A frozen property would forbid the assignment on heirs too, so it becomes a host accessor that allows it. */
function allowOverride(object: object, key: PropertyKey, value: Value): void {
  Object.defineProperty(object, key, {
    get: (): Value => value,
    set(this: object, replacement: Value): void {
      Object.defineProperty(this, key, {
        value: replacement,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    },
  });
}

export function harden(roots: readonly Value[]): void {
  const pending = [...roots];
  while (pending.length > 0) {
    const value = pending.pop();
    if (isAccessor(value)) pending.push(value.getter, value.setter);
    if (!isObject(value) || hardened.has(value)) continue;
    hardened.add(value);
    if (value instanceof Box) {
      if (value.mutable)
        throw new Error(`the prelude's variable ${value.name} would be shared by all processes`);
      pending.push(value.value);
      continue;
    }
    if (Closure.is(value)) pending.push(...Closure.captures(value));
    pending.push(prototypeOf(value));
    pending.push(value[PRIVATE]);
    for (const key of ownKeys(value)) {
      const member: Value = (value as GuestObject)[key];
      pending.push(member);
      const configurable =
        (OVERRIDABLE.has(key) || RECENT.has(key)) &&
        Object.getOwnPropertyDescriptor(value, key)?.configurable;
      if (configurable && !isAccessor(member)) allowOverride(value, key, member);
    }
    Object.freeze(value);
  }
}
