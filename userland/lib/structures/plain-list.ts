// A linked list for one thread at a time. The locked lists are built on it.
import type { ListWithRemoval } from "./list.ts";
import { keysFrom, ListNode, leadsTo } from "./nodes.ts";

export class PlainList<Key> implements ListWithRemoval<Key> {
  #head: ListNode<Key> | null = null;

  insert(key: Key): void {
    this.link(new ListNode(key));
  }

  /** Two threads that both read `head` before either writes it lose a node. */
  link(node: ListNode<Key>): void {
    node.next = this.#head;
    this.#head = node;
  }

  has(key: Key): boolean {
    return leadsTo(this.#head, key);
  }

  remove(key: Key): boolean {
    let previous: ListNode<Key> | null = null;
    for (let node = this.#head; node !== null; previous = node, node = node.next) {
      if (node.key !== key) continue;
      if (previous === null) this.#head = node.next;
      else previous.next = node.next;
      return true;
    }
    return false;
  }

  keys(): Key[] {
    return keysFrom(this.#head);
  }
}
