// A fair spin lock: take a number, and wait until it is called. Threads enter in the order in which they came.

import { requireWhole } from "../arguments.ts";
import { Atomic } from "../atomic.ts";
import { checkOptions } from "../options.ts";
import { SysError } from "../syscall.ts";
import type { Lock } from "./lock.ts";

export class TicketLock implements Lock {
  readonly #next = new Atomic(0);
  readonly #serving = new Atomic(0);
  /** Tickets wrap round at this number. One is always spare, so that a full line does not look empty. */
  readonly #tickets: number;

  /** At most `threads` may hold or await it at once. The fewer, the fewer states `check` has to search. */
  constructor(options: { threads?: number } = {}) {
    const { threads = 255 } = checkOptions("TicketLock", options, { threads: 0 });
    this.#tickets = requireWhole(threads, "a TicketLock's threads", 1) + 1;
  }

  lock(): void {
    const ticket = this.#takeTicket();
    let serving = this.#serving.load();
    if (serving === this.#after(ticket)) {
      const cause = `over ${this.#tickets - 1} threads want it, or it was unlocked while free`;
      throw new SysError("EINVAL", `a TicketLock has run out of tickets: ${cause}`);
    }
    while (serving !== ticket) serving = this.#serving.load();
  }

  unlock(): void {
    // Only the holder writes this word, so a load and a store will do.
    this.#serving.store(this.#after(this.#serving.load()));
  }

  /** Fetch-and-add never has to retry. A compare-and-swap loop could, for ever, and so would be unfair. */
  #takeTicket(): number {
    const drawn = this.#next.fetchAndAdd(1);
    // Whoever draws the last ticket winds the counter back, which changes nobody's remainder.
    if (drawn === this.#tickets - 1) this.#next.fetchAndAdd(-this.#tickets);
    return drawn % this.#tickets;
  }

  #after(ticket: number): number {
    return (ticket + 1) % this.#tickets;
  }
}
