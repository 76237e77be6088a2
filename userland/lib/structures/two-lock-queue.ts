// Michael and Scott's queue, with a lock for each end, so that one thread can add while another takes.
// The head is always a dummy node. So the queue is never without a node, and neither end ever has to
// change the other's pointer.
import { Atomic } from "../atomic.ts";
import type { Lock } from "../locks/index.ts";
import { type NewLock, newMutex } from "./new-lock.ts";
import type { Queue } from "./queue.ts";

class QueueNode<Item> {
  /** In an empty queue one end writes this while the other reads it, under different locks. So it is atomic. */
  readonly next = new Atomic<QueueNode<Item> | null>(null);

  constructor(public item: Item | undefined) {}
}

export class TwoLockQueue<Item> implements Queue<Item> {
  readonly #headLock: Lock;
  readonly #tailLock: Lock;
  #head = new QueueNode<Item>(undefined);
  #tail = this.#head;

  constructor(newLock: NewLock = newMutex) {
    this.#headLock = newLock("head");
    this.#tailLock = newLock("tail");
  }

  enqueue(item: Item): void {
    const node = new QueueNode(item);
    this.#tailLock.lock();
    this.#tail.next.store(node);
    this.#tail = node;
    this.#tailLock.unlock();
  }

  dequeue(): Item | undefined {
    this.#headLock.lock();
    const first = this.#head.next.load();
    const item = first?.item;
    if (first !== null) {
      // The first node gives up its item, and becomes the dummy.
      first.item = undefined;
      this.#head = first;
    }
    this.#headLock.unlock();
    return item;
  }
}
