// Measures blocking: the time that a thread with work to do loses to less urgent threads.
import { InversionDetector, type Lock } from "./inversions.ts";
import type { ThreadState } from "./thread-model.ts";

/**
 * - direct: it waits for a lock, and the less urgent holder is running or waits for something else.
 * - push-through: a less urgent thread runs in its place, with an urgency inherited from a third.
 * - ceiling: a less urgent thread runs in its place at a ceiling, or a ceiling denies it a free mutex.
 * - unbounded: it waits for a lock, and other less urgent threads keep the holder off a core.
 */
export const BLOCKING_KINDS = ["direct", "push-through", "ceiling", "unbounded"] as const;

/** In milliseconds. */
export type Blocking = Record<(typeof BLOCKING_KINDS)[number], number>;

/** `holder` and `rival` ran side by side while `waiter` waited. On one core, `rival` would have run alone. */
export interface HiddenInversion {
  readonly waiterId: number;
  readonly waiter: string;
  readonly holder: string;
  readonly rival: string;
  readonly lock: string;
}

/** It looks at every ready thread while one is raised, so it costs more than the search for inversions alone. */
export class BlockingMeter extends InversionDetector {
  /** By thread. */
  readonly blocking = new Map<number, Blocking>();
  /** The first for each waiter. */
  readonly hidden = new Map<number, HiddenInversion>();

  protected override pass(from: number, to: number): void {
    super.pass(from, to);
    let isAnyRaised = false;
    for (const thread of this.model.cores.values())
      if (thread !== null && this.urgency(thread) > this.ownUrgency(thread)) isAnyRaised = true;
    if (!isAnyRaised) return;
    this.effort += this.model.threads.size;
    for (const thread of this.model.threads.values())
      if (thread.state === "ready") this.chargeIfOvertaken(thread, this.rivalOf(thread), to - from);
  }

  protected override passWaiting(lock: Lock, holder: ThreadState, from: number, to: number): void {
    super.passWaiting(lock, holder, from, to);
    const rival = holder.state === "ready" ? this.rivalOf(holder) : undefined;
    if (this.ownUrgency(rival ?? holder) >= lock.highest) return;
    this.effort += lock.waiters.size;
    for (const waiter of lock.waiters) {
      const { wait } = waiter;
      if (wait === null) continue;
      if (rival !== undefined) {
        if (this.urgency(rival) < this.urgency(waiter)) this.charge(waiter, "unbounded", to - from);
        else this.chargeIfOvertaken(waiter, rival, to - from);
      } else if (this.ownUrgency(holder) < this.ownUrgency(waiter)) {
        const isFree = wait.wanted !== undefined && !this.model.holds.has(wait.wanted);
        this.charge(waiter, isFree ? "ceiling" : "direct", to - from);
        if (holder.state === "running" && !this.hidden.has(waiter.id)) this.findHidden(waiter, holder, lock);
      }
    }
  }

  private charge({ id }: ThreadState, kind: keyof Blocking, ms: number): void {
    const blocking = this.blocking.get(id) ?? { direct: 0, "push-through": 0, ceiling: 0, unbounded: 0 };
    blocking[kind] += ms;
    this.blocking.set(id, blocking);
  }

  /** Charges `thread` if `rival` is ahead of it only because it has been raised. */
  private chargeIfOvertaken(thread: ThreadState, rival: ThreadState | undefined, ms: number): void {
    const own = this.ownUrgency(thread);
    if (rival === undefined || this.ownUrgency(rival) >= own || this.urgency(rival) < own) return;
    let isAtCeiling = false;
    this.effort += this.model.holds.size;
    for (const { thread: owner, protocol, ceiling = 0 } of this.model.holds.values())
      if (owner === rival.id && protocol === "ceiling" && ceiling >= thread.base) isAtCeiling = true;
    // A ceiling is a priority, and cannot put a thread ahead of one that has a deadline.
    if (this.model.byDeadline && thread.ownDeadline !== null) isAtCeiling = false;
    this.charge(thread, isAtCeiling ? "ceiling" : "push-through", ms);
  }

  private findHidden(waiter: ThreadState, holder: ThreadState, { name: lock }: Lock): void {
    for (const rival of this.model.cores.values()) {
      // Threads that are pinned apart were meant to have a core each.
      if (rival?.state !== "running" || (rival.cpu !== null && holder.cpu !== null)) continue;
      if (this.urgency(rival) <= this.urgency(holder) || this.urgency(rival) >= this.urgency(waiter))
        continue;
      const names = { waiter: waiter.name, holder: holder.name, rival: rival.name, lock };
      this.hidden.set(waiter.id, { waiterId: waiter.id, ...names });
    }
  }
}
