// Fixed priorities: the most urgent threads run, and equals take turns.
import { insertSorted, removeFrom } from "../lists.ts";
import type { Thread } from "../thread.ts";
import type { Policy, ReadyReason } from "./policy.ts";

export class PriorityPolicy implements Policy {
  /** Sorted by effective priority, highest first. */
  readonly ready: Thread[] = [];

  constructor(private readonly quantum: number) {}

  /** A preempted thread has not had its turn, so it goes to the head of its level. All others go to the tail. */
  add(thread: Thread, reason: ReadyReason): void {
    const level = thread.priority;
    const lowestAhead = reason === "preempted" ? level + 1 : level;
    insertSorted(this.ready, thread, (other) => other.priority >= lowestAhead);
  }

  remove(thread: Thread): void {
    removeFrom(this.ready, thread);
  }

  /** As on Linux, a thread that comes down keeps ahead of its new level, and one that goes up queues behind it. */
  priorityChanged(thread: Thread, before: number): void {
    this.remove(thread);
    this.add(thread, thread.priority < before ? "preempted" : "woke");
  }

  outranks(thread: Thread, other: Thread): boolean {
    return thread.priority > other.priority;
  }

  timeSlice(): number {
    return this.quantum;
  }
}
