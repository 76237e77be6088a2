// The simplest way to make a structure safe: one lock around every operation.
import type { Lock } from "../locks/index.ts";
import type { Counter } from "./counter.ts";
import { type NewLock, newMutex } from "./new-lock.ts";

/** Exact, but only one thread counts at a time, so more cores make it slower. */
export class LockedCounter implements Counter {
  readonly #lock: Lock;
  #count = 0;

  constructor(newLock: NewLock = newMutex) {
    this.#lock = newLock("counter");
  }

  increment(): void {
    this.#lock.lock();
    this.#count++;
    this.#lock.unlock();
  }

  value(): number {
    this.#lock.lock();
    const count = this.#count;
    this.#lock.unlock();
    return count;
  }
}
