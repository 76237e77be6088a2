// A hash table of fixed size with a locked list in each bucket. It needs no lock of its own, since the array
// of buckets never changes. Threads wait for one another only when their keys fall in the same bucket.

import { requireWhole } from "../arguments.ts";
import { SysError } from "../syscall.ts";
import type { ListWithRemoval } from "./list.ts";
import { NarrowList } from "./narrow-list.ts";
import { type NewLock, newMutex } from "./new-lock.ts";

export class HashTable<Key extends number | string> {
  readonly #buckets: ListWithRemoval<Key>[];

  /** A prime `size` spreads keys that have a common stride. */
  constructor(
    readonly size = 101,
    newLock: NewLock = newMutex,
  ) {
    requireWhole(size, "the number of buckets", 1);
    this.#buckets = [];
    for (let index = 0; index < size; index++)
      this.#buckets.push(new NarrowList(() => newLock(`bucket ${index}`)));
  }

  /** Adds `key`, even if it is there already. */
  insert(key: Key): void {
    this.#buckets[this.bucketOf(key)].insert(key);
  }

  has(key: Key): boolean {
    return this.#buckets[this.bucketOf(key)].has(key);
  }

  remove(key: Key): boolean {
    return this.#buckets[this.bucketOf(key)].remove(key);
  }

  /** It locks one bucket at a time, so while others insert it shows no single moment. */
  keys(): Key[] {
    return this.#buckets.flatMap((bucket) => bucket.keys());
  }

  bucketOf(key: Key): number {
    if (typeof key === "number" && key >= 0 && key % 1 === 0) return key % this.size;
    if (typeof key !== "number" && typeof key !== "string")
      throw new SysError("EINVAL", `a hash table's key must be a number or a string, not ${typeof key}`);
    let hash = 0;
    for (const character of String(key)) hash = (hash * 31 + character.charCodeAt(0)) % this.size;
    return hash;
  }
}
