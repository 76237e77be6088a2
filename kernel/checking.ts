// All that the kernel does for `sojourn check`. No plain run needs any of it, so read it last, or not at all.
//
// The checker must be able to let any ready thread take the next step, whatever its priority. So it boots a
// machine with a core for every thread, and chooses among the cores. This file pins each thread to its own
// core, and hides that from programs. Every function here needs the kernel lock.
import { bootParameters, chosenWake, Line } from "sojourn:hardware";
import { cores, currentThread, offerCores } from "./core.ts";
import { installHandler } from "./interrupts.ts";
import { insertSorted } from "./lists.ts";
import { FifoPolicy } from "./sched/fifo.ts";
import { usePolicy } from "./sched/scheduler.ts";
import { abandonWait, unblock } from "./sync/blocking.ts";
import { withKernelLock } from "./sync/kernel-lock.ts";
import { timeOut } from "./sync/timeouts.ts";
import { systemCalls } from "./syscalls.ts";
import { type Thread, threads } from "./thread.ts";

/** The cores that programs have asked for, which `getcpu` reports. */
const wantedCpus = new Map<Thread, number>();

function noteWish(thread: Thread, cpu: number | null): void {
  if (cpu === null) wantedCpus.delete(thread);
  else wantedCpus.set(thread, cpu);
}

/** Core 0 is left to the devices. */
function freeCoreFor(thread: Thread): number {
  const taken = [...threads.values()].map((other) => (other === thread ? null : other.cpu));
  let cpu = 1 + ((thread.id - 1) % (cores.length - 1));
  while (taken.includes(cpu) && taken.length < cores.length) cpu = 1 + (cpu % (cores.length - 1));
  return cpu;
}

class OwnCorePolicy extends FifoPolicy {
  admit(thread: Thread): void {
    noteWish(thread, thread.cpu);
    thread.cpu = freeCoreFor(thread);
  }

  /** The order of the ready threads means nothing here, so it is by id, and never tells two states apart. */
  override add(thread: Thread): void {
    insertSorted(this.ready, thread, (other) => other.id < thread.id);
  }

  forget(thread: Thread): void {
    if (thread.state === "dead") wantedCpus.delete(thread);
  }

  repin(thread: Thread, cpu: number | null): number | null {
    noteWish(thread, cpu);
    return thread.cpu;
  }
}

/** The choice port's interrupt handler. It ends a wait early: by its time-out, or for no reason. */
function onChosenWake(): void {
  const wake = chosenWake();
  const thread = wake === null ? undefined : threads.get(wake.thread);
  if (thread?.state !== "blocked") return;
  if (wake?.spurious && thread.waitingIn?.kind === "cond") {
    abandonWait(thread);
    unblock(thread);
  } else if (!wake?.spurious && thread.timeoutAt !== Infinity) timeOut(thread);
}

/** Puts `wrapper` in the place of a system call. It is given the real call, and the unchecked arguments. */
function wrap(
  name: string,
  wrapper: (call: (values: unknown[]) => unknown, values: unknown[]) => unknown,
): void {
  const call = systemCalls.get(name);
  if (call !== undefined) systemCalls.set(name, (values) => wrapper(call, values));
}

export function prepareForChecking(): void {
  installHandler({
    name: "choice port",
    line: Line.choice,
    priority: 6,
    onInterrupt: () => withKernelLock(onChosenWake),
  });
  const { ownCores, visibleCores } = bootParameters();
  if (!ownCores) return;
  usePolicy(new OwnCorePolicy());
  offerCores(visibleCores);
  // Null tells the library that the thread could be on any core.
  wrap("getcpu", () => wantedCpus.get(currentThread()) ?? null);
  // A thread with a core of its own can be held up for any time anyway, so its sleep needs no length.
  for (const name of ["sleep", "sleepUntil"])
    wrap(name, (call, [ms]) => call([Number.isFinite(ms) ? 0 : ms]));
}
