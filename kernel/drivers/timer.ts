// Time-outs. Every function here needs the kernel lock.
// There is no periodic tick: the alarm clock is set for the earliest deadline, so an idle machine sleeps.
import { hasPassed, setAlarm } from "sojourn:hardware";
import { timeOut } from "../sync/blocking.ts";
import type { Thread } from "../thread.ts";

/** The blocked threads that have a deadline, earliest first. */
const sleepers: Thread[] = [];

export function hasTimeouts(): boolean {
  return sleepers.length > 0;
}

export function addTimeout(thread: Thread, deadline: number): void {
  let low = 0;
  let high = sleepers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sleepers[middle].deadline <= deadline) low = middle + 1;
    else high = middle;
  }
  thread.deadline = deadline;
  sleepers.splice(low, 0, thread);
  setAlarm(sleepers[0].deadline);
}

export function cancelTimeout(thread: Thread): void {
  sleepers.splice(sleepers.indexOf(thread), 1);
  thread.deadline = Infinity;
  setAlarm(sleepers[0]?.deadline ?? Infinity);
}

/** The alarm clock's interrupt handler. Timing a thread out cancels its entry, which sets the alarm again. */
export function onAlarm(): void {
  while (sleepers.length > 0 && hasPassed(sleepers[0].deadline)) timeOut(sleepers[0]);
}
