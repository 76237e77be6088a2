// The events that a kernel writes to the trace port. Tools know nothing else of what a kernel does.
// Threads and processes are named by their ids, and what threads wait on by serial numbers.

export type WaitKind =
  | "mutex"
  | "cond"
  | "semaphore"
  | "park"
  | "join"
  | "sleep"
  | "pipe"
  | "terminal"
  | "child"
  | "device"
  | "quiesce";

/**
 * The machine writes these, for the lines that the kernel asks it to trace. A line is "raised" as it becomes
 * pending on a core, "entered" as its handler starts there, and "ended" at its end of interrupt.
 */
export type InterruptEvent = { kind: "raised" | "entered" | "ended"; line: number; name: string };

export type TraceEvent =
  | InterruptEvent
  | { kind: "process"; process: number; parent: number; name: string; urgency?: "priority" | "deadline" }
  | { kind: "spawn"; thread: number; process: number; name: string; priority: number; cpu: number | null }
  /** The thread that has just been spawned does not keep its process alive. */
  | { kind: "daemon"; thread: number }
  /** After a sleep or a time-out, `due` is when that was to end. */
  | { kind: "ready"; thread: number; due?: number }
  /** The core that writes it now runs `thread`, and whatever ran there before does not. */
  | { kind: "run"; thread: number; priority: number }
  | { kind: "idle" }
  /** A mutex's waiter may be woken and block again. Its wait ends with "acquire", "give-up" or "exit". */
  | {
      kind: "block";
      thread: number;
      on: WaitKind;
      object: number;
      name: string | null;
      deadline: number;
      /** Under pcp, the mutex that it asked for. `object` is the one whose ceiling keeps it out. */
      wanted?: number;
    }
  | { kind: "give-up"; thread: number }
  | { kind: "exit"; thread: number }
  | { kind: "priority"; thread: number; base: number; effective: number }
  /** `own` is what the thread has set, and `effective` includes what it inherits. */
  | { kind: "deadline"; thread: number; own: number | null; effective: number | null }
  | { kind: "affinity"; thread: number; cpu: number | null }
  | {
      kind: "acquire";
      thread: number;
      lock: number;
      name: string | null;
      protocol?: "none" | "inherit" | "ceiling" | "pcp";
      ceiling?: number;
    }
  | { kind: "release"; thread: number; lock: number }
  | { kind: "create"; on: "semaphore"; object: number; value: number }
  /** A waiter takes its unit as it is woken. */
  | { kind: "take"; thread: number; object: number; name: string | null }
  | { kind: "post"; thread: number; object: number; name: string | null }
  /** Each of `threads` waits, with no time-out, for the next, and the last for the first. */
  | { kind: "cycle"; threads: number[] }
  /** No thread of `process` can ever run again. It is about to be ended. */
  | { kind: "deadlock"; process: number }
  /** The watchdog has ended `process`. */
  | { kind: "reset"; process: number }
  /** A program's own note. */
  | { kind: "mark"; thread: number; text: string };

/** An event as it leaves the trace port. `time` is in milliseconds. */
export type StampedEvent = TraceEvent & { time: number; core: number };
