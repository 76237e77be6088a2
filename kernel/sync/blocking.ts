// Going to sleep and waking up. Mutexes, condition variables, semaphores, pipes and the terminal are all
// built on these few functions.
//
// No wake-up can be lost. A thread holds the kernel lock from the moment it tests its condition until it is
// off its core, and whoever changes the condition needs the same lock.
import { panic, serialNumber } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { makeReady, switchAway } from "../sched/scheduler.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { kernelLock } from "./kernel-lock.ts";
import type { WaitQueue } from "./wait-queue.ts";

/** Hears of every wait. Deadlock detection is attached here, and sleeping and waking work without it. */
export interface WaitObserver {
  /** It may throw, to make the system call fail instead of waiting. */
  willBlock(thread: Thread, queue: WaitQueue): void;
  hasBlocked(thread: Thread, queue: WaitQueue): void;
  hasStoppedWaiting(thread: Thread): void;
  /** One thread fewer is left to wake the others. */
  hasEnded(thread: Thread): void;
}

export let observer: WaitObserver | null = null;

export function observeWaits(chosen: WaitObserver): void {
  observer = chosen;
}

/** Joins `queue` and sleeps until another thread, or an interrupt handler, wakes the caller. */
export function waitIn(queue: WaitQueue): void {
  const thread = currentThread();
  queue.add(thread);
  block(thread, queue);
}

/** Puts the current thread, which is already in `queue`, to sleep. */
export function block(thread: Thread, queue: WaitQueue): void {
  kernelLock.assertHeld("block");
  if (thread.state !== "running") panic(`a thread that is ${thread.state} cannot block`);
  observer?.willBlock(thread, queue);

  // From here on the scheduler does not know of this thread. Only `queue` leads to it.
  thread.state = "blocked";
  const { kind, name } = queue;
  const { id, timeoutAt, wanted } = thread;
  trace({
    kind: "block",
    thread: id,
    on: kind,
    object: serialNumber(queue),
    name,
    deadline: timeoutAt,
    wanted: wanted ? serialNumber(wanted) : undefined,
  });
  observer?.hasBlocked(thread, queue);

  // Give the core away. This returns once the thread has been woken and has got a core again.
  switchAway();
}

/** Makes a thread ready if it is blocked, but leaves it in its queue. It runs when the scheduler picks it. */
export function unblock(thread: Thread): void {
  if (thread.state !== "blocked") return;
  observer?.hasStoppedWaiting(thread);
  makeReady(thread, "woke");
}

/** Wakes the first waiter. False if there is none. */
export function wakeOne(queue: WaitQueue): boolean {
  const thread = queue.first();
  if (thread === null) return false;
  queue.remove(thread);
  unblock(thread);
  return true;
}

export function wakeAll(queue: WaitQueue): void {
  while (wakeOne(queue));
}

/** Takes a thread out of its queue without what it waited for: it has timed out, or is being killed. */
export function abandonWait(thread: Thread): void {
  kernelLock.assertHeld("abandonWait");
  const queue = thread.waitingIn;
  if (queue === null) return;
  observer?.hasStoppedWaiting(thread);
  queue.remove(thread);
  queue.abandonedBy(thread);
}
