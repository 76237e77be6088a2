// What a Map, Set, WeakMap or WeakSet holds: a hash table whose entries are linked in order of insertion.
//
// The host's Map keeps that order too, but a place in it is a host iterator, which can be neither copied nor
// compared. Here a place is just an entry.
import { privateRecord } from "../../properties.ts";
import { type GuestObject, Handle, HostData, isObject, PRIVATE, type Value } from "../../values.ts";

export type TableKind = "Map" | "Set" | "WeakMap" | "WeakSet";

export class Entry extends HostData {
  /** The entries form a ring. A removed one keeps `previous`, so an iterator on it can find its way back. */
  previous: Entry = this;
  next: Entry = this;
  state: "head" | "present" | "removed" = "head";
  #handle: Handle | undefined;

  constructor(
    public key: Value,
    public value: Value,
  ) {
    super();
  }

  get handle(): Handle {
    this.#handle ??= new Handle(this);
    return this.#handle;
  }

  /** The nearest entry, from this one backwards, that is still in the ring. */
  anchor(): Entry {
    let entry: Entry = this;
    while (entry.state === "removed") entry = entry.previous;
    return entry;
  }

  /** Whoever holds an entry holds its table too, and there a key is enough to name a place. */
  contents(): readonly Value[] {
    const { state, key } = this.anchor();
    return state === "head" ? [] : [key];
  }
}

export class OrderedTable extends HostData {
  readonly #entries = new Map<Value, Entry>();
  readonly #head = new Entry(undefined, undefined);

  constructor(readonly kind: TableKind) {
    super();
  }

  get size(): number {
    return this.#entries.size;
  }

  find(key: Value): Entry | undefined {
    return this.#entries.get(key);
  }

  /** `key` must not be present. */
  append(key: Value, value: Value): void {
    this.#link(new Entry(key === 0 ? 0 : key, value));
  }

  delete(key: Value): boolean {
    const entry = this.#entries.get(key);
    if (entry === undefined) return false;
    this.#entries.delete(key);
    entry.previous.next = entry.next;
    entry.next.previous = entry.previous;
    // An iterator may keep the entry, but must not keep alive what no count of memory sees.
    entry.key = entry.value = undefined;
    entry.next = entry;
    entry.state = "removed";
    return true;
  }

  clear(): void {
    while (this.size > 0) this.delete(this.#head.next.key);
  }

  /** The entry that an iterator visits after `last`, or first of all. */
  following(last: Entry = this.#head): Entry | undefined {
    const { next } = last.anchor();
    return next === this.#head ? undefined : next;
  }

  /** In order. The values of a set are undefined. */
  pairs(): [key: Value, value: Value][] {
    return Array.from(this.#entries.values(), ({ key, value }) => [key, value]);
  }

  contents(): readonly Value[] {
    const contents: Value[] = [this.kind];
    for (const { key, value } of this.#entries.values()) contents.push(key, value);
    return contents;
  }

  /** Returns a function that puts back the very entries of this moment, so iterators on them stay right. */
  checkpoint(): () => void {
    const saved = Array.from(this.#entries.values(), (entry) => ({
      entry,
      key: entry.key,
      value: entry.value,
    }));
    return (): void => {
      // Usually most entries are still in place.
      let [kept, last] = [0, this.#head];
      for (; kept < saved.length && last.next === saved[kept].entry; kept++) {
        last = last.next;
        last.value = saved[kept].value;
      }
      while (last.next !== this.#head) this.delete(last.next.key);
      for (; kept < saved.length; kept++) {
        const { entry, key, value } = saved[kept];
        entry.key = key;
        entry.value = value;
        this.#link(entry);
      }
    };
  }

  #link(entry: Entry): void {
    entry.state = "present";
    entry.previous = this.#head.previous;
    entry.next = this.#head;
    entry.previous.next = entry;
    this.#head.previous = entry;
    this.#entries.set(entry.key, entry);
  }
}

/** No private name of a program's can equal this, because none starts with "%". */
const TABLE = "%table";

export function attachTable(collection: GuestObject, kind: TableKind): void {
  privateRecord(collection)[TABLE] = new Handle(new OrderedTable(kind));
}

export function tableOf(value: Value): OrderedTable | undefined {
  const record = isObject(value) ? (value[PRIVATE] as GuestObject | undefined) : undefined;
  if (record === undefined || record.owner !== value) return undefined;
  return Handle.open(record[TABLE]) as OrderedTable | undefined;
}
