// Earliest deadline first. Threads with no deadline come after all others, and go by priority.
import type { Thread } from "../thread.ts";
import { PriorityPolicy } from "./priority.ts";

export class EdfPolicy extends PriorityPolicy {
  /** This is all it takes: `urgency.ts` puts deadlines before priorities, once threads have any. */
  readonly usesDeadlines = true;

  /** Jobs with the same deadline gain nothing from taking turns. */
  override defersSliceEnd(thread: Thread): boolean {
    return thread.deadline !== Infinity || super.defersSliceEnd(thread);
  }
}
