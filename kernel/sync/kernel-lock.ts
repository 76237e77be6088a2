// The kernel lock, which guards all of the kernel's data.
//
// Priority inheritance follows chains through any threads and mutexes, and ending a process touches threads,
// files and the terminal. One lock keeps those paths short and right. User code runs in parallel all the same.
//
// Lock order: a `DriverLock` may be taken while this one is held, and never the other way round.
import { bootParameters } from "sojourn:hardware";
import { QueueLock } from "./queue-lock.ts";
import { Spinlock } from "./spinlock.ts";

// Fairness between cores only matters where there are several.
export const kernelLock =
  bootParameters().cores > 1 ? new QueueLock("kernel lock") : new Spinlock("kernel lock");

/** For an interrupt handler or a kernel thread, which run without the lock. */
export function withKernelLock<Result>(action: () => Result): Result {
  const interrupts = kernelLock.acquire();
  const result = action();
  kernelLock.release(interrupts);
  return result;
}
