// Time-outs. Every function here needs the kernel lock.
// There is no periodic tick: the alarm clock is set for the earliest deadline, so an idle machine sleeps.
import { hasPassed, setAlarm } from "sojourn:hardware";
import { insertSorted, removeFrom } from "../sorted.ts";
import { timeOut } from "../sync/blocking.ts";
import type { Thread } from "../thread.ts";

/** The blocked threads that have a deadline, earliest first. */
const sleepers: Thread[] = [];

export function hasTimeouts(): boolean {
  return sleepers.length > 0;
}

export function addTimeout(thread: Thread, deadline: number): void {
  thread.deadline = deadline;
  insertSorted(sleepers, thread, (other) => other.deadline <= deadline);
  setAlarm(sleepers[0].deadline);
}

export function cancelTimeout(thread: Thread): void {
  removeFrom(sleepers, thread);
  thread.deadline = Infinity;
  setAlarm(sleepers[0]?.deadline ?? Infinity);
}

/** The alarm clock's interrupt handler. Timing a thread out cancels its entry, which sets the alarm again. */
export function onAlarm(): void {
  while (sleepers.length > 0 && hasPassed(sleepers[0].deadline)) timeOut(sleepers[0]);
}
