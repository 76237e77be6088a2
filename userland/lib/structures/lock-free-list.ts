// A list that grows without a lock, so it cannot deadlock, and a stalled thread holds nobody up.
import { Atomic } from "../atomic.ts";
import type { List } from "./list.ts";
import { keysFrom, ListNode, leadsTo } from "./nodes.ts";

/** A node never changes once it is linked, so readers need no lock either. That rules out removal. */
export class LockFreeList<Key> implements List<Key> {
  readonly #head = new Atomic<ListNode<Key> | null>(null);

  insert(key: Key): void {
    const node = new ListNode(key);
    // The swap fails if another thread has inserted since the load. Then `next` is stale, and is read again.
    do node.next = this.#head.load();
    while (!this.#head.compareAndSwap(node.next, node));
  }

  has(key: Key): boolean {
    return leadsTo(this.#head.load(), key);
  }

  keys(): Key[] {
    return keysFrom(this.#head.load());
  }
}
