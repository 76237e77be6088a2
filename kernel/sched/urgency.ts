// Which of two threads is more urgent. The scheduler and every wait queue go by this one definition.

/** A thread's effective priority and deadline. `sync/inheritance.ts` works both out. */
export interface Urgency {
  readonly priority: number;
  /** `Infinity` if it has none, or if the policy does not go by deadlines. */
  readonly deadline: number;
}

/** The earlier deadline wins. Between two threads that have none, the higher priority does. */
export function isMoreUrgent(one: Urgency, other: Urgency): boolean {
  const mine = one.deadline;
  const theirs = other.deadline;
  return mine === Infinity && theirs === Infinity ? one.priority > other.priority : mine < theirs;
}
