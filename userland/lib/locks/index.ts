export { CompareAndSwapLock } from "./compare-and-swap.ts";
export { type Lock, withLock } from "./lock.ts";
export { PetersonLock } from "./peterson.ts";
export { QueueLock } from "./queue.ts";
export { TestAndSetLock } from "./test-and-set.ts";
export { TestAndTestAndSetLock } from "./test-and-test-and-set.ts";
export { TicketLock } from "./ticket.ts";
export { TwoPhaseLock } from "./two-phase.ts";
export { YieldingLock } from "./yielding.ts";
