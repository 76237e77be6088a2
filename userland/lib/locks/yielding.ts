// Test-and-set, but a waiter gives its core away: the holder may need that very core in order to finish.
// Each waiter still costs a context switch for every try, and none is sure ever to win.
import { Atomic } from "../atomic.ts";
import { yieldCpu } from "../threads.ts";
import type { Lock } from "./lock.ts";

export class YieldingLock implements Lock {
  readonly #held = new Atomic(false);

  lock(): void {
    while (this.#held.testAndSet(true)) yieldCpu();
  }

  unlock(): void {
    this.#held.store(false);
  }
}
