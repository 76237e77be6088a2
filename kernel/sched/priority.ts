// Fixed priorities: the most urgent threads run, and equals take turns.
import { insertSorted, removeFrom } from "../lists.ts";
import type { Thread } from "../thread.ts";
import type { Policy, ReadyReason } from "./policy.ts";
import { isMoreUrgent, type Urgency } from "./urgency.ts";

export class PriorityPolicy implements Policy {
  /** Sorted by urgency, the most urgent first. */
  readonly ready: Thread[] = [];

  constructor(private readonly quantum: number) {}

  /** A preempted thread has not had its turn, so it goes to the head of its level. All others go to the tail. */
  add(thread: Thread, reason: ReadyReason): void {
    if (reason === "preempted") insertSorted(this.ready, thread, (other) => isMoreUrgent(other, thread));
    else insertSorted(this.ready, thread, (other) => !isMoreUrgent(thread, other));
  }

  remove(thread: Thread): void {
    removeFrom(this.ready, thread);
  }

  /** As on Linux, a thread that comes down keeps ahead of its new level, and one that goes up queues behind it. */
  priorityChanged(thread: Thread, before: Urgency): void {
    this.remove(thread);
    this.add(thread, isMoreUrgent(before, thread) ? "preempted" : "woke");
  }

  outranks(thread: Thread, other: Thread): boolean {
    return isMoreUrgent(thread, other);
  }

  timeSlice(): number {
    return this.quantum;
  }

  /**
   * The ceiling protocol rests on this: while a thread runs at a mutex's ceiling, no other user of that mutex
   * gets the core. Taking turns with an equal would break that, so the slice ends when the thread comes down.
   */
  defersSliceEnd(thread: Thread): boolean {
    return thread.held.some(({ protocol, ceiling }) => protocol === "ceiling" && ceiling >= thread.priority);
  }
}
