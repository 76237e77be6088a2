// A fair spinlock, after Mellor-Crummey and Scott. It can wait for a second reading: it is used just like
// the plain one in `spinlock.ts`.
//
// With test-and-set an unlucky core can lose again and again, and an urgent thread would wait for it. Here
// the cores form a queue, and each spins on a flag of its own until the core ahead of it sets that flag.
import {
  atomicCompareAndSwap,
  atomicExchange,
  atomicLoad,
  bootParameters,
  pause,
  type Word,
} from "sojourn:hardware";
import { NOBODY, Spinlock } from "./spinlock.ts";

function wordForEachCore<T>(value: T): Word<T>[] {
  return Array.from({ length: bootParameters().cores }, () => ({ value }));
}

export class QueueLock extends Spinlock {
  /** The last core in the queue. The first one holds the lock. */
  private readonly last: Word<number> = { value: NOBODY };
  /** For each core, the core behind it. */
  private readonly behind = wordForEachCore(NOBODY);
  private readonly granted = wordForEachCore(false);

  protected override lock(core: number): void {
    // Join the queue at its end. If it was empty, the lock is ours.
    const ahead = atomicExchange(this.last, core);
    if (ahead === NOBODY) return;
    // Tell the core ahead who is next, and wait for it to pass the lock on.
    atomicExchange(this.behind[ahead], core);
    while (!atomicCompareAndSwap(this.granted[core], true, false)) pause();
  }

  protected override unlock(core: number): void {
    // If we are still the last, nobody is waiting.
    if (atomicCompareAndSwap(this.last, core, NOBODY)) return;
    // Another core has joined the queue, but it may not have told us yet.
    while (atomicLoad(this.behind[core]) === NOBODY) pause();
    const next = atomicExchange(this.behind[core], NOBODY);
    atomicExchange(this.granted[next], true);
  }
}
