// A list with one lock, held only for what is shared.
import { CoarseList } from "./coarse-list.ts";
import { ListNode } from "./nodes.ts";

export class NarrowList<Key> extends CoarseList<Key> {
  /** No other thread can see the new node yet, so it is made outside the lock. What is left cannot fail. */
  override insert(key: Key): void {
    const node = new ListNode(key);
    this.lock.lock();
    this.list.link(node);
    this.lock.unlock();
  }
}
