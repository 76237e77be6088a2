// Cycles of waits, found the moment they close, and recovery from them. Each function needs the kernel lock.
//
// Only a wait can close a cycle: a thread that takes a mutex is running, and so waits for nobody.
import { currentThread } from "../core.ts";
import { Refusal } from "../errors.ts";
import { endThread } from "../lifecycle.ts";
import { log } from "../log.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { abandonWait } from "./blocking.ts";
import { describeCycle } from "./deadlock.ts";
import { cycleFrom } from "./inheritance.ts";

/** What happens when a wait closes a cycle: nothing, the call fails, or one thread of the cycle is killed. */
export type Recovery = "none" | "refuse" | "kill";

export function setRecovery(recovery: Recovery): void {
  currentThread().process.recovery = recovery;
}

/** The cycle that `thread` closes if it blocks, with no time-out, in the queue that it has joined. May refuse. */
export function cycleClosedBy(thread: Thread): Thread[] | null {
  const cycle = cycleFrom(thread, (waiter) =>
    waiter.stuck || waiter === thread ? (waiter.waitingIn?.owner ?? null) : null,
  );
  if (cycle[0] !== thread) return null;
  if (thread.process.recovery !== "refuse") return cycle;
  const refusal = new Refusal("EDEADLK", `waiting would close the cycle ${describeCycle(cycle)}`);
  abandonWait(thread);
  throw refusal;
}

/** For when every thread of `cycle` is blocked. Others of the process may run on, so it is not ended for this. */
export function onCycle(cycle: readonly Thread[]): void {
  const { process } = cycle[0];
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
