// Waits that end by themselves: time-outs and `sleep`. All but `onAlarm` need the kernel lock.
//
// There is no periodic tick. The alarm clock is set for the earliest time-out, so an idle machine sleeps.
import { clock, hasPassed, setAlarm } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { insertSorted, removeFrom } from "../lists.ts";
import type { Thread } from "../thread.ts";
import { abandonWait, block, unblock } from "./blocking.ts";
import { kernelLock, withKernelLock } from "./kernel-lock.ts";
import { WaitQueue } from "./wait-queue.ts";

/** The threads that have a time-out, earliest first. */
const sleepers: Thread[] = [];

export function hasTimeouts(): boolean {
  return sleepers.length > 0;
}

/** The time at which `timeout` milliseconds from now have passed. `Infinity` means never. */
export function timeAfter(timeout: number): number {
  return timeout === Infinity ? Infinity : clock() + timeout;
}

function addTimeout(thread: Thread, time: number): void {
  kernelLock.assertHeld("addTimeout");
  thread.timeoutAt = time;
  insertSorted(sleepers, thread, (other) => other.timeoutAt <= time);
  setAlarm(sleepers[0].timeoutAt);
}

export function cancelTimeout(thread: Thread): void {
  if (thread.timeoutAt === Infinity) return;
  removeFrom(sleepers, thread);
  thread.timeoutAt = Infinity;
  setAlarm(sleepers[0]?.timeoutAt ?? Infinity);
}

/** Like `block`, but only until `time`. False if that came first. */
export function blockUntil(thread: Thread, queue: WaitQueue, time: number): boolean {
  if (time === Infinity) {
    block(thread, queue);
    return true;
  }
  addTimeout(thread, time);
  block(thread, queue);
  // If another thread woke this one, the time-out may still be set.
  cancelTimeout(thread);
  const wasWoken = thread.timedOutAt === undefined;
  thread.timedOutAt = undefined;
  return wasWoken;
}

/** Like `waitIn`, but only until `time`. False if that came first. */
export function waitUntil(queue: WaitQueue, time: number): boolean {
  const thread = currentThread();
  queue.add(thread);
  return blockUntil(thread, queue, time);
}

/** The wait ends now, not when the thread next runs, so any priority that it lent comes back at once. */
export function timeOut(thread: Thread): void {
  const { timeoutAt } = thread;
  cancelTimeout(thread);
  // It may have been woken in time, and only be waiting for a core.
  if (thread.state !== "blocked") return;
  abandonWait(thread);
  thread.timedOutAt = timeoutAt;
  unblock(thread);
}

/** The alarm clock's interrupt handler. Each `timeOut` takes one sleeper off the list and sets the alarm again. */
export function onAlarm(): void {
  withKernelLock(() => {
    while (sleepers.length > 0 && hasPassed(sleepers[0].timeoutAt)) timeOut(sleepers[0]);
  });
}

/** A sleep is a wait in a queue that nobody else knows, so only its time-out can end it. */
export function sleep(ms: number): void {
  if (ms > 0) waitUntil(new WaitQueue("sleep"), timeAfter(ms));
}

/** A periodic thread that sleeps for a length drifts by its own running time. One that sleeps until a time does not. */
export function sleepUntil(time: number): void {
  if (time > 0 && !hasPassed(time)) waitUntil(new WaitQueue("sleep"), time);
}
