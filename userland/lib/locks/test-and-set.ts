// The simplest spin lock. One instruction both reads the word and sets it, so only one thread can see it free.
// It is unfair, and every try is a write that takes the cache line from the other cores.
import { Atomic } from "../atomic.ts";
import type { Lock } from "./lock.ts";

export class TestAndSetLock implements Lock {
  readonly #held = new Atomic(false);

  lock(): void {
    while (this.#held.testAndSet(true)) {}
  }

  unlock(): void {
    this.#held.store(false);
  }
}
