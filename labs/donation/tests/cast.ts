// Threads that do as the main thread tells them, and the definition that their priorities are held against.

import { expectEqual, rising, settle } from "sojourn:test";
import {
  coreCount,
  getPriority,
  Mutex,
  type MutexOptions,
  Semaphore,
  setPriority,
  spawn,
  type Thread,
} from "sojourn";

export interface Prop extends MutexOptions {
  readonly mutex: Mutex;
}

const cast = new Set<Actor>();
let isOver = false;

export function prop(name: string, options: MutexOptions = { protocol: "inherit" }): Prop {
  return { ...options, name, mutex: new Mutex({ ...options, name }) };
}

/** Rising, with room between and around them. */
export function priorities(count: number): number[] {
  return rising(count, 1, 29).map((half) => 2 * half);
}

export class Actor {
  readonly thread: Thread<void>;
  readonly held = new Set<Prop>();
  awaited: Prop | null = null;
  private readonly cue = new Semaphore(0, { name: "its cue" });
  private action: (() => void) | null = null;

  constructor(
    readonly name: string,
    public base: number,
  ) {
    setPriority(63);
    cast.add(this);
    this.thread = spawn(() => this.perform(), { name, priority: base });
    settle();
  }

  private perform(): void {
    for (;;) {
      this.cue.wait();
      try {
        this.action?.();
      } catch (error) {
        if (!isOver) throw error;
      }
      this.action = null;
    }
  }

  get isIdle(): boolean {
    return this.action === null;
  }

  tell(action: () => void): void {
    this.action = action;
    this.cue.post();
    settle();
  }

  lock(wanted: Prop, ms = Infinity): void {
    this.tell(() => {
      this.awaited = wanted;
      if (wanted.mutex.timedLock(ms)) this.held.add(wanted);
      this.awaited = null;
    });
    verify(`after ${this.name} asks for ${wanted.name}`);
  }

  unlock(held: Prop): void {
    this.held.delete(held);
    this.tell(() => held.mutex.unlock());
    verify(`after ${this.name} unlocks ${held.name}`);
  }

  rebase(base: number): void {
    this.base = base;
    setPriority(base, this.thread.id);
    verify(`after the base priority of ${this.name} is set to ${base}`);
  }

  kill(): void {
    cast.delete(this);
    this.thread.kill();
    verify(`after ${this.name} is killed`);
  }
}

function deserved(actor: Actor): number {
  const reach = new Set([actor]);
  let priority = 0;
  for (const { base, held } of reach) {
    priority = Math.max(priority, base);
    for (const { ceiling = 0 } of held) priority = Math.max(priority, ceiling);
    for (const other of cast)
      if (other.awaited?.protocol === "inherit" && held.has(other.awaited)) reach.add(other);
  }
  return priority;
}

/** A number is not enough: the thread must also run after a rival just above it, and before one just below. */
function expectToRunAt(actor: Actor, priority: number, when: string): void {
  const order: string[] = [];
  for (const level of [priority - 1, priority + 1])
    spawn(() => order.push(`a rival at ${level}`), { name: "rival", priority: level });
  actor.tell(() => order.push(actor.name));
  expectEqual(`the order of running ${when}`, order, [
    `a rival at ${priority + 1}`,
    actor.name,
    `a rival at ${priority - 1}`,
  ]);
}

export function verify(when: string): void {
  for (const actor of cast) {
    const priority = deserved(actor);
    expectEqual(`the priority of ${actor.name} ${when}`, getPriority(actor.thread.id), priority);
    if (priority > actor.base && actor.isIdle && coreCount() === 1) expectToRunAt(actor, priority, when);
  }
}

/** Ends every actor. A waiter may be handed the mutex of one that has ended, so errors no longer count. */
export function curtain(): void {
  isOver = true;
  for (const { thread } of cast) thread.kill();
}
