// A spin lock that waits by reading. Reads hit the waiter's own cache, so the bus is quiet until the unlock.
import { Atomic } from "../atomic.ts";
import type { Lock } from "./lock.ts";

export class TestAndTestAndSetLock implements Lock {
  readonly #held = new Atomic(false);

  lock(): void {
    do {
      while (this.#held.load()) {}
      // It looked free, but other waiters saw that too.
    } while (this.#held.testAndSet(true));
  }

  unlock(): void {
    this.#held.store(false);
  }
}
