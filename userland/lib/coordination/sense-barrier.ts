// A spinning barrier that is safe to reuse. Waiters watch not the count, which the next round changes again,
// but a sense that flips once a round. It cannot flip back until every one of them has arrived once more.
import { Atomic } from "../atomic.ts";
import { SysError } from "../syscall.ts";
import { type Barrier, requireMember, requireParties } from "./barrier.ts";

export class SenseBarrier implements Barrier {
  readonly #parties: number;
  readonly #arrived = new Atomic(0);
  readonly #sense = new Atomic(false);

  constructor(parties: number) {
    this.#parties = requireParties(parties);
  }

  /** The last to arrive runs `whenFull`, while the others still wait. */
  wait(member: number, whenFull?: () => void): void {
    requireMember(member, this.#parties);
    const sense = this.#sense.load();
    const earlier = this.#arrived.fetchAndAdd(1);
    if (earlier < this.#parties - 1) {
      while (this.#sense.load() === sense) {}
      return;
    }
    if (earlier >= this.#parties)
      throw new SysError(
        "EINVAL",
        "more threads than parties share a spinning barrier: use a BlockingBarrier",
      );
    whenFull?.();
    // The count must be ready for the next round before anyone is let go.
    this.#arrived.store(0);
    this.#sense.store(!sense);
  }
}
