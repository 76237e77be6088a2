// Finds priority inversions in a stream of trace events.
//
// A thread suffers one while it waits for a lock, and the thread at the end of the chain of holders is ready
// but kept off a core by threads that are less urgent than the waiter. A lock is a mutex, or a semaphore that
// is used as one.
import type { StampedEvent } from "./events.ts";
import { SemaphoreLocks, type SemaphoreUse } from "./semaphores.ts";
import { ThreadModel, type ThreadState } from "./thread-model.ts";

/** Shorter losses are the cost of switching threads, not a fault in the program. */
export const LEAST_REPORTED_MS = 1;
/** Puts the priorities of threads that have no deadline below every deadline. */
const NO_DEADLINE = -(2 ** 50);

export interface Inversion {
  readonly waiter: string;
  readonly holder: string;
  readonly lock: string;
  /** The time lost in this wait. */
  readonly ms: number;
  readonly waiterId: number;
  readonly holderId: number;
  /** When it was lost. */
  readonly spans: readonly { from: number; to: number }[];
}

export interface Lock {
  readonly id: number;
  readonly name: string;
  /** Undefined for a mutex. */
  readonly semaphore: SemaphoreUse | undefined;
  readonly waiters: Set<ThreadState>;
  /** No waiter is more urgent than this, which saves looking at each of many. */
  highest: number;
}

/** A wait for a lock. It lasts until the thread has the lock or gives up, even if it is woken meanwhile. */
interface Wait {
  lock: Lock;
  readonly lostTo: Map<ThreadState, number>;
  readonly spans: { from: number; to: number }[];
}

export function lockName(name: string | null, serialNumber: number, kind = "mutex"): string {
  return name ?? `${kind} #${serialNumber}`;
}

export class InversionDetector {
  /** How many locks and waiters it has looked at. Long chains of waits make this grow fast. */
  effort = 0;
  protected readonly model = new ThreadModel(true);
  protected readonly waits = new Map<ThreadState, Wait>();
  /** Only the locks that have waiters. */
  private readonly contended = new Map<number, Lock>();
  private readonly semaphores = new SemaphoreLocks();
  private readonly found: { inversion: Inversion; semaphore: SemaphoreUse | undefined }[] = [];
  private time = 0;

  add(event: StampedEvent): void {
    this.advanceTo(event.time);
    const thread = this.model.add(event);
    const { kind } = event;
    if (kind === "create" || kind === "take" || kind === "post") this.semaphores.add(event);
    if (thread === undefined) return;
    if (kind === "block") {
      if (event.on === "mutex" || (event.on === "semaphore" && this.semaphores.isLock(event.object)))
        this.beginWait(thread, event.object, lockName(event.name, event.object, event.on));
      return;
    }
    const lock = this.waits.get(thread)?.lock;
    if (lock === undefined) return;
    // A semaphore's waiter is woken only with the unit or by its time-out.
    const isOver = kind === "ready" ? lock.semaphore !== undefined : kind === "acquire" || kind === "give-up";
    if (isOver || kind === "exit") this.endWait(thread);
    else lock.highest = Math.max(lock.highest, this.urgency(thread));
  }

  /** Ends the waits that are still open at `time`, and returns every inversion in the order in which they ended. */
  finish(time: number): Inversion[] {
    this.advanceTo(time);
    for (const thread of this.model.threads.values()) this.endWait(thread);
    return this.found
      .filter(({ semaphore }) => semaphore?.isLock !== false)
      .map(({ inversion }) => inversion);
  }

  /** The order of `ThreadModel.isMoreUrgent` as a number, so that a lock can keep a bound on all its waiters. */
  protected urgency(thread: ThreadState): number {
    return this.model.byDeadline ? rank(thread.deadline, thread.priority) : thread.priority;
  }

  protected ownUrgency(thread: ThreadState): number {
    return this.model.byDeadline ? rank(thread.ownDeadline, thread.base) : thread.base;
  }

  /** The least urgent thread running where `thread` could. If a core is idle there, nothing keeps it off. */
  protected rivalOf(thread: ThreadState): ThreadState | undefined {
    let rival: ThreadState | undefined;
    for (const [core, other] of this.model.cores) {
      if (thread.cpu !== null && thread.cpu !== core) continue;
      // At the end of its time slice a thread is ready for an instant, on a core that is still its own.
      if (other === null || other === thread) return undefined;
      if (rival === undefined || this.urgency(other) < this.urgency(rival)) rival = other;
    }
    return rival;
  }

  /** Accounts for a time in which nothing changed. */
  protected pass(from: number, to: number): void {
    if (this.contended.size === 0) return;
    this.effort += this.contended.size;
    for (const lock of this.contended.values()) {
      const holder = this.endOfChain(lock);
      if (holder !== undefined) this.passWaiting(lock, holder, from, to);
    }
  }

  /** The same for the waiters of one lock. `holder` is at the end of their chain. */
  protected passWaiting(lock: Lock, holder: ThreadState, from: number, to: number): void {
    const rival = holder.state === "ready" ? this.rivalOf(holder) : undefined;
    const level = rival === undefined ? Infinity : this.urgency(rival);
    if (level >= lock.highest) return;
    this.effort += lock.waiters.size;
    for (const waiter of lock.waiters) {
      const wait = this.waits.get(waiter);
      if (wait === undefined || waiter.state !== "blocked" || this.urgency(waiter) <= level) continue;
      wait.lostTo.set(holder, (wait.lostTo.get(holder) ?? 0) + to - from);
      const last = wait.spans.at(-1);
      if (last?.to === from) last.to = to;
      else wait.spans.push({ from, to });
    }
  }

  /** Under the priority ceiling protocol one wait can be held up by several mutexes in turn. */
  private beginWait(thread: ThreadState, id: number, name: string): void {
    const wait = this.waits.get(thread);
    if (wait?.lock.id === id) return;
    const semaphore = this.semaphores.uses.get(id);
    const lock = this.contended.get(id) ?? { id, name, semaphore, waiters: new Set(), highest: -Infinity };
    this.contended.set(id, lock);
    lock.waiters.add(thread);
    lock.highest = Math.max(lock.highest, this.urgency(thread));
    if (wait === undefined) this.waits.set(thread, { lock, lostTo: new Map(), spans: [] });
    else {
      this.leave(wait.lock, thread);
      wait.lock = lock;
    }
  }

  private leave(lock: Lock, thread: ThreadState): void {
    lock.waiters.delete(thread);
    if (lock.waiters.size === 0) this.contended.delete(lock.id);
  }

  private endWait(thread: ThreadState): void {
    const wait = this.waits.get(thread);
    if (wait === undefined) return;
    const { lock, lostTo, spans } = wait;
    this.waits.delete(thread);
    this.leave(lock, thread);

    let total = 0;
    let worst = { holder: thread, ms: 0 };
    for (const [holder, ms] of lostTo) {
      total += ms;
      if (ms > worst.ms) worst = { holder, ms };
    }
    const ms = Math.round(total * 1000) / 1000;
    if (ms < LEAST_REPORTED_MS) return;
    const inversion = {
      waiter: thread.name,
      holder: worst.holder.name,
      lock: lock.name,
      ms,
      waiterId: thread.id,
      holderId: worst.holder.id,
      spans,
    };
    this.found.push({ inversion, semaphore: lock.semaphore });
  }

  /** The holder of `lock`, or if that is waiting too, the holder at the end of the chain. A cycle has none. */
  private endOfChain(lock: Lock): ThreadState | undefined {
    // A chain with more links than there are contended locks is a cycle.
    for (let next = lock, links = 0; links <= this.contended.size; links++) {
      const { semaphore, id } = next;
      const holder = semaphore ? this.model.threads.get(semaphore.holder) : this.model.ownerOf(id);
      const wait = holder?.state === "blocked" ? this.waits.get(holder) : undefined;
      if (wait === undefined) return holder;
      next = wait.lock;
      this.effort++;
    }
    return undefined;
  }

  private advanceTo(to: number): void {
    const from = this.time;
    if (!(to > from)) return;
    this.time = to;
    this.pass(from, to);
  }
}

function rank(deadline: number | null, priority: number): number {
  return deadline === null ? NO_DEADLINE + priority : -deadline;
}
