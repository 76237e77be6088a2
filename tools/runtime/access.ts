// What observed code calls in place of its inline loads and stores, and before built-ins.
import { isHardened } from "./harden.ts";
import type { Effects, Subject } from "./natives/define.ts";
import { FROM_MEMORY, type Observer } from "./observation.ts";
import { OPERATION_EFFECTS } from "./operation-effects.ts";
import type { RuntimeOperation } from "./operations.ts";
import { cpu } from "./processor.ts";
import { get, hasTwin, isAccessor, isTypedElement, ownKeys, set } from "./properties.ts";
import {
  type Box,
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

function canChange(value: Value): value is GuestObject {
  return isObject(value) && !hasTwin(value) && !isHardened(value);
}

/** An object and its prototypes, as far as the built-in ones. */
export function lineageOf(object: Value): GuestObject[] {
  const lineage: GuestObject[] = [];
  for (let link = object; canChange(link); link = Object.getPrototypeOf(link)) lineage.push(link);
  return lineage;
}

/** Reports a read of the shapes of an object and its prototypes. */
export function observeShapes(object: Value): void {
  for (let link = object; canChange(link); link = Object.getPrototypeOf(link))
    observer().shape?.(link, false);
}

/** The properties that the runtime looks up for itself. */
const SHAPING_KEYS = new Set<Value>([Symbol.iterator, Symbol.hasInstance, "prototype", "constructor"]);

/** True if writing or deleting this property changes its object's shape. */
function isInShape(object: GuestObject, key: PropertyKey): boolean {
  if (SHAPING_KEYS.has(key) || isAccessor(object[key])) return true;
  // It would hide one of the array's methods.
  return Array.isArray(object) && typeof key === "string" && key !== "length" && key in Array.prototype;
}

function observeRedefinition(object: GuestObject, key: Value): void {
  // A key that is an object is first converted, and then comes by here again.
  if (isObject(key)) return;
  const name = key as PropertyKey;
  if (isInShape(object, name) || Object.getOwnPropertyDescriptor(object, name)?.writable === false)
    observer().shape?.(object, true);
}

/** What an object keeps privately and printing shows: a collection's entries, or the collection behind an iterator. */
function hiddenMembersOf(object: GuestObject): Value[] {
  const record = Object.hasOwn(object, PRIVATE) ? (object[PRIVATE] as GuestObject) : {};
  return Object.entries(record).flatMap(([key, member]) => {
    const data = Handle.open(member);
    if (data instanceof HostData) return data.contents();
    return key.startsWith("#collection ") && isHardened(Object.getPrototypeOf(object)) ? [member] : [];
  });
}

/** Every object that printing or copying `roots` could look into. */
function reachableFrom(roots: readonly Value[]): Set<Value> {
  const found = new Set(roots);
  for (const value of found) {
    if (!isObject(value) || isHardened(value) || ArrayBuffer.isView(value)) continue;
    const members = ownKeys(value).map((key) => value[key]);
    for (const member of members.concat(hiddenMembersOf(value))) if (isObject(member)) found.add(member);
  }
  return found;
}

function objectsFor(
  subjects: readonly Subject[] | undefined,
  self: Value,
  values: readonly Value[],
): GuestObject[] {
  const objects: GuestObject[] = [];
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

function observeUse(
  name: string,
  effects: Effects,
  self: Value,
  values: readonly Value[],
  writes: GuestObject[],
): void {
  const { contentsOnly, reshapes, alsoReads } = effects;
  const reads = objectsFor(effects.reads, self, values);
  // A hole in an array shows what its prototypes have at that index.
  for (const object of reads.concat(writes))
    if (Array.isArray(object) && Object.getPrototypeOf(object) !== Array.prototype)
      reads.push(...lineageOf(Object.getPrototypeOf(object)));
  if (effects.reads || effects.writes)
    observer().builtin({ name, self, values, reads, writes, contentsOnly });
  for (const object of objectsFor(effects.readsShapes, self, values)) observeShapes(object);
  if (alsoReads) for (const object of reads) alsoReads(object);
  if (reshapes === undefined || writes.length === 0) return;
  if (reshapes === true) observer().shape?.(writes[0], true);
  else observeRedefinition(writes[0], values[reshapes]);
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
  else if (watching) observeUse(name, effects, self, values, writes);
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
export function observeLookup(object: Value, key: Value): Value {
  const name = typeof key === "symbol" ? key : String(key);
  // An array's methods are the same whatever happens to its elements.
  const isMethod =
    Array.isArray(object) && !Object.hasOwn(object, name) && typeof Reflect.get(object, name) === "function";
  if (isMethod || name === "__proto__") observeShapes(object);
  for (const holder of lineageOf(isMethod ? Object.getPrototypeOf(object) : object)) {
    const buffered = observer().load(holder, name);
    if (buffered !== FROM_MEMORY || Object.hasOwn(holder, name)) return buffered;
  }
  return FROM_MEMORY;
}

/** Reports what a store does besides writing its property: the search for a setter, and any change of shape. */
function observeAssignment(object: GuestObject, key: PropertyKey, value: Value): void {
  if (key === "__proto__") access.operation("inherit", [object, value], true);
  const callsSetter = isAccessor(object[key]);
  if (callsSetter || !Object.hasOwn(object, key)) observeShapes(object);
  if (!callsSetter && isInShape(object, key)) observer().shape?.(object, true);
}

export const access = {
  willStore(object: Value, key: Value): void {
    // A key that is an object is first converted, and then comes by here again.
    if (!isObject(object) || isObject(key)) return;
    if (key === "__proto__") observer().willChange(object, "anything");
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
    const needsNumber = isObject(value) && isTypedElement(object, key);
    const isDirect = isObject(object) && !isObject(key) && !needsNumber;
    const name = typeof key === "symbol" || !isDirect ? (key as symbol) : String(key);
    if (isDirect) observeAssignment(object, name, value);
    if (isDirect && !isAccessor(object[name]) && observer().store(object, name, value, canWait(object, name)))
      return;
    return set(depth, object, key, receiver, value);
  },

  define(object: GuestObject, key: PropertyKey, value: Value, watching: boolean): void {
    if (watching) observer().store(object, typeof key === "symbol" ? key : String(key), value, false);
    if (watching) observeRedefinition(object, key);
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
