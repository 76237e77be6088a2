// Finds threads that can never run again. Every function here needs the kernel lock.
//
// A thread is stuck while it waits, with no time-out, for something that only another thread of its process
// can give. If all the threads of a process are stuck, none is left to give it, and the process is deadlocked.
import type { WaitKind } from "sojourn:hardware";
import { cores, currentThread } from "../core.ts";
import { installedDrivers } from "../drivers/driver.ts";
import { log } from "../log.ts";
import { endProcess } from "../process/exit.ts";
import { type Process, processes } from "../process/process.ts";
import { policy } from "../sched/scheduler.ts";
import { type WaitObserver, waitIn, wakeOne } from "../sync/blocking.ts";
import { hasTimeouts } from "../sync/timeouts.ts";
import type { WaitQueue } from "../sync/wait-queue.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { handleCycle, refuseCycle } from "./recovery.ts";
import { describeDeadlock } from "./report.ts";

/** Whether something outside the waiter's process can end this kind of wait. */
function endsFromOutside(kind: WaitKind): boolean {
  return kind === "pipe" || kind === "terminal" || kind === "child" || kind === "device";
}

/** `main.ts` attaches this to `sync/blocking.ts`. */
export const deadlockDetector: WaitObserver = {
  willBlock(thread: Thread, queue: WaitQueue): void {
    // A cycle can only close on an owner that is stuck already, which is rare, so most waits skip the search.
    if (queue.owner?.stuck && thread.timeoutAt === Infinity) refuseCycle(thread);
  },

  hasBlocked(thread: Thread, queue: WaitQueue): void {
    if (thread.timeoutAt !== Infinity || endsFromOutside(queue.kind)) return;
    const { process } = thread;
    thread.stuck = true;
    process.stuckThreads++;
    if (queue.owner?.stuck) handleCycle(thread);
    checkForDeadlock(process);
  },

  hasStoppedWaiting(thread: Thread): void {
    if (!thread.stuck) return;
    thread.stuck = false;
    thread.process.stuckThreads--;
  },

  hasEnded(thread: Thread): void {
    checkForDeadlock(thread.process);
  },
};

function endDeadlocked(process: Process): void {
  trace({ kind: "deadlock", process: process.id });
  const report = describeDeadlock(process);
  log(`process ${process.id} (${process.name}) is deadlocked`);
  endProcess(process, { reason: "deadlock", status: 3 }, report);
}

function checkForDeadlock(process: Process): void {
  if (process.stuckThreads !== process.threads.size || process.ending !== null) return;
  if (!wakeOne(process.quiescers)) endDeadlocked(process);
}

/** Blocks until every other thread of the process has ended or is stuck. Tests use it to let things settle. */
export function quiesce(): void {
  waitIn(currentThread().process.quiescers);
}

/**
 * Processes can also wait for each other, through pipes. That shows when the whole machine has nothing to do
 * and nothing to expect. Ends the newest process, which may free the others, and returns true if it did.
 */
export function checkForStall(): boolean {
  if (policy.ready.length > 0 || hasTimeouts()) return false;
  for (const core of cores) if (core.thread !== null) return false;
  // Drivers first: one stops being busy inside its handler, which may start on another core at any moment.
  if (installedDrivers.some((driver) => driver.isBusy())) return false;
  if (cores.some(({ handlerDepth }) => handlerDepth > 0)) return false;
  const newest = [...processes.values()].findLast((process) => process.ending === null);
  if (newest !== undefined) endDeadlocked(newest);
  return newest !== undefined;
}
