// The library's locks, by short names.
import {
  CompareAndSwapLock,
  Mutex,
  type NewLock,
  PetersonLock,
  QueueLock,
  TestAndSetLock,
  TestAndTestAndSetLock,
  TicketLock,
  TwoPhaseLock,
  YieldingLock,
} from "sojourn";
import { UsageError } from "../../common/command.ts";
import type { Setup } from "./experiment.ts";

/** Those that serve any number of threads. */
export const LOCK_KINDS: Readonly<Record<string, NewLock>> = {
  tas: () => new TestAndSetLock(),
  ttas: () => new TestAndTestAndSetLock(),
  cas: () => new CompareAndSwapLock(),
  ticket: () => new TicketLock(),
  yield: () => new YieldingLock(),
  queue: () => new QueueLock(),
  "two-phase": (name) => new TwoPhaseLock({ name }),
  mutex: (name) => new Mutex({ name }),
};

export function lockKindsFor(threads: number): Readonly<Record<string, NewLock>> {
  return threads <= 2 ? { peterson: () => new PetersonLock(), ...LOCK_KINDS } : LOCK_KINDS;
}

/** With more threads than cores, most turns at a ticket lock wait for a time slice, and a trial would take hours. */
export function refuseCrowdedTickets({ sizes, cores, lock }: Setup<"threads">): void {
  if (lock.name === "ticket" && sizes.threads > cores)
    throw new UsageError(
      `a ticket lock needs a core for each of the ${sizes.threads} threads, and there are ${cores}. "measure locks" shows why`,
    );
}
