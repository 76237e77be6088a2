// The scheduler's mechanism: putting threads on cores. Every function here needs the kernel lock.
//
// The invariant: no ready thread could have an idle core, or outranks a thread on a core that it may use,
// unless some core is on its way to `reschedule`. Each core that leaves the kernel checks this, and if it
// is not the one that should give way, it interrupts the one that is. That core then checks in its turn.
import { interruptCore, interruptsEnabled, panic, setTimer, switchContext } from "sojourn:hardware";
import { type Core, cores, currentThread, thisCore } from "../core.ts";
import { Refusal } from "../errors.ts";
import type { Mutex } from "../sync/mutex.ts";
import { kernelLock } from "../sync/spinlock.ts";
import type { Thread } from "../thread.ts";
import { trace } from "../trace.ts";
import { pin } from "./own-core.ts";
import type { Policy, ReadyReason } from "./policy.ts";

export let policy: Policy;

export function usePolicy(chosen: Policy): void {
  policy = chosen;
}

/** Hands a thread to the policy. If it is the current thread, the caller must switch away next. */
export function makeReady(thread: Thread, reason: ReadyReason): void {
  thread.state = "ready";
  policy.add(thread, reason);
  // A preempted thread keeps the rest of its slice, or frequent preemption would let it run for ever.
  thread.sliceLeft = reason === "preempted" ? setTimer(Infinity) : policy.timeSlice(thread);
  trace({ kind: "ready", thread: thread.id });
}

/** Takes a thread out of scheduling for good. */
export function retire(thread: Thread): void {
  if (thread.state === "ready") policy.remove(thread);
  thread.state = "dead";
  policy.forget?.(thread);
}

/** The first ready thread that may run on `core`. */
function nextFor({ index }: Core): Thread | null {
  for (const thread of policy.ready) {
    const { cpu } = thread;
    if (cpu === null || cpu === index) return thread;
  }
  return null;
}

/**
 * Gives this core to the next ready thread, or lets it idle. Returns when the caller runs again, perhaps on
 * another core. The kernel lock stays held across the switch and the incoming thread releases it. So no
 * other core can pick the outgoing thread before this one is off its stack.
 */
export function switchAway(): void {
  const core = thisCore();
  const previous = core.thread;
  if (!kernelLock.isHeld()) panic("switchAway needs the kernel lock");
  if (interruptsEnabled()) panic("switchAway needs interrupts off");
  if (previous?.state === "running")
    panic("switchAway would lose a thread that is neither ready nor blocked");

  const next = nextFor(core);
  if (previous !== null) previous.core = null;
  core.thread = next;
  if (next === null) {
    setTimer(Infinity);
    trace({ kind: "idle" });
  } else {
    policy.remove(next);
    next.state = "running";
    next.core = core;
    setTimer(next.sliceLeft);
    trace({ kind: "run", thread: next.id, priority: next.priority });
  }
  if (next !== previous) switchContext(next === null ? core.idleContext : next.context);
}

function shouldGiveWay({ thread }: Core, contender: Thread): boolean {
  return thread === null || policy.outranks(contender, thread);
}

/** An idle core, or else the one with the weakest thread. In a tie, `here` saves an interrupt. */
function weakestCore(here: Core): Core {
  let weakest = here;
  for (const core of cores) {
    if (weakest.thread === null) break;
    if (core !== weakest && shouldGiveWay(core, weakest.thread)) weakest = core;
  }
  return weakest;
}

/** A core that should give way to a ready thread, if there is one. */
function coreToTake(here: Core): Core | null {
  if (here.thread === null && nextFor(here) !== null) return here;
  for (const thread of policy.ready) {
    const { cpu } = thread;
    const core = cpu === null ? weakestCore(here) : cores[cpu];
    if (shouldGiveWay(core, thread)) return core;
    // If a thread that may run anywhere cannot get a core, then none behind it can.
    if (cpu === null) break;
  }
  return null;
}

/** Restores the invariant. Every path out of the kernel ends here. For a dead thread it never returns. */
export function reschedule(): void {
  for (;;) {
    const here = thisCore();
    const { thread } = here;
    if (thread?.state === "dead") switchAway();
    const misplaced = thread !== null && thread.cpu !== null && thread.cpu !== here.index;
    const core = misplaced ? here : coreToTake(here);
    if (core !== here) {
      if (core !== null) interruptCore(core.index);
      return;
    }
    if (thread !== null) makeReady(thread, "preempted");
    switchAway();
  }
}

/** The timer's interrupt handler. If no equal is waiting, the same thread is picked again. */
export function onSliceEnd(): void {
  const { thread } = thisCore();
  if (thread?.state !== "running") return;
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
  if (thread.held.length > 0) throw new Refusal("EBUSY", "claims cannot change while a mutex is held");
  policy.forget?.(thread);
  thread.claims = mutexes;
  yieldCpu();
}

export function setAffinity(thread: Thread, cpu: number | null): void {
  pin(thread, cpu);
  trace({ kind: "affinity", thread: thread.id, cpu: thread.cpu });
  // Only the core that a thread is running on can take it off.
  if (thread.core !== null && thread.core !== thisCore()) interruptCore(thread.core.index);
}
