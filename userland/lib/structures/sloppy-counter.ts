// A counter that gives up accuracy for speed. Each core counts by itself, and only now and then adds what
// it has to the global count. Lock order: the local locks by core, then the global one.

import { requireWhole } from "../arguments.ts";
import type { Lock } from "../locks/index.ts";
import { SysError } from "../syscall.ts";
import { coreCount, getcpu } from "../threads.ts";
import type { Counter } from "./counter.ts";
import { type NewLock, newMutex } from "./new-lock.ts";

interface Part {
  /** Guards `count`. A local count needs one too: threads share a core, and may move to another. */
  readonly lock: Lock;
  count: number;
}

export interface SloppyCounts {
  readonly global: number;
  /** By core. Each is below the threshold. */
  readonly locals: readonly number[];
  readonly exact: number;
}

export class SloppyCounter implements Counter {
  readonly #threshold: number;
  readonly #global: Part;
  readonly #locals: Part[];

  /** A local count that reaches `threshold` moves to the global one. */
  constructor(threshold = 1024, newLock: NewLock = newMutex, cores: number = coreCount()) {
    this.#threshold = requireWhole(threshold, "a sloppy counter's threshold", 1);
    requireWhole(cores, "a sloppy counter's number of cores", 1);
    this.#global = { lock: newLock("global"), count: 0 };
    this.#locals = Array.from({ length: cores }, (_, core) => ({ lock: newLock(`local ${core}`), count: 0 }));
  }

  /** A pinned thread should pass its core, since asking for it is a system call. */
  increment(core: number = getcpu() % this.#locals.length): void {
    const local = this.#locals[core];
    if (local === undefined) throw new SysError("EINVAL", `this counter has no count for core ${core}`);
    local.lock.lock();
    if (++local.count >= this.#threshold) {
      this.#global.lock.lock();
      this.#global.count += local.count;
      this.#global.lock.unlock();
      local.count = 0;
    }
    local.lock.unlock();
  }

  /** The global count, which is behind by less than the threshold for each core. */
  value(): number {
    this.#global.lock.lock();
    const { count } = this.#global;
    this.#global.lock.unlock();
    return count;
  }

  /** All the counts at one moment. It holds every lock at once, so it does not scale. */
  counts(): SloppyCounts {
    const parts = [...this.#locals, this.#global];
    for (const { lock } of parts) lock.lock();
    const global = this.#global.count;
    const locals = this.#locals.map(({ count }) => count);
    for (const { lock } of parts) lock.unlock();
    return { global, locals, exact: locals.reduce((sum, count) => sum + count, global) };
  }
}
