// The words in which waits and deadlocks are reported. Every function here needs the kernel lock.
import { userBacktrace } from "sojourn:hardware";
import type { Process } from "../process/process.ts";
import { cycleFrom, type Thread } from "../thread.ts";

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

/** Who waits for what in a process that can never run again. The threads of a cycle come first. */
export function describeDeadlock(process: Process): string {
  const seen = new Set<Thread>();
  let cycle: Thread[] = [];
  for (const thread of process.threads) if (cycle.length === 0) cycle = cycleFrom(thread, ownerAhead, seen);
  const involved = [...new Set([...cycle, ...process.threads])];

  let report = `Deadlock: no thread of ${process.name} can ever run again.\n`;
  for (const thread of involved.slice(0, MOST_THREADS_SHOWN)) report += describeThread(thread);
  if (involved.length > MOST_THREADS_SHOWN) report += `  and ${involved.length - MOST_THREADS_SHOWN} more\n`;
  if (cycle.length > 0) report += `The cycle: ${describeCycle(cycle)}\n`;
  return report;
}
