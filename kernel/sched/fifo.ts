// First come, first served: a thread keeps its core until it blocks, yields or ends.
import { removeFrom } from "../lists.ts";
import type { Thread } from "../thread.ts";
import type { Policy } from "./policy.ts";

export class FifoPolicy implements Policy {
  readonly ready: Thread[] = [];

  add(thread: Thread): void {
    this.ready.push(thread);
  }

  remove(thread: Thread): void {
    removeFrom(this.ready, thread);
  }

  /** Priorities mean nothing here, so a thread keeps its place. */
  priorityChanged(): void {}

  outranks(): boolean {
    return false;
  }

  timeSlice(): number {
    return Infinity;
  }
}
