// Threads, priorities and time. Times are milliseconds of virtual time.
import { busy, choose, clock } from "sojourn:cpu";
import { checkOptions } from "./options.ts";
import { SysError, syscall } from "./syscall.ts";

export { choose, progress } from "sojourn:cpu";

export interface ThreadOptions {
  name?: string;
  /** 0 to 63, higher is more urgent. Default: the creator's base priority; main starts at 31. */
  priority?: number;
  /** Pins the thread to this core. */
  cpu?: number;
  /** The process ends when only daemons are left, and a daemon that waits for ever is no deadlock. */
  daemon?: boolean;
}

export interface Thread<T> {
  readonly id: number;
  /** Waits for the thread and returns its result. EDEADLK on itself, ECANCELED if it was killed. */
  join(): T;
  /** Ends the thread where it stands, without running its `finally` blocks. */
  kill(): void;
}

/** Starts a thread. If it is more urgent than a running one, it takes that core at once. */
export function spawn<T>(body: () => T, options: ThreadOptions = {}): Thread<T> {
  if (typeof body !== "function")
    throw new SysError("EINVAL", "spawn needs a function, as in spawn(() => work(5))");
  if (typeof options !== "object") {
    const closure = `spawn(() => ${body.name || "f"}(${typeof options === "string" ? JSON.stringify(options) : String(options)}))`;
    throw new SysError(
      "EINVAL",
      `spawn's second argument is its options. To pass a value, use a closure: ${closure}`,
    );
  }
  checkOptions("spawn", options, { name: 0, priority: 0, cpu: 0, daemon: 0 });
  // The result stays in the process's own memory. The kernel only says when the thread has ended.
  let outcome: { result: T } | null = null;
  const run = (): void => {
    outcome = { result: body() };
  };
  const id = syscall(options?.daemon ? "spawnDaemon" : "spawn", run, options);
  return {
    id,
    join(): T {
      syscall("join", id);
      if (outcome === null) throw new SysError("ECANCELED", `thread ${id} was killed`);
      return outcome.result;
    },
    kill: (): void => syscall("kill", id),
  };
}

export function gettid(): number {
  return syscall("gettid");
}

export function getcpu(): number {
  // Under `check` a thread that is not pinned could be on any core.
  return syscall("getcpu") ?? choose(coreCount());
}

export function coreCount(): number {
  return syscall("coreCount");
}

/** The effective priority, inheritance and ceilings included. Default: the caller's. */
export function getPriority(tid?: number): number {
  return syscall("getPriority", tid);
}

/** Sets the base priority. Default: the caller's. */
export function setPriority(priority: number, tid?: number): void {
  syscall("setPriority", tid, priority);
}

/** Pins a thread to a core, or with null lets it run on any. Default: the caller. */
export function setAffinity(cpu: number | null, tid?: number): void {
  syscall("setAffinity", tid, cpu);
}

export function yieldCpu(): void {
  syscall("yield");
}

/** Blocks for at least `ms`. Returns at once for 0 or less. */
export function sleep(ms: number): void {
  syscall("sleep", ms);
}

/** Blocks until `now()` is `time`, so a periodic thread does not drift. Returns at once if that has passed. */
export function sleepUntil(time: number): void {
  syscall("sleepUntil", time);
}

/** Sets the time by which the caller's present job is due, or with null says that none is. `--sched edf` goes by it. */
export function setDeadline(time: number | null): void {
  syscall("setDeadline", time);
}

/** Uses `ms` of CPU time, preemptibly, at almost no cost to the host. */
export function work(ms: number): void {
  if (typeof ms !== "number" || Number.isNaN(ms))
    throw new SysError("EINVAL", "work needs a number of milliseconds");
  for (let left = ms; left > 0; ) left = busy(left);
}

/** Time since boot. */
export function now(): number {
  return clock();
}

/** Blocks until `unpark`. Never returns spuriously. */
export function park(): void {
  syscall("park");
}

/** Announces a `park`: an `unpark` from now on makes that `park` return at once. */
export function setpark(): void {
  syscall("setpark");
}

/** Wakes a parked thread. Lost if the thread has neither parked nor called `setpark`. */
export function unpark(tid: number): void {
  syscall("unpark", tid);
}
