// A barrier whose waiters sleep. It is the one to use when threads outnumber cores.
import { Cond, Mutex } from "../sync.ts";
import { type Barrier, requireMember, requireParties } from "./barrier.ts";

export class BlockingBarrier implements Barrier {
  readonly #parties: number;
  /** Guards `#arrived` and `#sense`. */
  readonly #mutex: Mutex;
  readonly #full: Cond;
  #arrived = 0;
  /** Flips once a round. A woken thread tests this, as the count may belong to the next round by then. */
  #sense = false;

  constructor(parties: number, { name = "barrier" }: { name?: string } = {}) {
    this.#parties = requireParties(parties);
    this.#mutex = new Mutex({ name });
    this.#full = new Cond({ name: `${name}.full` });
  }

  wait(member: number): void {
    requireMember(member, this.#parties);
    this.#mutex.lock();
    const sense = this.#sense;
    if (++this.#arrived === this.#parties) {
      this.#arrived = 0;
      this.#sense = !sense;
      this.#full.broadcast();
    }
    while (this.#sense === sense) this.#full.wait(this.#mutex);
    this.#mutex.unlock();
  }
}
