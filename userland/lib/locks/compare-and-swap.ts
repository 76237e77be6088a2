// A spin lock on compare-and-swap: change the word from free to held, and try again if it was not free.
import { Atomic } from "../atomic.ts";
import type { Lock } from "./lock.ts";

export class CompareAndSwapLock implements Lock {
  readonly #held = new Atomic(false);

  lock(): void {
    while (!this.#held.compareAndSwap(false, true)) {}
  }

  unlock(): void {
    this.#held.store(false);
  }
}
