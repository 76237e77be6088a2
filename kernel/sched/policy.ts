// What a scheduling policy must provide. It only orders threads: `scheduler.ts` puts them on cores.
import type { Thread } from "../thread.ts";
import type { Urgency } from "./urgency.ts";

/** Why a thread has joined the ready ones. */
export type ReadyReason = "woke" | "yielded" | "expired" | "preempted";

/** Every method is called with the kernel lock held, and must not block. */
export interface Policy {
  /** The ready threads, in the order in which they should get a core. */
  readonly ready: readonly Thread[];
  /** Whether deadlines make threads urgent. */
  readonly usesDeadlines?: boolean;
  /** A thread has been created, and is about to be added for the first time. */
  admit?(thread: Thread): void;
  add(thread: Thread, reason: ReadyReason): void;
  remove(thread: Thread): void;
  /** A ready thread has a new effective priority or deadline. */
  priorityChanged(thread: Thread, before: Urgency): void;
  /** A thread that is not with the policy has ended, or is about to come back with other claims. */
  forget?(thread: Thread): void;
  /** A program wants a thread pinned to `cpu`. Returns the core to pin it to instead, or null to agree. */
  repin?(thread: Thread, cpu: number | null): number | null;
  /** Whether `thread` should take a core from `other`. Of the running threads, it also finds the weakest. */
  outranks(thread: Thread, other: Thread): boolean;
  /** The length of a fresh time slice, in milliseconds. `Infinity` never ends. */
  timeSlice(thread: Thread): number;
  /** Whether a thread whose slice has ended should keep its core for now. */
  defersSliceEnd?(thread: Thread): boolean;
}
