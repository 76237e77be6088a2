// Finds priority inversions in a stream of trace events.
//
// A thread suffers one while it is blocked on a mutex, and the thread at the end of the chain of owners is
// ready but kept off a core by threads that are less urgent than the waiter.
import type { StampedEvent } from "./events.ts";
import { ThreadModel, type ThreadState } from "./thread-model.ts";

/** Shorter losses are the cost of switching threads, not a fault in the program. */
const LEAST_REPORTED_MS = 1;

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

interface Lock {
  readonly id: number;
  readonly name: string;
  readonly waiters: Set<ThreadState>;
  /** No waiter is more urgent than this, which saves looking at each of many. */
  highest: number;
}

/** A wait for a mutex. It lasts until the thread has the mutex or gives up, even if it is woken meanwhile. */
interface Wait {
  readonly lock: Lock;
  readonly lostTo: Map<ThreadState, number>;
  readonly spans: { from: number; to: number }[];
}

export function lockName(name: string | null, serialNumber: number): string {
  return name ?? `mutex #${serialNumber}`;
}

export class InversionDetector {
  /** How many locks and waiters it has looked at. Long chains of waits make this grow fast. */
  effort = 0;
  private readonly found: Inversion[] = [];
  private readonly model = new ThreadModel(true);
  private readonly waits = new Map<ThreadState, Wait>();
  /** Only the locks that have waiters. */
  private readonly contended = new Map<number, Lock>();
  private time = 0;

  add(event: StampedEvent): void {
    this.advanceTo(event.time);
    const thread = this.model.add(event);
    if (thread === undefined) return;
    const { kind } = event;
    if (kind === "block" && event.on === "mutex" && !this.waits.has(thread))
      this.beginWait(thread, event.object, event.name);
    else if (kind === "acquire" || kind === "give-up" || kind === "exit") this.endWait(thread);
    else if (kind === "priority") {
      const lock = this.waits.get(thread)?.lock;
      if (lock) lock.highest = Math.max(lock.highest, thread.priority);
    }
  }

  /** Ends the waits that are still open at `time`, and returns every inversion in the order in which they ended. */
  finish(time: number): Inversion[] {
    this.advanceTo(time);
    for (const thread of this.model.threads.values()) this.endWait(thread);
    return this.found;
  }

  private beginWait(thread: ThreadState, id: number, name: string | null): void {
    const lock = this.contended.get(id) ?? { id, name: lockName(name, id), waiters: new Set(), highest: 0 };
    this.contended.set(id, lock);
    lock.waiters.add(thread);
    lock.highest = Math.max(lock.highest, thread.priority);
    this.waits.set(thread, { lock, lostTo: new Map(), spans: [] });
  }

  private endWait(thread: ThreadState): void {
    const wait = this.waits.get(thread);
    if (wait === undefined) return;
    const { lock, lostTo, spans } = wait;
    this.waits.delete(thread);
    lock.waiters.delete(thread);
    if (lock.waiters.size === 0) this.contended.delete(lock.id);

    let total = 0;
    let worst = { holder: thread, ms: 0 };
    for (const [holder, ms] of lostTo) {
      total += ms;
      if (ms > worst.ms) worst = { holder, ms };
    }
    if (total < LEAST_REPORTED_MS) return;
    const ms = Math.round(total * 1000) / 1000;
    this.found.push({
      waiter: thread.name,
      holder: worst.holder.name,
      lock: lock.name,
      ms,
      waiterId: thread.id,
      holderId: worst.holder.id,
      spans,
    });
  }

  /** The owner of `lock`, or if that is waiting too, the owner at the end of the chain. */
  private endOfChain(lock: Lock): ThreadState | undefined {
    let holder = this.model.ownerOf(lock.id);
    // A chain with more links than there are contended locks is a cycle, and all its threads are blocked.
    for (let links = 0; holder?.wait?.on === "mutex" && links < this.contended.size; links++) {
      holder = this.model.ownerOf(holder.wait.object);
      this.effort++;
    }
    return holder;
  }

  /** The lowest priority running where `holder` could. If a core is idle there, nothing keeps it off. */
  private lowestRival(holder: ThreadState): number {
    let lowest = Infinity;
    for (const [core, thread] of this.model.cores) {
      if (holder.cpu !== null && holder.cpu !== core) continue;
      // At the end of its time slice the holder is ready for an instant, on a core that is still its own.
      if (thread === null || thread === holder) return Infinity;
      lowest = Math.min(lowest, thread.priority);
    }
    return lowest;
  }

  /** Nothing changes between two events, so the whole interval counts or none of it does. */
  private advanceTo(to: number): void {
    const from = this.time;
    if (!(to > from)) return;
    this.time = to;
    if (this.contended.size === 0) return;
    this.effort += this.contended.size;
    for (const lock of this.contended.values()) {
      const holder = this.endOfChain(lock);
      if (holder?.state !== "ready") continue;
      const rival = this.lowestRival(holder);
      if (rival >= lock.highest) continue;
      this.effort += lock.waiters.size;
      for (const waiter of lock.waiters) {
        const wait = this.waits.get(waiter);
        if (wait === undefined || waiter.state !== "blocked" || waiter.priority <= rival) continue;
        wait.lostTo.set(holder, (wait.lostTo.get(holder) ?? 0) + to - from);
        const last = wait.spans.at(-1);
        if (last?.to === from) last.to = to;
        else wait.spans.push({ from, to });
      }
    }
  }
}
