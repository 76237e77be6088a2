// Cycles of waits, found the moment they close, and recovery from them. Each function needs the kernel lock.
//
// Only a wait can close a cycle: a thread that takes a mutex is running, and so waits for nobody.
import { currentThread } from "../core.ts";
import { SystemCallError } from "../errors.ts";
import { endThread } from "../lifecycle.ts";
import { log } from "../log.ts";
import { abandonWait } from "../sync/blocking.ts";
import { cycleFrom, type Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { describeCycle } from "./report.ts";

/** What happens when a wait closes a cycle: nothing, the call fails, or one thread of the cycle is killed. */
export type Recovery = "none" | "refuse" | "kill";

export function setRecovery(recovery: Recovery): void {
  currentThread().process.recovery = recovery;
}

/** The cycle that leads from the queue that `thread` has joined, through stuck owners, back to `thread`. */
function cycleThrough(thread: Thread): Thread[] | null {
  const cycle = cycleFrom(thread, (waiter) =>
    waiter.stuck || waiter === thread ? (waiter.waitingIn?.owner ?? null) : null,
  );
  return cycle[0] === thread ? cycle : null;
}

/** For a thread that is about to block. Fails its call if that would close a cycle, and its process wants that. */
export function refuseCycle(thread: Thread): void {
  const cycle = thread.process.recovery === "refuse" ? cycleThrough(thread) : null;
  if (cycle === null) return;
  const error = new SystemCallError("EDEADLK", `waiting would close the cycle ${describeCycle(cycle)}`);
  abandonWait(thread);
  throw error;
}

/** For a thread that has just blocked. Threads outside a cycle may run on, so the process is not ended for one. */
export function handleCycle(thread: Thread): void {
  const cycle = cycleThrough(thread);
  if (cycle === null) return;
  const { process } = thread;
  trace({ kind: "cycle", threads: cycle.map(({ id }) => id) });
  log(`deadlock in process ${process.id} (${process.name}): ${describeCycle(cycle)}`);
  if (process.recovery !== "kill") return;
  // The least urgent, and among equals the youngest, which has the least work to lose.
  const [victim] = cycle.toSorted(
    (left, right) => left.basePriority - right.basePriority || right.id - left.id,
  );
  log(`killed ${victim.name} to break the cycle`);
  endThread(victim);
}
