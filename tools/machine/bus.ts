// The memory bus, and the caches that it keeps coherent. Each word of the atomic instructions is a cache line
// of its own. Plain loads and stores are not modelled: they always hit.

/** In ticks. The bus carries one transaction at a time. */
export const TRANSACTION_TICKS = 20;

export class Bus {
  transactions = 0;
  private freeAt = 0;
  /** The cores that have a copy of each line. A line starts in the cache of the first core to use it. */
  private readonly holders = new WeakMap<object, number[]>();

  /** A read needs a copy of the line, and a write needs the only copy. False if that takes a transaction. */
  hits(word: object, core: number, writes: boolean): boolean {
    const holders = this.holders.get(word);
    if (holders === undefined) {
      this.holders.set(word, [core]);
      return true;
    }
    if (holders.includes(core) && (!writes || holders.length === 1)) return true;
    if (writes) holders.length = 0;
    holders.push(core);
    return false;
  }

  /** Queues a transaction, and returns how many ticks from `now` it is done. */
  transact(now: number): number {
    this.transactions++;
    this.freeAt = Math.max(this.freeAt, now) + TRANSACTION_TICKS;
    return this.freeAt - now;
  }
}
