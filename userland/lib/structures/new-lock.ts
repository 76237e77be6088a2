// Every structure here lets its caller choose the kind of lock.
import type { Lock } from "../locks/index.ts";
import { Mutex } from "../sync.ts";

/** Makes one lock, as in `() => new TicketLock()`. `name` says what it guards, for reports. */
export type NewLock = (name: string) => Lock;

export function newMutex(name: string): Lock {
  return new Mutex({ name });
}
