import { Atomic } from "sojourn";

class Link<T> {
  readonly next = new Atomic<Link<T> | null>(null);
  constructor(readonly value?: T) {}
}

/** Michael and Scott's queue. The link at the head holds no value, and the tail may lag one behind. */
export class Queue<T> {
  private readonly head = new Atomic(new Link<T>());
  private readonly tail = new Atomic(this.head.load());

  enqueue(value: T): void {
    const link = new Link(value);
    for (;;) {
      const last = this.tail.load();
      if (last.next.compareAndSwap(null, link)) return void this.tail.compareAndSwap(last, link);
      this.tail.compareAndSwap(last, last.next.load() ?? last);
    }
  }

  dequeue(): T | undefined {
    for (;;) {
      const first = this.head.load();
      const next = first.next.load();
      if (next === null) return undefined;
      if (this.head.compareAndSwap(first, next)) return next.value;
    }
  }
}
