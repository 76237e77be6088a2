// Signal and continue. The signaller stays inside, and the woken thread must get back in like anyone else. By
// then its condition may be false again, so it waits in a `while` loop.
import { checkOptions } from "../options.ts";
import { Cond, Mutex } from "../sync.ts";
import type { Condition, Monitor } from "./monitor.ts";

export class MesaMonitor implements Monitor {
  readonly #mutex: Mutex;

  constructor(options: { name?: string } = {}) {
    const { name = "monitor" } = checkOptions("MesaMonitor", options, { name: 0 });
    this.#mutex = new Mutex({ name });
  }

  lock(): void {
    this.#mutex.lock();
  }

  unlock(): void {
    this.#mutex.unlock();
  }

  /** Since waiters test again anyway, it does no harm to wake them all. */
  newCondition(name?: string): Condition & { broadcast(): void } {
    const cond = new Cond({ name });
    return {
      wait: (): void => cond.wait(this.#mutex),
      signal: (): void => cond.signal(),
      broadcast: (): void => cond.broadcast(),
    };
  }
}
