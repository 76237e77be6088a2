// Signal and wait. The signaller hands the monitor straight to the woken thread, and sleeps until that leaves or
// waits again. Nobody gets in between, so the condition still holds, and an `if` is enough.
import { checkOptions } from "../options.ts";
import { Semaphore } from "../sync.ts";
import { SysError } from "../syscall.ts";
import { gettid } from "../threads.ts";
import type { Condition, Monitor } from "./monitor.ts";

/** Threads that sleep until the monitor is handed to them. Only the thread inside may touch `count`. */
interface Line {
  readonly turn: Semaphore;
  count: number;
}

export class HoareMonitor implements Monitor {
  /** Not a mutex, since the thread that opens it need not be the one that came through it. */
  readonly #entrance: Semaphore;
  /** Those who stepped aside after a signal. They go before newcomers. */
  readonly #signallers: Line;
  /** Serves only to turn misuse into an error. */
  #inside: number | null = null;

  constructor(options: { name?: string } = {}) {
    const { name = "monitor" } = checkOptions("HoareMonitor", options, { name: 0 });
    this.#entrance = new Semaphore(1, { name });
    this.#signallers = { turn: new Semaphore(0, { name: `${name}.signallers` }), count: 0 };
  }

  lock(): void {
    this.#entrance.wait();
    this.#inside = gettid();
  }

  unlock(): void {
    this.#requireInside("unlock");
    this.#handTo(this.#nextInLine());
  }

  newCondition(name?: string): Condition {
    const waiters: Line = { turn: new Semaphore(0, { name }), count: 0 };
    return {
      wait: (): void => {
        this.#requireInside("wait");
        this.#stepAside(waiters, this.#nextInLine());
      },
      signal: (): void => {
        this.#requireInside("signal");
        if (waiters.count > 0) this.#stepAside(this.#signallers, waiters.turn);
      },
    };
  }

  #nextInLine(): Semaphore {
    return this.#signallers.count > 0 ? this.#signallers.turn : this.#entrance;
  }

  #handTo(successor: Semaphore): void {
    this.#inside = null;
    successor.post();
  }

  /** Hands the monitor over, and sleeps in `line` until it is handed back. */
  #stepAside(line: Line, successor: Semaphore): void {
    line.count++;
    this.#handTo(successor);
    line.turn.wait();
    line.count--;
    this.#inside = gettid();
  }

  #requireInside(call: string): void {
    if (this.#inside !== gettid()) throw new SysError("EPERM", `${call} was called from outside the monitor`);
  }
}
