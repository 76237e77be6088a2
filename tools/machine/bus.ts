// The memory bus, and the caches that it keeps coherent. Each word of the atomic instructions is a cache line
// of its own. Plain loads and stores are not modelled: they always hit.

/** Transactions on one line take turns, and those on different lines overlap. */
export const TRANSACTION_TICKS = 20;

interface CacheLine {
  /** The cores that have a copy. */
  holders: number[];
  /** When the last transaction on it is done. */
  freeAt: number;
}

export class Bus {
  transactions = 0;
  private readonly lines = new WeakMap<object, CacheLine>();

  /** A read needs a copy of the line, and a write the only copy. Returns how many ticks `core` waits for that. */
  access(word: object, core: number, writes: boolean, now: number): number {
    const line = this.lines.get(word);
    // A line starts in the cache of the first core to use it.
    if (line === undefined) this.lines.set(word, { holders: [core], freeAt: 0 });
    if (line === undefined || (line.holders.includes(core) && (!writes || line.holders.length === 1)))
      return 0;
    if (writes) line.holders = [core];
    else line.holders.push(core);
    this.transactions++;
    line.freeAt = Math.max(line.freeAt, now) + TRANSACTION_TICKS;
    return line.freeAt - now;
  }
}
