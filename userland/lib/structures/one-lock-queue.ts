// A linked queue under one lock. Both ends need the same one, since in a short queue they are the same node.
import type { Lock } from "../locks/index.ts";
import { type NewLock, newMutex } from "./new-lock.ts";
import { ListNode } from "./nodes.ts";
import type { Queue } from "./queue.ts";

export class OneLockQueue<Item> implements Queue<Item> {
  readonly #lock: Lock;
  /** Both are null when the queue is empty. */
  #head: ListNode<Item> | null = null;
  #tail: ListNode<Item> | null = null;

  constructor(newLock: NewLock = newMutex) {
    this.#lock = newLock("queue");
  }

  enqueue(item: Item): void {
    const node = new ListNode(item);
    this.#lock.lock();
    if (this.#tail === null) this.#head = node;
    else this.#tail.next = node;
    this.#tail = node;
    this.#lock.unlock();
  }

  dequeue(): Item | undefined {
    this.#lock.lock();
    const node = this.#head;
    if (node !== null) this.#head = node.next;
    if (this.#head === null) this.#tail = null;
    this.#lock.unlock();
    return node?.key;
  }
}
