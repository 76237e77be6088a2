// Spin in the hope that the holder is nearly done, and block if it is not. If the spinning lasts as long as
// blocking would cost, a wait never costs more than twice the better of the two.

import { requireWhole } from "../arguments.ts";
import { Atomic } from "../atomic.ts";
import { checkOptions } from "../options.ts";
import { Semaphore } from "../sync.ts";
import { SysError } from "../syscall.ts";
import type { Lock } from "./lock.ts";

export class TwoPhaseLock implements Lock {
  /** The holder, and those who have given up spinning. At 0 the lock is free. */
  readonly #contenders = new Atomic(0);
  /** A post hands the lock over. It is kept, if the waiter has counted itself but is not yet asleep. */
  readonly #handOver: Semaphore;
  readonly #tries: number;

  /** It looks at the lock `tries` times before it blocks. */
  constructor(options: { tries?: number; name?: string } = {}) {
    const { tries = 20, name } = checkOptions("TwoPhaseLock", options, { tries: 0, name: 0 });
    this.#tries = requireWhole(tries, "a TwoPhaseLock's tries", 0);
    this.#handOver = new Semaphore(0, { name });
  }

  lock(): void {
    for (let left = this.#tries; left > 0; left--)
      if (this.#contenders.load() === 0 && this.#contenders.compareAndSwap(0, 1)) return;
    if (this.#contenders.fetchAndAdd(1) > 0) this.#handOver.wait();
  }

  unlock(): void {
    const contenders = this.#contenders.fetchAndAdd(-1);
    if (contenders > 1) this.#handOver.post();
    if (contenders > 0) return;
    this.#contenders.fetchAndAdd(1);
    throw new SysError("EPERM", "a TwoPhaseLock was unlocked while free");
  }
}
