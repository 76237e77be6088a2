// A counter without a lock: read, compute, and store only if nothing has changed meanwhile.
import { Atomic } from "../atomic.ts";
import type { Counter } from "./counter.ts";

/** Lock-free: one thread may have to try again and again, but only because others succeed. */
export class CompareAndSwapCounter implements Counter {
  readonly #count = new Atomic(0);

  increment(): void {
    for (;;) {
      const seen = this.#count.load();
      if (this.#count.compareAndSwap(seen, seen + 1)) return;
    }
  }

  value(): number {
    return this.#count.load();
  }
}
