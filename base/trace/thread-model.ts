// The threads and locks of a machine at one moment, rebuilt from the trace events that led up to it.
// Timelines, the search for inversions, the debugger and the checker all use this one model.
import type { StampedEvent, TraceEvent } from "./events.ts";

export type Wait = TraceEvent & { kind: "block" };
export type Hold = TraceEvent & { kind: "acquire" };

/** Twice the kernel's limit on threads. A kernel that never reports an end cannot fill the memory. */
const MOST_ENTRIES = 2 ** 15;

export interface ThreadState {
  readonly id: number;
  readonly name: string;
  readonly process: number;
  base: number;
  priority: number;
  /** The effective deadline, and the one that it has set itself. */
  deadline: number | null;
  ownDeadline: number | null;
  daemon: boolean;
  /** The core that it is pinned to, if any. */
  cpu: number | null;
  state: "ready" | "running" | "blocked" | "ended";
  /** Set while it is running. */
  core: number | null;
  /** Set while it is blocked. */
  wait: Wait | null;
  /** The thread that it last asked to join. No event tells this, so it is 0 unless `noteJoin` is called. */
  joins: number;
  /** The number of the event that last made it ready. */
  readySince: number;
}

/** Whether it takes another thread of the same process to end the wait. */
export function isBetweenThreads({ on }: Wait): boolean {
  return !["sleep", "terminal", "child", "pipe", "device"].includes(on);
}

export class ThreadModel {
  /** Those that are alive, by id and in order of birth. */
  readonly threads = new Map<number, ThreadState>();
  readonly processes = new Map<number, { readonly name: string; readonly threads: number }>();
  /** By the mutex's serial number. */
  readonly holds = new Map<number, Hold>();
  /** A thread that has blocked or ended keeps its core until the kernel switches away from it. */
  readonly cores = new Map<number, ThreadState | null>();
  /** The highest id so far. */
  newest = 0;
  /** Whether the scheduler goes by deadlines before priorities. */
  byDeadline = false;
  private count = 0;

  /** With `startsLate` the events begin in the middle of a run, so a thread may show up that was never born. */
  constructor(private readonly startsLate = false) {}

  /** `core` wrote the event. Returns the thread that it is about, if that is known. */
  apply(event: TraceEvent, core: number): ThreadState | undefined {
    this.count++;
    if (event.kind === "process" && event.urgency === "deadline") this.byDeadline = true;
    if (event.kind === "idle") this.cores.set(core, null);
    else if (event.kind === "process" && this.processes.size < MOST_ENTRIES)
      this.processes.set(event.process, { name: event.name, threads: 0 });
    else if (event.kind === "spawn") return this.spawn(event);
    if (!("thread" in event)) return undefined;
    const thread = this.threads.get(event.thread) ?? this.adopt(event.thread);
    if (thread !== undefined) this.change(thread, event, core);
    return thread;
  }

  add(event: StampedEvent): ThreadState | undefined {
    return this.apply(event, event.core);
  }

  noteJoin(id: number, target: number): void {
    const thread = this.threads.get(id);
    if (thread !== undefined) thread.joins = target;
  }

  copy(): ThreadModel {
    const copy = new ThreadModel(this.startsLate);
    for (const thread of this.threads.values()) copy.threads.set(thread.id, { ...thread });
    for (const [id, process] of this.processes) copy.processes.set(id, process);
    for (const hold of this.holds.values()) copy.holds.set(hold.lock, hold);
    for (const [core, thread] of this.cores)
      copy.cores.set(core, thread && (copy.threads.get(thread.id) ?? thread));
    copy.newest = this.newest;
    copy.byDeadline = this.byDeadline;
    copy.count = this.count;
    return copy;
  }

  /** As the kernel judges it. */
  isMoreUrgent(one: ThreadState, other: ThreadState): boolean {
    if (!this.byDeadline || (one.deadline === null && other.deadline === null))
      return one.priority > other.priority;
    return (one.deadline ?? Infinity) < (other.deadline ?? Infinity);
  }

  /** The most urgent first, and among equals the one that has been ready for longest. */
  get ready(): ThreadState[] {
    return [...this.threads.values()]
      .filter(({ state }) => state === "ready")
      .sort(
        (one, other) =>
          Number(this.isMoreUrgent(other, one)) - Number(this.isMoreUrgent(one, other)) ||
          one.readySince - other.readySince,
      );
  }

  /** The id of the thread that is running on `core`, or 0. */
  runningOn(core: number): number {
    const thread = this.cores.get(core);
    return thread?.core === core ? thread.id : 0;
  }

  ownerOf(lock: number): ThreadState | undefined {
    const hold = this.holds.get(lock);
    return hold && this.threads.get(hold.thread);
  }

  /** The serial numbers of the mutexes that a thread holds. */
  heldBy(id: number): number[] {
    const locks: number[] = [];
    for (const { lock, thread } of this.holds.values()) if (thread === id) locks.push(lock);
    return locks;
  }

  /** The one thread that can end an untimed wait, if there is such a thread. */
  awaitedBy({ wait, joins }: ThreadState): ThreadState | undefined {
    if (wait === null || Number.isFinite(wait.deadline)) return undefined;
    if (wait.on === "join") return this.threads.get(joins);
    return wait.on === "mutex" ? this.ownerOf(wait.object) : undefined;
  }

  /** Threads that wait for each other in a ring, or none. */
  cycle(): ThreadState[] {
    for (const start of this.threads.values()) {
      const chain: ThreadState[] = [];
      for (let next = this.awaitedBy(start); next && !chain.includes(next); next = this.awaitedBy(next)) {
        if (next === start) return [start, ...chain];
        chain.push(next);
      }
    }
    return [];
  }

  /** Most programs have only a "main", so that goes by the name of its process. */
  nameOf({ name, process }: ThreadState): string {
    return name === "main" ? (this.processes.get(process)?.name ?? name) : name;
  }

  /** Events that lead straight to this moment. They can stand in for all that really did. */
  summary(time: number): StampedEvent[] {
    const stamp = { time, core: 0 };
    const events: StampedEvent[] = [];
    for (const [process, { name }] of this.processes)
      events.push({
        ...stamp,
        kind: "process",
        process,
        parent: 0,
        name,
        urgency: this.byDeadline ? "deadline" : undefined,
      });
    for (const {
      id: thread,
      process,
      name,
      base,
      priority,
      cpu,
      deadline,
      ownDeadline,
    } of this.threads.values()) {
      events.push({ ...stamp, kind: "spawn", thread, process, name, priority: base, cpu });
      if (priority !== base) events.push({ ...stamp, kind: "priority", thread, base, effective: priority });
      if (deadline !== null)
        events.push({ ...stamp, kind: "deadline", thread, own: ownDeadline, effective: deadline });
    }
    for (const hold of this.holds.values()) events.push({ ...stamp, ...hold, time });
    for (const [core, thread] of this.cores) {
      if (thread === null || thread.state === "ended") events.push({ time, core, kind: "idle" });
      else events.push({ time, core, kind: "run", thread: thread.id, priority: thread.priority });
    }
    for (const { wait } of this.threads.values()) if (wait !== null) events.push({ ...stamp, ...wait, time });
    for (const { id } of this.ready) events.push({ ...stamp, kind: "ready", thread: id });
    return events;
  }

  private spawn({
    thread,
    name,
    process,
    priority,
    cpu,
  }: TraceEvent & { kind: "spawn" }): ThreadState | undefined {
    if (this.threads.has(thread) || this.threads.size >= MOST_ENTRIES) return undefined;
    const born: ThreadState = {
      id: thread,
      name,
      process,
      base: priority,
      priority,
      deadline: null,
      ownDeadline: null,
      daemon: false,
      cpu,
      state: "ready",
      core: null,
      wait: null,
      joins: 0,
      readySince: this.count,
    };
    this.threads.set(thread, born);
    this.countThreads(process, 1);
    if (thread > this.newest) this.newest = thread;
    return born;
  }

  private adopt(thread: number): ThreadState | undefined {
    if (!this.startsLate) return undefined;
    const name = `thread ${thread}`;
    const adopted = this.spawn({ kind: "spawn", thread, name, process: 0, priority: 0, cpu: null });
    if (adopted !== undefined) adopted.state = "blocked";
    return adopted;
  }

  /** A process is forgotten with its last thread. */
  private countThreads(id: number, change: number): void {
    const process = this.processes.get(id);
    if (process === undefined) return;
    if (process.threads + change <= 0) this.processes.delete(id);
    else this.processes.set(id, { name: process.name, threads: process.threads + change });
  }

  private change(thread: ThreadState, event: TraceEvent, core: number): void {
    switch (event.kind) {
      case "ready":
        enter(thread, "ready", null, null);
        thread.readySince = this.count;
        break;
      case "run":
        enter(thread, "running", core, null);
        thread.priority = event.priority;
        this.cores.set(core, thread);
        break;
      case "block":
        enter(thread, "blocked", null, event);
        break;
      case "priority":
        thread.base = event.base;
        thread.priority = event.effective;
        break;
      case "deadline":
        thread.deadline = event.effective;
        thread.ownDeadline = event.own;
        break;
      case "daemon":
        thread.daemon = true;
        break;
      case "affinity":
        thread.cpu = event.cpu;
        break;
      case "acquire":
        if (this.holds.size < MOST_ENTRIES) this.holds.set(event.lock, event);
        break;
      case "release":
        this.holds.delete(event.lock);
        break;
      case "exit":
        enter(thread, "ended", null, null);
        this.threads.delete(thread.id);
        this.countThreads(thread.process, -1);
        break;
    }
  }
}

function enter(
  thread: ThreadState,
  state: ThreadState["state"],
  core: number | null,
  wait: Wait | null,
): void {
  thread.state = state;
  thread.core = core;
  thread.wait = wait;
}
