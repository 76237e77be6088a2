// The methods of Map, Set, WeakMap and WeakSet that call no guest code.
import { OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { charge } from "../../processor.ts";
import { type GuestObject, Handle, isObject, type Value } from "../../values.ts";
import { type Native, type NativeTable, native } from "../define.ts";
import { READS, shown, WRITES } from "./checks.ts";
import { attachTable, type Entry, type OrderedTable, type TableKind, tableOf } from "./table.ts";

const ENTRY_BYTES = OBJECT_BYTES + 2 * SLOT_BYTES;

/** An entry as it was when an iterator reached it. */
export interface Visit {
  readonly place: unknown;
  readonly key: Value;
  readonly value: Value;
}

function receiverTable(receiver: Value, kind: TableKind, method: string): OrderedTable {
  const table = tableOf(receiver);
  if (table?.kind === kind) return table;
  throw new TypeError(
    `Method ${kind}.prototype.${method} called on incompatible receiver ${shown(receiver)}`,
  );
}

function checkWeakKey(kind: TableKind, key: Value): void {
  if (isObject(key) || (typeof key === "symbol" && Symbol.keyFor(key) === undefined)) return;
  throw new TypeError(`Invalid value used ${kind === "WeakMap" ? "as weak map key" : "in weak set"}`);
}

function store(table: OrderedTable, key: Value, value: Value): void {
  const entry = table.find(key);
  if (entry !== undefined) {
    entry.value = value;
    return;
  }
  if (table.kind === "WeakMap" || table.kind === "WeakSet") checkWeakKey(table.kind, key);
  charge(ENTRY_BYTES);
  table.append(key, value);
}

function membership(kind: TableKind): NativeTable {
  return {
    has: native(READS, function (this: Value, key: Value): boolean {
      return receiverTable(this, kind, "has").find(key) !== undefined;
    }),
    delete: native(WRITES, function (this: Value, key: Value): boolean {
      return receiverTable(this, kind, "delete").delete(key);
    }),
  };
}

function mapMethods(kind: TableKind): NativeTable {
  return {
    ...membership(kind),
    get: native(READS, function (this: Value, key: Value): Value {
      return receiverTable(this, kind, "get").find(key)?.value;
    }),
    set: native(WRITES, function (this: Value, key: Value, value: Value): Value {
      store(receiverTable(this, kind, "set"), key, value);
      return this;
    }),
  };
}

function setMethods(kind: TableKind): NativeTable {
  return {
    ...membership(kind),
    add: native(WRITES, function (this: Value, key: Value): Value {
      store(receiverTable(this, kind, "add"), key, undefined);
      return this;
    }),
  };
}

function clear(kind: TableKind): Native<() => void> {
  return native(WRITES, function (this: Value): void {
    receiverTable(this, kind, "clear").clear();
  });
}

function size(kind: TableKind): Native<() => number> {
  return native(READS, function (this: Value): number {
    return receiverTable(this, kind, "size").size;
  });
}

export const mapPrototype = { ...mapMethods("Map"), clear: clear("Map") };
export const setPrototype = { ...setMethods("Set"), clear: clear("Set") };
export const weakMapPrototype = mapMethods("WeakMap");
export const weakSetPrototype = setMethods("WeakSet");

export const tables = {
  mapSize: size("Map"),
  setSize: size("Set"),
  attach: native({ writes: [0], contentsOnly: true }, (collection: object, kind: TableKind): void => {
    charge(OBJECT_BYTES + ENTRY_BYTES);
    attachTable(collection as GuestObject, kind);
  }),
  /** A table's kind never changes, so this reads nothing that can be raced for. */
  check: native({}, (receiver: Value, kind: TableKind, method: string): void => {
    receiverTable(receiver, kind, method);
  }),
  /** Moves on from `place`, or from the start if that is undefined. */
  advance: native(
    { reads: [0], contentsOnly: true },
    (collection: Value, place: unknown): Visit | undefined => {
      const entry = tableOf(collection)?.following(Handle.open(place) as Entry | undefined);
      charge(ENTRY_BYTES);
      return entry && { place: entry.handle, key: entry.key, value: entry.value };
    },
  ),
};
