// A first-in, first-out queue for any number of threads, with no lock. handout.md has the rules.

export class Queue<T> {
  enqueue(value: T): void {
    throw new Error(`TODO: enqueue(${value})`);
  }

  /** Undefined if the queue is empty. */
  dequeue(): T | undefined {
    throw new Error("TODO: dequeue()");
  }
}
