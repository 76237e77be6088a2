// The original priority ceiling protocol, of Sha, Rajkumar and Lehoczky. Every function needs the kernel lock.
//
// A mutex's ceiling is the highest priority among its users. A thread may lock a mutex only if its own priority
// is above the ceilings of all that other threads hold. If it is not, it waits, even for a mutex that is free,
// and the holder inherits its urgency. So no two threads that could need each other's mutexes are ever both
// inside: there is no deadlock, and a job waits for one critical section of a less urgent one at most.
import { hasPassed } from "sojourn:hardware";
import { removeFrom } from "../lists.ts";
import { policy } from "../sched/scheduler.ts";
import type { Thread } from "../thread.ts";
import { wakeAll } from "./blocking.ts";
import { updatePriority } from "./inheritance.ts";
import { Mutex, type MutexOptions } from "./mutex.ts";
import { blockUntil } from "./timeouts.ts";

export class PcpMutex extends Mutex {
  /** Of the mutexes that other threads hold, the one with the highest ceiling, if that keeps `thread` out. */
  private blockerOf(thread: Thread): Mutex | null {
    let highest: Mutex | null = this.owner === null ? null : this;
    for (const mutex of thread.process.heldUnderPcp) {
      if (mutex.owner === thread || mutex.ceiling < thread.basePriority) continue;
      if (highest === null || mutex.ceiling > highest.ceiling) highest = mutex;
    }
    return highest;
  }

  override lendsUrgency(): boolean {
    return true;
  }

  protected override isFreeFor(thread: Thread): boolean {
    return this.blockerOf(thread) === null;
  }

  /** The thread waits in the queue of whichever mutex keeps it out, and looks again when that is unlocked. */
  protected override waitUntilFree(thread: Thread, timeoutAt: number): boolean {
    let isFree = true;
    thread.wanted = this;
    for (let blocker = this.blockerOf(thread); isFree && blocker?.owner; blocker = this.blockerOf(thread)) {
      isFree = timeoutAt === Infinity || !hasPassed(timeoutAt);
      if (!isFree) this.abandonedBy(thread);
      else {
        blocker.add(thread);
        updatePriority(blocker.owner);
        isFree = blockUntil(thread, blocker, timeoutAt);
      }
    }
    thread.wanted = null;
    return isFree;
  }

  protected override take(thread: Thread, depth: number): void {
    thread.process.heldUnderPcp.push(this);
    super.take(thread, depth);
  }

  protected override release(owner: Thread): void {
    removeFrom(owner.process.heldUnderPcp, this);
    // The waiters may want different mutexes, so no one of them is the successor.
    wakeAll(this);
    super.release(owner);
  }
}

/**
 * Under EDF a raised priority keeps nobody off the core, since deadlines come first. So there a mutex of the
 * immediate protocol also keeps threads out as these do, which is what prevents deadlock.
 */
export function createMutex(options: MutexOptions): Mutex {
  const protocol = options.protocol ?? (options.ceiling === undefined ? "none" : "ceiling");
  const keepsOut = protocol === "pcp" || (protocol === "ceiling" && policy.usesDeadlines);
  return keepsOut ? new PcpMutex({ ...options, protocol }) : new Mutex({ ...options, protocol });
}
