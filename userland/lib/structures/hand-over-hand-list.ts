// A list with a lock for each node. Threads can be in different parts of it at once, but each step along it
// costs a lock and an unlock, which is usually more than that gains.
import { type Coupled, walk } from "./coupling.ts";
import type { ListWithRemoval } from "./list.ts";
import { type NewLock, newMutex } from "./new-lock.ts";

/** The head is a link with no key, so that every node has a link before it. */
type Link<Key> = Coupled<LockedNode<Key>>;

interface LockedNode<Key> extends Link<Key> {
  readonly key: Key;
}

export class HandOverHandList<Key> implements ListWithRemoval<Key> {
  readonly #newLock: NewLock;
  readonly #head: Link<Key>;

  constructor(newLock: NewLock = newMutex) {
    this.#newLock = newLock;
    this.#head = { lock: newLock("head"), next: null };
  }

  insert(key: Key): void {
    const node: LockedNode<Key> = { key, lock: this.#newLock("node"), next: null };
    this.#head.lock.lock();
    node.next = this.#head.next;
    this.#head.next = node;
    this.#head.lock.unlock();
  }

  has(key: Key): boolean {
    return walk(this.#head, ({ next }) => next !== null && next.key === key);
  }

  remove(key: Key): boolean {
    return walk(this.#head, (previous) => {
      const node = previous.next;
      if (node === null || node.key !== key) return false;
      // It needs both locks. A thread that holds the node's may be removing the one after it.
      node.lock.lock();
      previous.next = node.next;
      node.lock.unlock();
      return true;
    });
  }

  keys(): Key[] {
    const keys: Key[] = [];
    walk(this.#head, ({ next }) => {
      if (next !== null) keys.push(next.key);
      return false;
    });
    return keys;
  }
}
