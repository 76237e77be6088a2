// A queue of limited size between producers and consumers. Each side has a condition of its own, so a signal
// never wakes a thread of the wrong kind, and each waits in a loop, since another may get in first.

import { requireWhole } from "../arguments.ts";
import { withLock } from "../locks/lock.ts";
import { checkOptions } from "../options.ts";
import { Cond, Mutex } from "../sync.ts";
import { SysError } from "../syscall.ts";

export class BoundedBuffer<T> {
  readonly #capacity: number;
  /** Guards `#items` and `#isClosed`. */
  readonly #mutex: Mutex;
  readonly #notFull: Cond;
  readonly #notEmpty: Cond;
  readonly #items: T[] = [];
  #isClosed = false;

  constructor(capacity: number, options: { name?: string } = {}) {
    const { name = "buffer" } = checkOptions("BoundedBuffer", options, { name: 0 });
    this.#capacity = requireWhole(capacity, "a BoundedBuffer's capacity", 1);
    this.#mutex = new Mutex({ name });
    this.#notFull = new Cond({ name: `${name}.notFull` });
    this.#notEmpty = new Cond({ name: `${name}.notEmpty` });
  }

  /** Blocks while the buffer is full. EPIPE once it is closed. */
  put(item: T): void {
    withLock(this.#mutex, () => {
      while (this.#items.length === this.#capacity && !this.#isClosed) this.#notFull.wait(this.#mutex);
      if (this.#isClosed) throw new SysError("EPIPE", "put was called on a BoundedBuffer that is closed");
      this.#items.push(item);
      this.#notEmpty.signal();
    });
  }

  /** The oldest item. Blocks while the buffer is empty. Undefined once it is both closed and empty. */
  take(): T | undefined {
    return withLock(this.#mutex, () => {
      while (this.#items.length === 0 && !this.#isClosed) this.#notEmpty.wait(this.#mutex);
      this.#notFull.signal();
      return this.#items.shift();
    });
  }

  /** Says that no more will be put. That concerns every waiter, so it takes a broadcast. */
  close(): void {
    withLock(this.#mutex, () => {
      this.#isClosed = true;
      this.#notEmpty.broadcast();
      this.#notFull.broadcast();
    });
  }
}
