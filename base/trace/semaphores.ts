// Tells which semaphores are used as locks, and who holds them.
//
// A semaphore has no owner, so this goes by use: it is a lock if it starts at 1, and only the thread that last
// took it ever posts it. One post by another thread shows that it is a signal, and was one all along.
import type { StampedEvent, TraceEvent } from "./events.ts";

/** A program that makes semaphores for ever cannot fill the memory. The oldest are forgotten. */
const MOST_SEMAPHORES = 2 ** 15;
const MOST_SUMMARISED = 1000;

export interface SemaphoreUse {
  isLock: boolean;
  /** The id of the thread that has taken it, or 0. */
  holder: number;
  name: string | null;
}

export class SemaphoreLocks {
  /** Those that started at 1, by serial number. */
  readonly uses = new Map<number, SemaphoreUse>();

  add(event: TraceEvent): void {
    const { uses } = this;
    if (event.kind === "create" && event.value === 1) {
      if (uses.size >= MOST_SEMAPHORES) uses.delete(uses.keys().next().value as number);
      uses.set(event.object, { isLock: true, holder: 0, name: null });
    } else if (event.kind === "take" || event.kind === "post") {
      const use = uses.get(event.object);
      if (use === undefined) return;
      if (event.kind === "post" && use.holder !== event.thread) use.isLock = false;
      use.name = event.name;
      use.holder = event.kind === "take" && use.isLock ? event.thread : 0;
    }
  }

  isLock(object: number): boolean {
    return this.uses.get(object)?.isLock === true;
  }

  /** `threads`, a summary from `ThreadModel`, with the newest of these locks and their holders added. */
  withSummary(threads: readonly StampedEvent[], time: number): StampedEvent[] {
    const locks = [...this.uses].filter(([, { isLock }]) => isLock).slice(-MOST_SUMMARISED);
    const stamp = { time, core: 0 };
    return [
      ...locks.map(
        ([object]): StampedEvent => ({ ...stamp, kind: "create", on: "semaphore", object, value: 1 }),
      ),
      ...threads,
      ...locks.flatMap(([object, { holder: thread, name }]): StampedEvent[] =>
        thread === 0 ? [] : [{ ...stamp, kind: "take", thread, object, name }],
      ),
    ];
  }
}
