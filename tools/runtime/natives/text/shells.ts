// For printing: an empty host object of the same kind and class name as a guest object.
import { lineageOf, observeLookup, observeShapes } from "../../access.ts";
import { isHardened } from "../../harden.ts";
import { globals } from "../../helpers.ts";
import { inheritsFrom } from "../../operations.ts";
import { prototypeOf } from "../../properties.ts";
import { Closure, type GuestObject, isObject, PRIVATE, type Value } from "../../values.ts";
import { tableOf } from "../data/table.ts";
import { unwrap } from "./numbers.ts";

const COLLECTIONS = { Map, Set, WeakMap, WeakSet };

/** Enough for the 100 elements that are shown of any typed array. */
const SHOWN_BYTES = 800;

/** A private field of a prelude class. The compiler adds a suffix to the name, after a space. */
function privateKey(object: GuestObject, name: string): string | undefined {
  const record = Object.hasOwn(object, PRIVATE) ? (object[PRIVATE] as GuestObject) : {};
  return Object.keys(record).find((candidate) => candidate.startsWith(`${name} `));
}

export function privateField(object: GuestObject, name: string): Value {
  const key = privateKey(object, name);
  return key === undefined ? undefined : (object[PRIVATE] as GuestObject)[key];
}

function isInstance(object: Value, type: Value): boolean {
  return isObject(type) && isObject(type.prototype) && inheritsFrom(object, type.prototype);
}

export function isError(object: Value): boolean {
  return isInstance(object, globals.Error);
}

function nameOf(value: Value): string {
  return isObject(value) && typeof value.name === "string" ? value.name : "";
}

/** Undefined if no constructor is inherited. Built-in classes that programs cannot name are passed over. */
function className(object: GuestObject): string | undefined {
  for (let link: Value = object; isObject(link); link = prototypeOf(link)) {
    const type = Object.hasOwn(link, "constructor") ? link.constructor : undefined;
    const name = nameOf(type);
    if (!Closure.is(type) || name === "" || !isInstance(object, type)) continue;
    if (!isHardened(type) || (globals[name] === type && name !== "Iterator")) return name;
  }
  return undefined;
}

function named<Target extends object>(target: Target, name: string): Target {
  return Object.defineProperty(target, "name", { value: name });
}

function functionShell(closure: Closure): object {
  const { kind } = Closure.routine(closure);
  const name = nameOf(closure);
  if (kind === "generator") return named(function* () {}, name);
  if (kind !== "constructor" || isHardened(closure)) return named(() => undefined, name);
  const parent = prototypeOf(closure);
  const shell = named(class {}, name);
  return Closure.is(parent) ? Object.setPrototypeOf(shell, named(class {}, nameOf(parent))) : shell;
}

/** As long as `bytes`, but only the start is copied. The host need not touch the zeros after that. */
function copyStart(bytes: Uint8Array): ArrayBuffer {
  const copy = new Uint8Array(bytes.length);
  copy.set(bytes.subarray(0, SHOWN_BYTES));
  return copy.buffer;
}

/** Sizes and types come from the host's own getters, whatever a subclass claims. */
function viewShell(view: ArrayBufferView): object {
  const type: string | undefined = Reflect.get(Int8Array.prototype, Symbol.toStringTag, view);
  const getters = type === undefined ? DataView.prototype : Int8Array.prototype;
  const [buffer, offset, length] = ["buffer", "byteOffset", "byteLength"].map((key) =>
    Reflect.get(getters, key, view),
  );
  return new (Reflect.get(globalThis, type ?? "DataView"))(copyStart(new Uint8Array(buffer, offset, length)));
}

function errorShell(error: GuestObject): object {
  const shell = new Error();
  for (const key of ["name", "message", "stack"]) {
    const value = typeof error[key] === "string" ? error[key] : undefined;
    Reflect.deleteProperty(shell, key);
    Object.defineProperty(shell, key, { value, configurable: true });
  }
  return shell;
}

function bareShell(object: GuestObject): object {
  if (Array.isArray(object)) return [];
  const table = tableOf(object);
  if (table !== undefined) return Reflect.construct(COLLECTIONS[table.kind], []);
  if (isError(object)) return errorShell(object);
  if (ArrayBuffer.isView(object)) return viewShell(object);
  // Making a view first refuses an object that only inherits from a buffer.
  if (object instanceof ArrayBuffer) return copyStart(new Uint8Array(new DataView(object).buffer));
  const time = isInstance(object, globals.Date) && privateField(object, "#time");
  if (typeof time === "number") return new Date(time);
  const source = isInstance(object, globals.RegExp) && privateField(object, "#source");
  if (typeof source === "string") return new RegExp(source, privateField(object, "#flags") as string);
  const primitive = unwrap(object);
  return primitive === object ? {} : Object(primitive);
}

export function createShell(object: GuestObject): object {
  if (Closure.is(object)) return functionShell(object);
  const shell = bareShell(object);
  const name = className(object);
  if (name === undefined) return prototypeOf(object) === null ? Object.setPrototypeOf(shell, null) : shell;
  const tag = object[Symbol.toStringTag];
  if (name === shell.constructor.name && (tag ?? name) === name) return shell;

  const { prototype } = named(class {}, name);
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(shell));
  if (typeof tag === "string") Object.defineProperty(prototype, Symbol.toStringTag, { value: tag });
  return Object.setPrototypeOf(shell, prototype);
}

/** Reports what showing `object` reads besides its own properties: its class's name, and its private state. */
export function observeShowing(object: GuestObject): void {
  const parent: Value = Object.getPrototypeOf(object);
  observeShapes(object);
  observeLookup(parent, Symbol.toStringTag);
  if (isError(object)) for (const key of ["name", "message", "stack"]) observeLookup(parent, key);
  if (Closure.is(object)) observeLookup(parent, "name");
  for (const { constructor: type } of lineageOf(object)) {
    observeShapes(type);
    observeLookup(type, "name");
  }
  const fields = isInstance(object, globals.Date) ? ["#time"] : [];
  if (isObject(parent) && isHardened(parent)) fields.push("#collection", "#place");
  for (const key of fields.map((name) => privateKey(object, name)))
    if (key !== undefined) observeLookup(object[PRIVATE], key);
}
