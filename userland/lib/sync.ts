// Mutexes, condition variables and semaphores. Each is a sealed handle on an object in the kernel.
import type { SystemCalls } from "../../kernel/syscalls.ts";
import { checkOptions } from "./options.ts";
import { SysError, syscall } from "./syscall.ts";

export interface MutexOptions {
  name?: string;
  /** Default: "none", or "ceiling" when `ceiling` is given. */
  protocol?: "none" | "inherit" | "ceiling" | "pcp";
  /**
   * The highest priority of any user: a caller whose base is above it gets EINVAL. Under "ceiling" the owner runs at
   * this priority. Under "pcp" no other thread at or below it can lock any "pcp" mutex while this one is held.
   */
  ceiling?: number;
  recursive?: boolean;
}

type MutexHandle = SystemCalls["mutexCreate"]["result"];

/** Lets others here name a mutex to the kernel. Only `Mutex` itself can read the handle, so it fills this in. */
const friends = {} as { handleOf(mutex: Mutex): MutexHandle };

/**
 * Waiters are served by effective priority, then in order of arrival. Between an unlock and the woken
 * waiter's next run, a strictly more urgent thread that wants the mutex takes it first. No other does.
 */
export class Mutex {
  readonly #handle: MutexHandle;

  static {
    friends.handleOf = (mutex): MutexHandle => {
      if (mutex instanceof Mutex) return mutex.#handle;
      throw new SysError("EINVAL", "this call needs a Mutex, as in cond.wait(mutex) or claimLocks([mutex])");
    };
  }

  constructor(options: MutexOptions = {}) {
    checkOptions("Mutex", options, { name: 0, protocol: 0, ceiling: 0, recursive: 0 });
    this.#handle = syscall("mutexCreate", options);
  }

  /** EDEADLK for its owner, unless recursive. EOWNERDEAD, once and with the mutex held, if its owner ended. */
  lock(): void {
    syscall("mutexLock", this.#handle, Infinity);
  }

  tryLock(): boolean {
    return syscall("mutexTryLock", this.#handle);
  }

  timedLock(ms: number): boolean {
    return syscall("mutexLock", this.#handle, ms);
  }

  /** EPERM for anyone but its owner. */
  unlock(): void {
    syscall("mutexUnlock", this.#handle);
  }

  /** EBUSY while held, or let go of for a condition wait. Any later use gives EINVAL. */
  destroy(): void {
    syscall("mutexDestroy", this.#handle);
  }
}

/**
 * Waiters wake by effective priority, then in order of arrival. Mesa semantics: a woken thread competes
 * for the mutex anew when it next runs, so another thread can get in first.
 */
export class Cond {
  readonly #handle: SystemCalls["condCreate"]["result"];

  constructor(options: { name?: string } = {}) {
    checkOptions("Cond", options, { name: 0 });
    this.#handle = syscall("condCreate", options);
  }

  /** EPERM unless the caller owns `mutex`. */
  wait(mutex: Mutex): void {
    this.timedWait(mutex, Infinity);
  }

  /** False on time-out. Holds `mutex` on return either way. */
  timedWait(mutex: Mutex, ms: number): boolean {
    return syscall("condWait", this.#handle, friends.handleOf(mutex), ms);
  }

  signal(): void {
    syscall("condSignal", this.#handle);
  }

  broadcast(): void {
    syscall("condBroadcast", this.#handle);
  }

  /** EBUSY while it has waiters. */
  destroy(): void {
    syscall("condDestroy", this.#handle);
  }
}

/** Waiters wake by effective priority, then in order of arrival. */
export class Semaphore {
  readonly #handle: SystemCalls["semaphoreCreate"]["result"];

  /** EINVAL unless `value` is a whole number, 0 or more. */
  constructor(value: number, options: { name?: string } = {}) {
    checkOptions("Semaphore", options, { name: 0 });
    this.#handle = syscall("semaphoreCreate", value, options);
  }

  wait(): void {
    syscall("semaphoreWait", this.#handle, Infinity);
  }

  tryWait(): boolean {
    return this.timedWait(0);
  }

  timedWait(ms: number): boolean {
    return syscall("semaphoreWait", this.#handle, ms);
  }

  post(): void {
    syscall("semaphorePost", this.#handle);
  }

  /** EBUSY while it has waiters. */
  destroy(): void {
    syscall("semaphoreDestroy", this.#handle);
  }
}

/**
 * Says which mutexes this thread may lock from now until it ends or claims again. Under `--sched claims` it
 * then waits until no thread that it could deadlock with is under way. EBUSY if it holds a mutex.
 */
export function claimLocks(mutexes: readonly Mutex[]): void {
  if (!Array.isArray(mutexes)) throw new SysError("EINVAL", "claimLocks needs a list of mutexes");
  syscall("claimLocks", mutexes.map(friends.handleOf));
}

/**
 * What the kernel does, for this process, when a `lock` or a `join` closes a cycle of untimed waits. With "none"
 * it only logs the cycle. With "refuse" that call gets EDEADLK. With "kill" the least urgent thread of the cycle,
 * or the youngest of those, is killed, and its mutexes pass on with EOWNERDEAD.
 */
export function setDeadlockRecovery(recovery: "none" | "refuse" | "kill"): void {
  syscall("setDeadlockRecovery", recovery);
}
