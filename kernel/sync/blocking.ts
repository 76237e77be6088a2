// Going to sleep and waking up. Every function here needs the kernel lock.
//
// No wake-up can be lost: a thread holds the lock from the moment it tests its condition until it is off
// its core, and whoever changes the condition needs the same lock.
import { chosenWake, clock, panic, serialNumber } from "sojourn:hardware";
import { currentThread } from "../core.ts";
import { addTimeout, cancelTimeout } from "../drivers/timer.ts";
import { ownCores } from "../sched/own-core.ts";
import { makeReady, switchAway } from "../sched/scheduler.ts";
import { type Thread, threads } from "../thread.ts";
import { trace } from "../trace.ts";
import { cycleClosedBy, onCycle } from "./cycles.ts";
import { checkForDeadlock } from "./deadlock.ts";
import { ENDS_FROM_OUTSIDE, WaitQueue } from "./wait-queue.ts";

export function deadlineAfter(timeout: number): number {
  return timeout === Infinity ? Infinity : clock() + timeout;
}

/** Blocks the current thread, which is already in `queue`. False if it timed out. Not for interrupt handlers. */
export function block(thread: Thread, queue: WaitQueue, deadline: number): boolean {
  if (thread.state !== "running") panic(`a thread that is ${thread.state} cannot block`);
  const cycle = deadline === Infinity && queue.owner?.stuck ? cycleClosedBy(thread) : null;
  thread.state = "blocked";
  const { kind, name } = queue;
  trace({ kind: "block", thread: thread.id, on: kind, object: serialNumber(queue), name, deadline });
  if (deadline !== Infinity) addTimeout(thread, deadline);
  else if (!ENDS_FROM_OUTSIDE[kind]) {
    thread.stuck = true;
    thread.process.stuckThreads++;
    if (cycle !== null) onCycle(cycle);
    checkForDeadlock(thread.process);
  }
  switchAway();

  if (!thread.timedOut) return true;
  thread.timedOut = false;
  return false;
}

/** Joins `queue` and blocks until woken. False if `timeout` passed first. Not for interrupt handlers. */
export function waitIn(queue: WaitQueue, timeout = Infinity): boolean {
  const thread = currentThread();
  queue.add(thread);
  return block(thread, queue, deadlineAfter(timeout));
}

/** Undoes what `block` set up. */
function disarm(thread: Thread): void {
  if (thread.deadline !== Infinity) cancelTimeout(thread);
  if (!thread.stuck) return;
  thread.stuck = false;
  thread.process.stuckThreads--;
}

/** Makes a thread ready if it is blocked, but leaves it in its queue. */
export function unblock(thread: Thread): void {
  if (thread.state !== "blocked") return;
  disarm(thread);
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

/** Takes a thread out of whatever it waits in, unserved. */
export function abandonWait(thread: Thread): void {
  const queue = thread.waitingIn;
  if (queue === null) return;
  disarm(thread);
  queue.remove(thread);
  queue.abandonedBy(thread);
}

/** The wait ends now, not when the thread next runs, so any priority that it lent comes back at once. */
export function timeOut(thread: Thread): void {
  abandonWait(thread);
  thread.timedOut = true;
  unblock(thread);
}

/** The choice port's interrupt handler. It lets the checker end a wait early: by its time-out, or for no reason. */
export function onChosenWake(): void {
  const wake = chosenWake();
  const thread = wake === null ? undefined : threads.get(wake.thread);
  if (thread?.state !== "blocked") return;
  if (wake?.spurious && thread.waitingIn?.kind === "cond") {
    abandonWait(thread);
    unblock(thread);
  } else if (!wake?.spurious && thread.deadline !== Infinity) timeOut(thread);
}

/** A sleep is a wait that nothing but its time-out ends. */
export function sleep(ms: number): void {
  // A thread with a core of its own can be held up for any time anyway, so its sleep needs no length.
  if (ownCores ? ms === Infinity : ms > 0) waitIn(new WaitQueue("sleep"), ms);
}
