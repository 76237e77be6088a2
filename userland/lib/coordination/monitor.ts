// A monitor is a lock with conditions to wait for. Its kinds differ in who runs after a signal.
import type { Lock } from "../locks/lock.ts";

/** Both calls are for the thread that is inside the monitor. */
export interface Condition {
  /** Leaves the monitor, sleeps until signalled, and returns inside it. */
  wait(): void;
  /** Wakes one waiter. With none, it does nothing. */
  signal(): void;
}

/** `lock` enters it and `unlock` leaves it, so `withLock(monitor, body)` is a monitor's procedure. */
export interface Monitor extends Lock {
  newCondition(name?: string): Condition;
}
