// Lock coupling: how to walk a chain in which each link has a lock of its own.
import type { Lock } from "../locks/index.ts";

export interface Coupled<Link> {
  /** Guards `next`, and whatever else the link holds. */
  readonly lock: Lock;
  next: Link | null;
}

/**
 * Visits the links from `head` on, each with its lock held, until `visit` returns true. Says whether it did.
 * The next lock is taken before this one is released, or the next link could be removed in between.
 * All threads take the locks from front to back, so they cannot deadlock, nor overtake one another.
 */
export function walk<Link extends Coupled<Link>>(head: Link, visit: (link: Link) => boolean): boolean {
  let link = head;
  link.lock.lock();
  for (;;) {
    const isDone = visit(link);
    const { next } = link;
    if (isDone || next === null) {
      link.lock.unlock();
      return isDone;
    }
    next.lock.lock();
    link.lock.unlock();
    link = next;
  }
}
