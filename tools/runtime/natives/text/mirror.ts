// For printing: a host copy of as much of a guest value as will be shown. Making it runs no guest code.
import { guestView, isAccessor, ownKeys } from "../../properties.ts";
import { type GuestObject, Handle, isObject, type Value } from "../../values.ts";
import { type Entry, type OrderedTable, tableOf } from "../data/table.ts";
import { createShell, isError, privateField } from "./shells.ts";

/** Printing shows 100 items of a list, and looks at the type of the next. */
const ITEMS = 101;
const SHOWN_CHARACTERS = 10_000;

/** Listing the keys of a longer array only to find those that are no index would be too slow. */
const LONGEST_SEARCHED_ARRAY = 10_000;

/** What one value may cost, in entries shown. An object counts each time that it appears. */
const MOST_ENTRIES = 100_000;
const CHARACTERS_PER_ENTRY = 100;

/** The library calls a method with this key in place of showing an object itself. */
const CUSTOM = Symbol.for("nodejs.util.inspect.custom");

type Inspect = (value: Value, options: object) => string;

function isIndex(key: PropertyKey): boolean {
  return typeof key === "string" && `${+key >>> 0}` === key;
}

/** The own keys of `object`, without the indices that will not be shown or that its shell has already. */
function keysToShow(object: GuestObject): PropertyKey[] {
  if (ArrayBuffer.isView(object)) return [];
  if (object instanceof String && object.length > LONGEST_SEARCHED_ARRAY) return [];
  if (!Array.isArray(object)) return ownKeys(object);
  if (object.length > LONGEST_SEARCHED_ARRAY) {
    const leading = Array.from({ length: ITEMS }, (_, index) => index);
    if (leading.every((index) => Object.hasOwn(object, index))) return leading;
  }
  return ownKeys(object).filter((key, position) => (isIndex(key) ? position < ITEMS : key !== "length"));
}

export class Mirror {
  readonly #shells = new Map<Value, object>();
  readonly #keys = new Map<Value, PropertyKey[]>();
  readonly #ancestors = new Set<Value>();
  #entries = 0;

  constructor(readonly showHidden: boolean) {}

  /** True if the copy was cut short, and must not be shown. */
  get overflowed(): boolean {
    return this.#entries > MOST_ENTRIES;
  }

  /** `depth` is how many levels below `value` are shown in full. */
  reflect(value: Value, depth: number): Value {
    this.#entries++;
    if (typeof value === "string")
      this.#entries += Math.min(value.length, SHOWN_CHARACTERS) / CHARACTERS_PER_ENTRY;
    if (!isObject(value)) return value;
    const shell = this.#shells.get(value) ?? createShell(value);
    this.#shells.set(value, shell);
    // One level too deep, an object is only named, but it still matters whether it is empty.
    if (depth < -1 || this.#ancestors.has(value)) return shell;

    this.#ancestors.add(value);
    this.#copyProperties(value, shell, depth);
    if (Array.isArray(value)) (shell as Value[]).length = value.length;
    const table = tableOf(value);
    if (table?.kind === "Map" || table?.kind === "Set") this.#copyTable(table, shell, depth);
    if (/^(Map|Set) Iterator$/.test(tagOf(value))) this.#previewIterator(value, shell, depth);
    this.#ancestors.delete(value);
    return shell;
  }

  #copyProperties(object: GuestObject, shell: object, depth: number): void {
    const showsAll = this.showHidden || isError(object);
    const keys = this.#keys.get(object) ?? keysToShow(object);
    this.#keys.set(object, keys);
    for (const key of keys) {
      if (this.overflowed) return;
      const enumerable = Object.prototype.propertyIsEnumerable.call(object, key);
      const fixed = Object.getOwnPropertyDescriptor(shell, key)?.configurable === false;
      if (!(enumerable || showsAll) || fixed || key === CUSTOM) continue;
      const member = object[key];
      const content = isAccessor(member)
        ? { get: member.getter ? nothing : undefined, set: member.setter ? nothing : undefined }
        : { value: this.reflect(guestView(member), depth - 1) };
      Object.defineProperty(shell, key, { ...content, enumerable, configurable: true });
      // A key is never cut short, and neither is an error's stack.
      const stack = key === "stack" && typeof member === "string" ? member : "";
      this.#entries += (String(key).length + stack.length) / CHARACTERS_PER_ENTRY;
      if (depth < 0 && enumerable) return;
    }
  }

  #copyTable(table: OrderedTable, shell: object, depth: number): void {
    const type = table.kind === "Map" ? Map : Set;
    const insert = type === Map ? Map.prototype.set : Set.prototype.add;
    for (const { key, value } of this.#entriesAfter(table, undefined, depth))
      Reflect.apply(insert, shell, [this.reflect(key, depth - 1), this.reflect(value, depth - 1)]);
    if (depth < 0) return;
    // The rest is only counted, so any distinct keys will do.
    for (let size = Reflect.get(type.prototype, "size", shell); size < table.size; size++)
      Reflect.apply(insert, shell, [Symbol()]);
  }

  *#entriesAfter(table: OrderedTable, last: Entry | undefined, depth: number): Generator<Entry> {
    let entry = table.following(last);
    for (let left = depth < 0 ? 1 : ITEMS; entry !== undefined && left > 0 && !this.overflowed; left--) {
      yield entry;
      entry = table.following(entry);
    }
  }

  /** The library cannot look into an iterator, so what is left of one is shown by a method of its shell. */
  #previewIterator(iterator: GuestObject, shell: object, depth: number): void {
    const table = tableOf(privateField(iterator, "#collection"));
    const place = Handle.open(privateField(iterator, "#place")) as Entry | undefined;
    const yields = privateField(iterator, "#yields");
    const single = yields === "keys" || yields === "values";
    const items = Array.from(table ? this.#entriesAfter(table, place, depth) : [], ({ key, value }) => {
      const item = single ? (yields === "keys" ? key : value) : [key, yields === "entries" ? value : key];
      return this.reflect(item, depth - 1);
    });
    const heading = single ? tagOf(iterator) : tagOf(iterator).replace("Iterator", "Entries");
    const show = (left: number, options: object, inspect: Inspect): string => {
      if (left < 0) return `[${heading}]`;
      return `[${heading}] {${inspect(items, { ...options, depth: left }).slice(1, -1) || "  "}}`;
    };
    Object.defineProperty(shell, CUSTOM, { value: show, configurable: true });
  }
}

function tagOf(object: GuestObject): string {
  const tag = object[Symbol.toStringTag];
  return typeof tag === "string" ? tag : "";
}

function nothing(): undefined {
  return undefined;
}
