// The program's own names for its objects, and values in a few characters.
import { isHardened } from "../../runtime/harden.ts";
import { tableOf } from "../../runtime/natives/data/table.ts";
import { guestView, prototypeOf } from "../../runtime/properties.ts";
import {
  Box,
  Closure,
  type GuestObject,
  Handle,
  isObject,
  PRIVATE,
  type Value,
} from "../../runtime/values.ts";
import { isIndex } from "../model/accesses.ts";

/** How many objects are named, and how many are looked through to find a path to another. */
const MOST_OBJECTS = 1000;
const LONGEST_TEXT = 24;
const MOST_ELEMENTS = 4;

/** The private fields in which the "sojourn" module keeps what an object stands for. */
const ALIASES = ["#handle", "#word"];

function pathTo(owner: string, key: PropertyKey): string {
  return isIndex(key) || typeof key === "symbol"
    ? `${owner}[${String(key)}]`
    : `${owner}.${String(key).split(" ")[0]}`;
}

function membersOf(object: GuestObject, name: string): [member: Value, name: string][] {
  if (ArrayBuffer.isView(object) || object instanceof Handle) return [];
  const members = Object.keys(object)
    .slice(0, MOST_OBJECTS)
    .map((key): [Value, string] => [object[key], pathTo(name, key)]);
  if (!Object.hasOwn(object, PRIVATE)) return members;
  for (const [key, member] of Object.entries(object[PRIVATE] as object)) {
    members.push([member, ALIASES.includes(key.split(" ")[0]) ? name : pathTo(name, key)]);
  }
  for (const [key, value] of tableOf(object)?.pairs() ?? []) {
    if (!isObject(key)) members.push([value, `${name}.get(${String(key)})`]);
  }
  return members;
}

function className(object: object): string {
  const maker = guestView((prototypeOf(object) as GuestObject | null)?.constructor);
  return Closure.is(maker) && typeof maker.name === "string" ? maker.name : "Object";
}

export class Names {
  private readonly names = new Map<Value, string>();
  private readonly origins = new Map<object, [object: object, key: PropertyKey]>();
  private readonly uses = new Map<string, number>();

  /** The first name stands. A later one is usually a local alias, such as `fork` for `forks[2]`. */
  declare(value: Value, name: string): void {
    if (!isObject(value) || Closure.is(value) || isHardened(value) || this.names.size > MOST_OBJECTS) return;
    if (this.find(value) === undefined) this.assign(value, name, false);
  }

  private assign(object: Value, name: string, alwaysNumbered: boolean): string {
    const count = (this.uses.get(name) ?? 0) + 1;
    const unique = count === 1 && !alwaysNumbered ? name : `${name}#${count}`;
    this.uses.set(name, count);
    this.names.set(object, unique);
    return unique;
  }

  /** A declared name, or the shortest path from one. */
  find(object: Value): string | undefined {
    if (this.names.has(object)) return this.names.get(object);
    const found = new Map(this.names);
    for (const [owner, path] of found) {
      for (const [member, name] of membersOf(owner as GuestObject, path)) {
        if (member === object) return name;
        if (isObject(member) && !found.has(member) && found.size < 2 * MOST_OBJECTS) found.set(member, name);
      }
    }
    return undefined;
  }

  of(object: object): string {
    if (Closure.is(object) && typeof object.name === "string" && object.name !== "") return object.name;
    const declared = this.find(object);
    if (declared !== undefined) return declared;
    const { name } = object as GuestObject;
    if (typeof name === "string") return `${className(object)}(${this.show(name)})`;
    const origin = this.origins.get(object);
    // Taking it out first ends a chain of origins that leads back here.
    this.origins.delete(object);
    return origin
      ? this.assign(object, this.location(...origin), false)
      : this.assign(object, className(object), true);
  }

  /** An object that nothing declares, as in the kernel, is named after the place that it was first loaded from. */
  noteOrigin(value: Value, object: object, key: PropertyKey): void {
    if (isObject(value) && !this.origins.has(value)) this.origins.set(value, [object, key]);
  }

  location(object: object, key: PropertyKey): string {
    if (object instanceof Box) return object.name;
    const { owner } = object as GuestObject;
    const isPrivate = String(key).startsWith("#") && isObject(owner) && owner[PRIVATE] === object;
    return pathTo(this.of(isPrivate ? owner : object), key);
  }

  show(value: Value): string {
    if (typeof value === "string") {
      return JSON.stringify(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value);
    }
    if (typeof value === "function") return "a getter";
    if (isObject(value)) return Closure.is(value) ? "a function" : this.of(value);
    return typeof value === "bigint" ? `${String(value).slice(0, LONGEST_TEXT)}n` : String(value);
  }

  /** What a short array holds now, or "" for anything else. */
  showElements(value: Value): string {
    if (!Array.isArray(value) || value.length > MOST_ELEMENTS) return "";
    return `[${Array.from(value, (element) => this.show(element)).join(", ")}]`;
  }
}
