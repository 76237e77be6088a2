// What observed code calls in place of its inline loads and stores, and before built-ins.
import { isHardened } from "./harden.ts";
import type { Effects, Subject } from "./natives/define.ts";
import { FROM_MEMORY, type Observer } from "./observation.ts";
import { OPERATION_EFFECTS } from "./operation-effects.ts";
import type { RuntimeOperation } from "./operations.ts";
import { cpu } from "./processor.ts";
import { get, hasTwin, isAccessor, ownKeys, set } from "./properties.ts";
import {
  type Box,
  Closure,
  type GuestObject,
  Handle,
  HostData,
  isObject,
  PRIVATE,
  UNSET,
  type Value,
} from "./values.ts";

function observer(): Observer {
  return cpu.observer as Observer;
}

/** An object and its prototypes, as far as the built-in ones. */
function lineageOf(object: Value): object[] {
  const lineage: object[] = [];
  for (
    let link = object;
    isObject(link) && !hasTwin(link) && !isHardened(link);
    link = Object.getPrototypeOf(link)
  ) {
    lineage.push(link);
  }
  return lineage;
}

/** Every object that printing or copying `roots` could look into. */
function reachableFrom(roots: readonly Value[]): Set<Value> {
  const found = new Set(roots);
  for (const value of found) {
    if (!isObject(value) || isHardened(value) || Closure.is(value) || ArrayBuffer.isView(value)) continue;
    const members = ownKeys(value).map((key) => value[key]);
    const hidden = Object.hasOwn(value, PRIVATE)
      ? Object.values(value[PRIVATE] as object).map(Handle.open)
      : [];
    const contents = hidden.flatMap((data) => (data instanceof HostData ? data.contents() : []));
    for (const member of members.concat(contents)) if (isObject(member)) found.add(member);
  }
  return found;
}

function objectsFor(
  subjects: readonly Subject[] | undefined,
  self: Value,
  values: readonly Value[],
): object[] {
  const objects: object[] = [];
  for (const subject of subjects ?? []) {
    let candidates: Iterable<Value> = values;
    if (subject === "reachable") candidates = reachableFrom(values);
    else if (subject === "lineage") candidates = lineageOf(values[0]);
    else if (subject !== "arguments") candidates = [subject === "this" ? self : values[subject]];
    for (const candidate of candidates)
      if (isObject(candidate) && !isHardened(candidate)) objects.push(candidate);
  }
  return objects;
}

/** Reports a call of a built-in before it runs. */
export function observeBuiltin(
  name: string,
  effects: Effects,
  self: Value,
  values: readonly Value[],
  watching: boolean,
): void {
  const writes = objectsFor(effects.writes, self, values);
  if (watching && effects.atomic) observer().atomic(name, values[0], effects.writes !== undefined);
  else if (watching)
    observer().builtin({ name, self, values, reads: objectsFor(effects.reads, self, values), writes });
  for (const object of writes) {
    const isShallow = effects.atomic || (object === self && Array.isArray(object));
    observer().willChange(object, isShallow ? "values" : "anything");
  }
}

/** True for a store that only replaces the value of a property, and so can neither fail nor reshape its object. */
function canWait(object: GuestObject, key: PropertyKey): boolean {
  // The runtime reads these for itself, past any store buffer.
  if (typeof key === "symbol" || key === "prototype" || (key === "length" && Array.isArray(object)))
    return false;
  return Object.getOwnPropertyDescriptor(object, key)?.writable === true;
}

/** Reports a load from each object on the way to the one that has the property. Returns a buffered value, if any. */
function observeLookup(object: GuestObject, key: Value): Value {
  const name = typeof key === "symbol" ? key : String(key);
  // An array's methods are the same whatever happens to its elements.
  if (Array.isArray(object) && !Object.hasOwn(object, name) && typeof object[name] === "function")
    return FROM_MEMORY;
  for (const holder of lineageOf(object)) {
    const buffered = observer().load(holder, name);
    if (buffered !== FROM_MEMORY || Object.hasOwn(holder, name)) return buffered;
  }
  return FROM_MEMORY;
}

export const access = {
  willStore(object: Value, key: Value): void {
    // A key that is an object is first converted, and then comes by here again.
    if (!isObject(object) || isObject(key)) return;
    const replaces =
      Object.hasOwn(object, key as PropertyKey) || (Array.isArray(object) && key === object.length);
    observer().willChange(object, replaces ? "values" : "keys");
  },

  get(depth: number, object: Value, key: Value, receiver: Value): Value {
    if (!isObject(object) || isObject(key)) return get(depth, object, key, receiver);
    const buffered = observeLookup(object, key);
    return buffered === FROM_MEMORY ? get(depth, object, key, receiver) : buffered;
  },

  /** For an operation that looks a property up without taking its value from a store buffer. */
  lookUp(object: Value, key: Value): void {
    if (isObject(object) && !isObject(key)) observeLookup(object, key);
  },

  set(depth: number, object: Value, key: Value, receiver: Value, value: Value): Value {
    const isDirect = isObject(object) && !isObject(key) && !(isObject(value) && ArrayBuffer.isView(object));
    const name = typeof key === "symbol" || !isDirect ? (key as symbol) : String(key);
    if (isDirect && !isAccessor(object[name]) && observer().store(object, name, value, canWait(object, name)))
      return;
    return set(depth, object, key, receiver, value);
  },

  define(object: GuestObject, key: PropertyKey, value: Value, watching: boolean): void {
    if (watching) observer().store(object, typeof key === "symbol" ? key : String(key), value, false);
    observer().willChange(object, Object.hasOwn(object, key) ? "anything" : "keys");
  },

  load(box: Box): Value {
    const buffered = box.mutable || box.value === UNSET ? observer().load(box, "value") : FROM_MEMORY;
    return buffered === FROM_MEMORY ? box.value : buffered;
  },

  store(box: Box, value: Value): void {
    if (!observer().store(box, "value", value, box.value !== UNSET)) box.value = value;
  },

  operation(name: RuntimeOperation, values: readonly Value[], watching: boolean): void {
    observeBuiltin(name, OPERATION_EFFECTS[name] ?? {}, undefined, values, watching);
  },
};
