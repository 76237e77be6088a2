// The scheduler's mechanism: putting threads on cores. Every function here needs the kernel lock.
//
// The invariant: no ready thread could have an idle core, or outranks a thread on a core that it may use,
// unless some core is on its way to `reschedule`. Each core that leaves the kernel checks this, and if it
// is not the one that should give way, it interrupts the one that is. That core then checks in its turn.
import { interruptCore, interruptsEnabled, panic, setTimer, switchContext } from "sojourn:hardware";
import { type Core, cores, currentThread, thisCore } from "../core.ts";
import { SystemCallError } from "../errors.ts";
import { kernelLock } from "../sync/kernel-lock.ts";
import type { Mutex } from "../sync/mutex.ts";
import { assertNoDriverLock } from "../sync/spinlock.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import type { Policy, ReadyReason } from "./policy.ts";
import { contenders, countReady, firstFor } from "./ready.ts";

export let policy: Policy;

export function usePolicy(chosen: Policy): void {
  policy = chosen;
}

/** Hands a thread to the policy. If it is the current thread, the caller must switch away next. */
export function makeReady(thread: Thread, reason: ReadyReason): void {
  kernelLock.assertHeld("makeReady");
  thread.state = "ready";
  policy.add(thread, reason);
  countReady(thread, 1);
  // A preempted thread keeps the rest of its slice, or frequent preemption would let it run for ever.
  if (reason === "preempted") thread.sliceLeft = setTimer(Infinity);
  else {
    thread.sliceLeft = policy.timeSlice(thread);
    thread.sliceEnded = false;
  }
  trace({ kind: "ready", thread: thread.id, due: thread.timedOutAt });
}

function takeFromPolicy(thread: Thread): void {
  policy.remove(thread);
  countReady(thread, -1);
}

/** Takes a thread out of scheduling for good. */
export function makeDead(thread: Thread): void {
  if (thread.state === "ready") takeFromPolicy(thread);
  thread.state = "dead";
  policy.forget?.(thread);
}

/**
 * Gives this core to the next ready thread, or lets it idle. Returns when the caller runs again, perhaps on
 * another core. The kernel lock stays held across the switch and the incoming thread releases it. So no
 * other core can pick the outgoing thread before this one is off its stack.
 */
export function switchAway(): void {
  const core = thisCore();
  const previous = core.thread;
  kernelLock.assertHeld("switchAway");
  if (core.handlerDepth > 0) panic("an interrupt handler cannot block, or switch threads");
  assertNoDriverLock(core.index);
  if (interruptsEnabled()) panic("switchAway needs interrupts off");
  if (previous?.state === "running")
    panic("switchAway would lose a thread that is neither ready nor blocked");

  // Ask the policy who is next. After a yield that may be the same thread again.
  const next = firstFor(policy, core.index);
  if (previous !== null) previous.core = null;
  core.thread = next;
  if (next === null) {
    setTimer(Infinity);
    trace({ kind: "idle" });
  } else {
    takeFromPolicy(next);
    next.state = "running";
    next.core = core;
    // The timer takes the core back if the thread is still running when its slice ends.
    setTimer(next.sliceLeft);
    trace({ kind: "run", thread: next.id, priority: next.priority });
  }
  // `previous` stops on this line, and `next` goes on from where it stopped on this line earlier.
  if (next !== previous) switchContext(next === null ? core.idleContext : next.context);
}

function shouldGiveWay({ thread }: Core, contender: Thread): boolean {
  return thread === null || policy.outranks(contender, thread);
}

/** An idle core, or else the one with the weakest thread. In a tie, `here` saves an interrupt. */
function weakestCore(here: Core): Core {
  if (cores.length === 1) return here;
  let weakest = here;
  for (const core of cores) {
    if (weakest.thread === null) break;
    if (core !== weakest && shouldGiveWay(core, weakest.thread)) weakest = core;
  }
  return weakest;
}

/** The core that `thread` should take, if there is one. */
function coreFor(thread: Thread, here: Core): Core | null {
  const { cpu } = thread;
  const core = cpu === null ? weakestCore(here) : cores[cpu];
  return shouldGiveWay(core, thread) ? core : null;
}

/** A core that should give way to a ready thread, if there is one. */
function coreToTake(here: Core): Core | null {
  const first = policy.ready[0];
  if (first === undefined) return null;
  if (here.thread === null && firstFor(policy, here.index) !== null) return here;
  // If a thread that may run anywhere cannot get a core, then none behind it can.
  if (first.cpu === null) return coreFor(first, here);
  for (const thread of contenders(policy)) {
    const core = coreFor(thread, here);
    if (core !== null) return core;
  }
  return null;
}

/** Restores the invariant. Every path out of the kernel ends here. For a dead thread it never returns. */
export function reschedule(): void {
  for (;;) {
    const here = thisCore();
    const { thread } = here;
    if (thread?.state === "dead") switchAway();
    // Find a core that runs the wrong thread: this one if its thread is now pinned elsewhere.
    const misplaced = thread !== null && thread.cpu !== null && thread.cpu !== here.index;
    const core = misplaced ? here : coreToTake(here);
    if (core !== here) {
      // A core can only switch its own thread, so another core has to be asked.
      if (core !== null) interruptCore(core.index);
      return;
    }
    if (thread !== null) makeReady(thread, "preempted");
    switchAway();
    // Much may have changed by the time this thread runs again, so look once more.
  }
}

/** If the current thread's slice has ended, sends it to the back, unless the policy puts that off. */
export function endDeferredSlice(thread: Thread): void {
  if (!thread.sliceEnded || policy.defersSliceEnd?.(thread)) return;
  // If no equal is waiting, the same thread is picked again.
  makeReady(thread, "expired");
  switchAway();
}

export function yieldCpu(): void {
  makeReady(currentThread(), "yielded");
  switchAway();
}

/** Replaces the caller's claims. It yields, so that the policy can hold it back before it locks anything. */
export function claimLocks(mutexes: readonly Mutex[]): void {
  const thread = currentThread();
  if (thread.held.length > 0)
    throw new SystemCallError("EBUSY", "claims cannot change while a mutex is held");
  policy.forget?.(thread);
  thread.claims = mutexes;
  yieldCpu();
}

export function setAffinity(thread: Thread, cpu: number | null): void {
  if (thread.state === "ready") countReady(thread, -1);
  thread.cpu = policy.repin?.(thread, cpu) ?? cpu;
  if (thread.state === "ready") countReady(thread, 1);
  trace({ kind: "affinity", thread: thread.id, cpu: thread.cpu });
  // Only the core that a thread is running on can take it off.
  if (thread.core !== null && thread.core !== thisCore()) interruptCore(thread.core.index);
}
