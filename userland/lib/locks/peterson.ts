// Peterson's lock for two threads needs only loads and stores, as long as memory keeps them in order.
import { Atomic } from "../atomic.ts";
import { SysError } from "../syscall.ts";
import { gettid } from "../threads.ts";
import type { Lock } from "./lock.ts";

/** It belongs to the first two threads that use it. EINVAL for a third. */
export class PetersonLock implements Lock {
  readonly #wants = [new Atomic(false), new Atomic(false)];
  /** Who goes first if both want to. */
  readonly #turn = new Atomic(0);
  readonly #threads = [new Atomic<number | null>(null), new Atomic<number | null>(null)];

  lock(): void {
    const self = this.#side();
    const other = 1 - self;
    this.#wants[self].store(true);
    // Each offers the turn to the other, so the later offer stands and its maker waits.
    this.#turn.store(other);
    while (this.#wants[other].load() && this.#turn.load() === other) {}
  }

  unlock(): void {
    this.#wants[this.#side()].store(false);
  }

  /** The textbook's threads are born as 0 and 1. Ours get a side on first use, which is no part of the algorithm. */
  #side(): number {
    const tid = gettid();
    for (let side = 0; side < 2; side++) {
      const user = this.#threads[side].load();
      if (user === tid || (user === null && this.#threads[side].compareAndSwap(null, tid))) return side;
    }
    throw new SysError("EINVAL", `a PetersonLock serves two threads, and thread ${tid} is a third`);
  }
}
