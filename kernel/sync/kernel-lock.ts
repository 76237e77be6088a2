// The kernel lock, which guards all of the kernel's data.
//
// Priority inheritance follows chains through any threads and mutexes, and ending a process touches threads,
// files and the terminal. One lock keeps those paths short and right. User code runs in parallel all the same.
//
// Lock order: take any other spinlock after this one, and release it before you block.
import { bootParameters } from "sojourn:hardware";
import { QueueLock } from "./queue-lock.ts";
import { Spinlock } from "./spinlock.ts";

// Fairness between cores only matters where there are several.
export const kernelLock =
  bootParameters().cores > 1 ? new QueueLock("kernel lock") : new Spinlock("kernel lock");
