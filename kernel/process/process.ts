// What the kernel keeps for each process.
import type { AddressSpace, Capture } from "sojourn:hardware";
import type { Recovery } from "../deadlock/recovery.ts";
import { FileTable } from "../fs/file.ts";
import type { Mutex } from "../sync/mutex.ts";
import { WaitQueue } from "../sync/wait-queue.ts";
import type { Thread } from "../thread.ts";

export interface Ending {
  readonly reason: "exit" | "error" | "deadlock" | "killed" | "interrupted" | "broken pipe" | "watchdog";
  readonly status: number;
}

/** The kernel lock guards every field. */
export class Process {
  readonly threads = new Set<Thread>();
  /** How many of them are `stuck`. When all are, the process is deadlocked. */
  stuckThreads = 0;
  /** How many of them are daemons. When all are, the process ends. */
  daemons = 0;
  /** Its threads that wait for all the others to be stuck. */
  readonly quiescers = new WaitQueue("quiesce");
  /** The mutexes of `sync/pcp.ts` that its threads hold. */
  readonly heldUnderPcp: Mutex[] = [];
  recovery: Recovery = "none";
  /** The core that its threads are pinned to unless they ask for another, or null. */
  cpu: number | null = null;
  /** The processes that one Ctrl-C ends together share this number. */
  group: number;

  readonly files = new FileTable();
  directory = "/host";
  capture: Capture | null = null;

  /** Set once it is known to end. It has ended when it also has no threads. */
  ending: Ending | null = null;
  /** The parent's threads that wait for that. */
  readonly waitingParents: WaitQueue;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly argv: readonly string[],
    readonly space: AddressSpace,
    /** Null for the first process, and once the parent has ended. */
    public parent: Process | null,
  ) {
    this.group = id;
    this.waitingParents = new WaitQueue("child", name);
  }
}

export const KERNEL_PROCESS = 0;
export const FIRST_PROCESS = 1;

/** By id. One that has ended stays here until its parent has waited for it. Guarded by the kernel lock. */
export const processes = new Map<number, Process>();

/** The processes of a group that have not ended. */
export function membersOf(group: number): Process[] {
  return [...processes.values()].filter((process) => process.group === group && process.threads.size > 0);
}
