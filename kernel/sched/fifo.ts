// First come, first served: a thread keeps its core until it blocks, yields or ends.
import type { Thread } from "../thread.ts";
import type { Policy } from "./policy.ts";

export class FifoPolicy implements Policy {
  readonly ready: Thread[] = [];

  add(thread: Thread): void {
    this.ready.push(thread);
  }

  remove(thread: Thread): void {
    this.ready.splice(this.ready.indexOf(thread), 1);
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
