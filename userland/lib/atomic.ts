// The hardware's atomic instructions. None of them enters the kernel.
import { atomicAdd, atomicCompareAndSwap, atomicExchange, atomicLoad, type Word } from "sojourn:cpu";

export { busTransactions, fence } from "sojourn:cpu";

/** One memory word. Its operations are sequentially consistent, and it has a cache line of its own. */
export class Atomic<T> {
  readonly #word: Word<T>;

  constructor(value: T) {
    this.#word = { value };
  }

  load(): T {
    return atomicLoad(this.#word);
  }

  store(value: T): void {
    atomicExchange(this.#word, value);
  }

  /** Stores `value` and returns the old one. */
  testAndSet(value: T): T {
    return atomicExchange(this.#word, value);
  }

  compareAndSwap(expected: T, value: T): boolean {
    return atomicCompareAndSwap(this.#word, expected, value);
  }

  /** Adds and returns the old value. */
  fetchAndAdd(this: Atomic<number>, amount: number): number {
    return atomicAdd(this.#word, amount);
  }
}
