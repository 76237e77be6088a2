// Deadlock avoidance by scheduling. Threads say beforehand which mutexes they may lock, and this policy never
// lets two or more overlap that could wait for each other in a ring. In all else it is the priority policy.
import { removeFrom } from "../lists.ts";
import type { Mutex } from "../sync/mutex.ts";
import type { Thread } from "../thread.ts";
import type { ReadyReason } from "./policy.ts";
import { PriorityPolicy } from "./priority.ts";

export class ClaimsPolicy extends PriorityPolicy {
  /** May run with their claims. A thread stays here while it is off a core, since it may hold its mutexes. */
  private readonly admitted = new Set<Thread>();
  /** Ready, but left out of `ready` until an admitted thread has finished with its claims. */
  private heldBack: Thread[] = [];

  override add(thread: Thread, reason: ReadyReason): void {
    if (thread.claims.length > 1 && !this.admitted.has(thread)) {
      if (this.couldCloseRing(thread.claims)) {
        this.heldBack.push(thread);
        return;
      }
      this.admitted.add(thread);
    }
    super.add(thread, reason);
  }

  override remove(thread: Thread): void {
    if (this.heldBack.includes(thread)) removeFrom(this.heldBack, thread);
    else super.remove(thread);
  }

  forget(thread: Thread): void {
    if (!this.admitted.delete(thread)) return;
    const candidates = this.heldBack;
    this.heldBack = [];
    for (const candidate of candidates) this.add(candidate, "woke");
  }

  /** Whether the claims of admitted threads already lead from one of these mutexes to another. */
  private couldCloseRing(claims: readonly Mutex[]): boolean {
    return claims.some((start) => {
      const linked = new Set([start]);
      for (const mutex of linked) {
        for (const other of this.admitted) {
          if (other.claims.includes(mutex)) for (const next of other.claims) linked.add(next);
        }
      }
      return claims.some((mutex) => mutex !== start && linked.has(mutex));
    });
  }
}
