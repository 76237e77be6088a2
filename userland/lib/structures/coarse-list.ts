// A list with one lock, held for the whole of every operation.
import { type Lock, withLock } from "../locks/index.ts";
import type { ListWithRemoval } from "./list.ts";
import { type NewLock, newMutex } from "./new-lock.ts";
import { PlainList } from "./plain-list.ts";

export class CoarseList<Key> implements ListWithRemoval<Key> {
  /** Guards `list`. */
  protected readonly lock: Lock;
  protected readonly list = new PlainList<Key>();

  constructor(newLock: NewLock = newMutex) {
    this.lock = newLock("list");
  }

  /** The node is made with the lock held, so the lock must be released even if that fails. */
  insert(key: Key): void {
    withLock(this.lock, () => this.list.insert(key));
  }

  has(key: Key): boolean {
    return withLock(this.lock, () => this.list.has(key));
  }

  remove(key: Key): boolean {
    return withLock(this.lock, () => this.list.remove(key));
  }

  keys(): Key[] {
    return withLock(this.lock, () => this.list.keys());
  }
}
