// What the threads are doing, as the kernel's trace events tell it. A ledger never changes, so states share it.
// It follows from the kernel's own data, and so is left out of the hash.
import type { TraceEvent } from "../../../kernel/trace.ts";

export type Wait = Extract<TraceEvent, { kind: "block" }>;

export interface ThreadView {
  readonly id: number;
  readonly name: string;
  /** The core that it is bound to, if any. */
  readonly cpu: number | null;
  /** The core that it is running on, if any. */
  readonly core: number | null;
  /** Set while it is blocked. */
  readonly wait: Wait | null;
  /** The thread that it last asked to join. */
  readonly joins: number;
}

export class Ledger {
  constructor(
    /** By id. */
    readonly threads: readonly ThreadView[] = [],
    readonly holdings: readonly { readonly lock: number; readonly thread: number }[] = [],
    /** The highest id so far. */
    readonly newest = 0,
  ) {}

  thread(id: number): ThreadView | undefined {
    return this.threads.find((thread) => thread.id === id);
  }

  /** The id of the thread that is running on `core`, or 0. */
  runningOn(core: number): number {
    return this.threads.find((thread) => thread.core === core)?.id ?? 0;
  }

  update(id: number, changes: Partial<ThreadView>): Ledger {
    const threads = this.threads.map((thread) => (thread.id === id ? { ...thread, ...changes } : thread));
    return new Ledger(threads, this.holdings, this.newest);
  }

  after(event: TraceEvent, core: number): Ledger {
    const { threads, holdings, newest } = this;
    switch (event.kind) {
      case "spawn": {
        const thread = {
          id: event.thread,
          name: event.name,
          cpu: event.cpu,
          core: null,
          wait: null,
          joins: 0,
        };
        return new Ledger([...threads, thread], holdings, event.thread);
      }
      case "exit":
        return new Ledger(
          threads.filter(({ id }) => id !== event.thread),
          holdings,
          newest,
        );
      case "ready":
        return this.update(event.thread, { core: null, wait: null });
      case "run":
        return this.update(event.thread, { core });
      case "block":
        return this.update(event.thread, { core: null, wait: event });
      case "acquire":
        return new Ledger(threads, [...holdings, event], newest);
      case "release":
        return new Ledger(
          threads,
          holdings.filter(({ lock }) => lock !== event.lock),
          newest,
        );
      default:
        return this;
    }
  }

  /** The one thread that can end an untimed wait, if there is such a thread. */
  awaitedBy({ wait, joins }: ThreadView): ThreadView | undefined {
    if (wait === null || Number.isFinite(wait.deadline)) return undefined;
    if (wait.on === "join") return this.thread(joins);
    return wait.on === "mutex"
      ? this.thread(this.holdings.find(({ lock }) => lock === wait.object)?.thread ?? 0)
      : undefined;
  }

  /** Threads that wait for each other in a ring, or none. */
  cycle(): ThreadView[] {
    for (const start of this.threads) {
      const chain: ThreadView[] = [];
      for (
        let next = this.awaitedBy(start);
        next !== undefined && !chain.includes(next);
        next = this.awaitedBy(next)
      ) {
        if (next === start) return [start, ...chain];
        chain.push(next);
      }
    }
    return [];
  }
}
