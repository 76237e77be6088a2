// Map, Set, WeakMap and WeakSet: construction and iteration. Their other methods are native.
//
// The weak ones hold their keys like the others. When the host collects garbage must not affect a run.
import {
  language,
  mapPrototype,
  objects,
  setPrototype,
  tables,
  weakMapPrototype,
  weakSetPrototype,
} from "sojourn:natives";
import { isObject } from "../conversions.ts";
import { BuiltinIterator, ITERATOR } from "../iteration.ts";
import type { Yielded } from "./lists.ts";
import { group } from "./object.ts";
import { type Callback, callable, installTag } from "./shared.ts";

type Source = Iterable<unknown> | null | undefined;

/** A set's entries are its keys twice over. */
type Projection = Yielded | "doubled keys";

class TableIterator extends BuiltinIterator {
  /** Undefined once the end is reached, so that a new entry does not revive the iterator. */
  #collection: unknown;
  #place: unknown;
  readonly #yields: Projection;

  constructor(collection: unknown, yields: Projection) {
    super();
    this.#collection = collection;
    this.#yields = yields;
  }

  next(): IteratorResult<unknown> {
    const visit = tables.advance(this.#collection, this.#place);
    if (visit === undefined) {
      this.#collection = this.#place = undefined;
      return { value: undefined, done: true };
    }
    this.#place = visit.place;
    const yields = this.#yields;
    if (yields === "values") return { value: visit.value, done: false };
    const { key } = visit;
    return { value: yields === "keys" ? key : [key, yields === "entries" ? visit.value : key], done: false };
  }
}

class MapIterator extends TableIterator {}
class SetIterator extends TableIterator {}

function iterate(
  collection: unknown,
  kind: "Map" | "Set",
  method: string,
  yields: Projection,
): TableIterator {
  tables.check(collection, kind, method);
  return kind === "Map" ? new MapIterator(collection, yields) : new SetIterator(collection, yields);
}

function forEach(collection: unknown, kind: "Map" | "Set", callback: Callback): void {
  tables.check(collection, kind, "forEach");
  for (
    let visit = tables.advance(collection, undefined);
    visit;
    visit = tables.advance(collection, visit.place)
  ) {
    const { key } = visit;
    callback(kind === "Map" ? visit.value : key, key, collection);
  }
}

// Both go through the collection's own method, which a subclass may override.
function setAll(map: object, entries: Source): void {
  for (const entry of entries ?? []) {
    if (!isObject(entry))
      throw new TypeError(`Iterator value ${objects.shown(entry)} is not an entry object`);
    (map as { set: Callback }).set(entry[0], entry[1]);
  }
}

function addAll(set: object, keys: Source): void {
  for (const key of keys ?? []) (set as { add: Callback }).add(key);
}

class Map {
  constructor(entries: Source = undefined) {
    tables.attach(this, "Map");
    setAll(this, entries);
  }

  static groupBy(items: Iterable<unknown>, classify: unknown): unknown {
    const groups = new Map() as unknown as globalThis.Map<unknown, unknown[]>;
    group(items, classify, (key, item) => groups.get(key)?.push(item) ?? groups.set(key, [item]));
    return groups;
  }

  keys(): TableIterator {
    return iterate(this, "Map", "keys", "keys");
  }

  values(): TableIterator {
    return iterate(this, "Map", "values", "values");
  }

  entries(): TableIterator {
    return iterate(this, "Map", "entries", "entries");
  }

  forEach(callback: unknown, self: unknown = undefined): void {
    forEach(this, "Map", callable(callback, self));
  }
}

class Set {
  constructor(keys: Source = undefined) {
    tables.attach(this, "Set");
    addAll(this, keys);
  }

  values(): TableIterator {
    return iterate(this, "Set", "values", "keys");
  }

  entries(): TableIterator {
    return iterate(this, "Set", "entries", "doubled keys");
  }

  forEach(callback: unknown, self: unknown = undefined): void {
    forEach(this, "Set", callable(callback, self));
  }
}

class WeakMap {
  constructor(entries: Source = undefined) {
    tables.attach(this, "WeakMap");
    setAll(this, entries);
  }
}

class WeakSet {
  constructor(keys: Source = undefined) {
    tables.attach(this, "WeakSet");
    addAll(this, keys);
  }
}

function install(type: { name: string; prototype: object }, methods: object): void {
  language.installMembers(type.prototype, methods);
  installTag(type.prototype, type.name);
  language.installGlobals({ [type.name]: type });
}

install(Map, mapPrototype);
install(Set, setPrototype);
install(WeakMap, weakMapPrototype);
install(WeakSet, weakSetPrototype);
language.installMembers(Map.prototype, { [ITERATOR]: Map.prototype.entries });
language.installMembers(Set.prototype, { [ITERATOR]: Set.prototype.values, keys: Set.prototype.values });
objects.define(Map.prototype, "size", { get: tables.mapSize, configurable: true });
objects.define(Set.prototype, "size", { get: tables.setSize, configurable: true });
installTag(MapIterator.prototype, "Map Iterator");
installTag(SetIterator.prototype, "Set Iterator");
