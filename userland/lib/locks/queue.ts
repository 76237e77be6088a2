// A lock whose waiters sleep, in order of arrival. A spin lock guards its queue, but only for a few steps.
import { gettid, park, setpark, unpark } from "../threads.ts";
import type { Lock } from "./lock.ts";
import { TestAndSetLock } from "./test-and-set.ts";

export class QueueLock implements Lock {
  /** Guards both fields below. */
  readonly #guard = new TestAndSetLock();
  #held = false;
  readonly #waiters: number[] = [];

  lock(): void {
    this.#guard.lock();
    if (!this.#held) {
      this.#held = true;
      this.#guard.unlock();
      return;
    }
    this.#waiters.push(gettid());
    // Once the guard is free, the holder may unpark us before we have parked. This makes that unpark count.
    setpark();
    this.#guard.unlock();
    park();
  }

  unlock(): void {
    this.#guard.lock();
    const next = this.#waiters.shift();
    // With a waiter, the lock stays held and passes straight to it. So no newcomer can get in between.
    if (next === undefined) this.#held = false;
    else unpark(next);
    this.#guard.unlock();
  }
}
