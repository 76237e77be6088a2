// Finds processes that can never run again, and ends them with a report. Each function needs the kernel lock.
import { userBacktrace } from "sojourn:hardware";
import { cores } from "../core.ts";
import { isAwaitingInput } from "../drivers/terminal.ts";
import { hasTimeouts } from "../drivers/timer.ts";
import { isWatchdogArmed } from "../drivers/watchdog.ts";
import { log } from "../log.ts";
import { endProcess } from "../process/exit.ts";
import { type Process, processes } from "../process/process.ts";
import { policy } from "../sched/scheduler.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { cycleFrom } from "./inheritance.ts";

const MOST_THREADS_SHOWN = 20;

/** What a waiting thread waits for, in a few words. */
export function describeWait(thread: Thread): string {
  const queue = thread.waitingIn;
  if (queue === null) return "";
  if (queue.kind === "mutex" || queue.kind === "cond" || queue.kind === "semaphore") return queue.label();
  return queue.name === null ? queue.kind : `${queue.kind} "${queue.name}"`;
}

export function describeCycle(cycle: readonly Thread[]): string {
  const links = cycle
    .slice(0, MOST_THREADS_SHOWN)
    .map((thread) => `${thread.name} -> ${describeWait(thread)}`);
  if (cycle.length > MOST_THREADS_SHOWN) links.push(`${cycle.length - MOST_THREADS_SHOWN} more threads`);
  return `${links.join(" -> ")} -> ${cycle[0].name}`;
}

function ownerAhead({ waitingIn }: Thread): Thread | null {
  return waitingIn?.owner ?? null;
}

function describeThread(thread: Thread): string {
  const owner = ownerAhead(thread);
  let wait = `waits for ${describeWait(thread)}${owner === null ? "" : `, held by ${owner.name}`}`;
  if (thread.waitingIn?.kind === "join") wait = `waits for ${thread.waitingIn.name} to end`;
  if (thread.waitingIn?.kind === "park") wait = "is parked, and no thread is left to unpark it";
  if (thread.waitingIn === null) wait = "is held back by the scheduling policy";
  const holds =
    thread.held.length === 0 ? "" : ` holds ${thread.held.map((mutex) => mutex.label()).join(", ")} and`;
  return `  ${thread.name}${holds} ${wait}${userBacktrace(thread.context).replaceAll("\n", "\n  ")}\n`;
}

function endDeadlocked(process: Process): void {
  trace({ kind: "deadlock", process: process.id });
  const seen = new Set<Thread>();
  let cycle: Thread[] = [];
  for (const thread of process.threads) if (cycle.length === 0) cycle = cycleFrom(thread, ownerAhead, seen);
  const involved = [...new Set([...cycle, ...process.threads])];

  let report = `Deadlock: no thread of ${process.name} can ever run again.\n`;
  for (const thread of involved.slice(0, MOST_THREADS_SHOWN)) report += describeThread(thread);
  if (involved.length > MOST_THREADS_SHOWN) report += `  and ${involved.length - MOST_THREADS_SHOWN} more\n`;
  if (cycle.length > 0) report += `The cycle: ${describeCycle(cycle)}\n`;
  log(`process ${process.id} (${process.name}) is deadlocked`);
  endProcess(process, { reason: "deadlock", status: 3 }, report);
}

/** Mutexes and their like are private to a process, so if all its threads wait on them, none ever wakes. */
export function checkForDeadlock(process: Process): void {
  if (process.stuckThreads === process.threads.size && process.ending === null) endDeadlocked(process);
}

/**
 * Processes can also wait for each other, through pipes. That shows when the whole machine has nothing to do
 * and nothing to expect. Ends the newest process, which may free the others, and returns true if it did.
 */
export function checkForStall(): boolean {
  if (policy.ready.length > 0 || hasTimeouts() || isAwaitingInput() || isWatchdogArmed()) return false;
  for (const core of cores) if (core.thread !== null) return false;
  const newest = [...processes.values()].findLast((process) => process.ending === null);
  if (newest !== undefined) endDeadlocked(newest);
  return newest !== undefined;
}
