// The state of the threads at one moment, rebuilt from the events that led up to it.
import type { StampedEvent } from "../../kernel/trace.ts";

export type Wait = StampedEvent & { kind: "block" };
type Hold = StampedEvent & { kind: "acquire" };

/** Twice the kernel's limit on threads. A kernel that never reports an end cannot fill the memory. */
const MOST_ENTRIES = 2 ** 15;

export interface SceneThread {
  readonly id: number;
  readonly name: string;
  readonly process: number;
  base: number;
  priority: number;
  cpu: number | null;
  state: "ready" | "running" | "blocked" | "ended";
  /** What it last blocked on. */
  wait: Wait | null;
  /** The number of the event that last made it ready. */
  readySince: number;
}

/** Whether it takes another thread of the same process to end the wait. */
export function isBetweenThreads({ on }: Wait): boolean {
  return !["sleep", "terminal", "child", "pipe"].includes(on);
}

export class Scene {
  /** Those that are alive. */
  readonly threads = new Map<number, SceneThread>();
  readonly processes = new Map<number, { readonly name: string; threads: number }>();
  /** By the mutex's serial number. */
  readonly holds = new Map<number, Hold>();
  /** A thread that has blocked or ended keeps its core until the kernel switches away from it. */
  readonly cores = new Map<number, SceneThread | null>();
  private count = 0;

  add(event: StampedEvent): void {
    this.count++;
    if (event.kind === "idle") this.cores.set(event.core, null);
    else if (event.kind === "process") {
      if (this.processes.size < MOST_ENTRIES)
        this.processes.set(event.process, { name: event.name, threads: 0 });
    } else if (event.kind === "spawn") this.spawn(event);
    else if ("thread" in event) {
      const thread = this.threads.get(event.thread);
      if (thread !== undefined) this.change(thread, event);
    }
  }

  /** The most urgent first, and among equals the one that has been ready for longest. */
  get ready(): SceneThread[] {
    return [...this.threads.values()]
      .filter(({ state }) => state === "ready")
      .sort((one, other) => other.priority - one.priority || one.readySince - other.readySince);
  }

  /** Most programs have only a "main", so that goes by the name of its process. */
  nameOf({ name, process }: SceneThread): string {
    return name === "main" ? (this.processes.get(process)?.name ?? name) : name;
  }

  /** Events that lead straight to this scene. They can stand in for all that really did. */
  summary(time: number): StampedEvent[] {
    const stamp = { time, core: 0 };
    const events: StampedEvent[] = [];
    for (const [process, { name }] of this.processes)
      events.push({ ...stamp, kind: "process", process, parent: 0, name });
    for (const { id: thread, process, name, base, priority, cpu } of this.threads.values()) {
      events.push({ ...stamp, kind: "spawn", thread, process, name, priority: base, cpu });
      if (priority !== base) events.push({ ...stamp, kind: "priority", thread, base, effective: priority });
    }
    for (const hold of this.holds.values()) events.push({ ...hold, time });
    for (const [core, thread] of this.cores) {
      if (thread === null || thread.state === "ended") events.push({ time, core, kind: "idle" });
      else events.push({ time, core, kind: "run", thread: thread.id, priority: thread.priority });
    }
    for (const { state, wait } of this.threads.values())
      if (state === "blocked" && wait !== null) events.push({ ...wait, time });
    for (const { id } of this.ready) events.push({ ...stamp, kind: "ready", thread: id });
    return events;
  }

  private spawn({ thread: id, name, process, priority, cpu }: StampedEvent & { kind: "spawn" }): void {
    const home = this.processes.get(process);
    if (home === undefined || this.threads.has(id) || this.threads.size >= MOST_ENTRIES) return;
    home.threads++;
    const start = { state: "ready", wait: null, readySince: this.count } as const;
    this.threads.set(id, { id, name, process, base: priority, priority, cpu, ...start });
  }

  private change(thread: SceneThread, event: StampedEvent): void {
    switch (event.kind) {
      case "ready":
        thread.state = "ready";
        thread.readySince = this.count;
        break;
      case "run":
        thread.state = "running";
        thread.priority = event.priority;
        this.cores.set(event.core, thread);
        break;
      case "block":
        thread.state = "blocked";
        thread.wait = event;
        break;
      case "priority":
        thread.base = event.base;
        thread.priority = event.effective;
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
      case "exit": {
        thread.state = "ended";
        this.threads.delete(thread.id);
        const home = this.processes.get(thread.process);
        if (home !== undefined && --home.threads <= 0) this.processes.delete(thread.process);
        break;
      }
    }
  }
}
