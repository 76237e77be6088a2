// A barrier whose waiters sleep. It is the one to use when threads outnumber cores. More threads than parties
// may share it, and then pass in groups.
import { checkOptions } from "../options.ts";
import { Cond, Mutex } from "../sync.ts";
import { type Barrier, requireMember, requireParties } from "./barrier.ts";

export class BlockingBarrier implements Barrier {
  readonly #parties: number;
  /** Guards `#round`. */
  readonly #mutex: Mutex;
  readonly #full: Cond;
  /**
   * Each round has a count of its own. A flag that flips once a round would not do: other threads could finish a
   * second round, and flip it back, before a woken thread had looked at it.
   */
  #round = { arrived: 0 };

  constructor(parties: number, options: { name?: string } = {}) {
    const { name = "barrier" } = checkOptions("BlockingBarrier", options, { name: 0 });
    this.#parties = requireParties(parties);
    this.#mutex = new Mutex({ name });
    this.#full = new Cond({ name: `${name}.full` });
  }

  wait(member: number): void {
    requireMember(member, this.#parties);
    this.#mutex.lock();
    const round = this.#round;
    if (++round.arrived === this.#parties) {
      this.#round = { arrived: 0 };
      this.#full.broadcast();
    }
    while (round.arrived < this.#parties) this.#full.wait(this.#mutex);
    this.#mutex.unlock();
  }
}
