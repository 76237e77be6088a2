// What the shipped kernel's mutexes, semaphores and condition variables do, for threads that use them rightly.
// Whatever would be an error gives `UNSUPPORTED`, and is then left to the real kernel.
import { SealedObject, unsealed } from "../../machine/context.ts";
import { Handle, isObject, type Value } from "../../runtime/values.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { SpecMonitor } from "./monitor.ts";
import { ABANDONED, type SpecThread, SyncObject } from "./threads.ts";

export const UNSUPPORTED = Symbol("unsupported");
/** The thread stops inside the call. */
export const STOPPED = Symbol("stopped");

export function isWhole(value: Value, most: number = Number.MAX_SAFE_INTEGER): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0 && (value as number) <= most;
}

export function isDuration(value: Value): value is number {
  return typeof value === "number" && !Number.isNaN(value);
}

/** Whether each of the named options is either missing or passes its test. */
export function areOptions(options: Value, tests: Record<string, (value: Value) => boolean> = {}): boolean {
  const all = { name: (name: Value): boolean => typeof name === "string", ...tests };
  return (
    isObject(options) &&
    Object.entries(all).every(([key, test]) => options[key] === undefined || test(options[key]))
  );
}

function opened(handle: Value, kind: SyncObject["kind"]): SyncObject | undefined {
  const object = unsealed(handle);
  return object instanceof SyncObject && object.kind === kind ? object : undefined;
}

export class Locks {
  /** The priorities of the threads that have taken locks. If there are several, a queue can pass one over for ever. */
  readonly priorities = new Set<number>();
  private made = 0;

  constructor(
    private readonly monitor: SpecMonitor,
    private readonly assumptions: Assumptions,
  ) {}

  private create(kind: SyncObject["kind"], value: number, options?: SyncObject["options"]): Value {
    // The name goes into what is learnt, so it must mean the same in every schedule.
    const name = this.monitor.phase === "search" ? `(${kind})` : `(${kind} ${++this.made})`;
    return new Handle(new SealedObject(new SyncObject(kind, value, name, options)));
  }

  createMutex(options: Value): Value {
    const tests = {
      protocol: (value: Value): boolean => ["none", "inherit", "ceiling"].includes(value as string),
      ceiling: (value: Value): boolean => isWhole(value, 63),
      recursive: (value: Value): boolean => typeof value === "boolean",
    };
    if (!areOptions(options, tests)) return UNSUPPORTED;
    const { ceiling, recursive, protocol = ceiling === undefined ? "none" : "ceiling" } = Object(options);
    if (protocol === "ceiling" && ceiling === undefined) return UNSUPPORTED;
    return this.create("mutex", 0, {
      recursive,
      ceiling: protocol === "ceiling" ? ceiling : undefined,
      raises: protocol !== "none",
    });
  }

  createSemaphore(value: Value, options: Value): Value {
    return isWhole(value) && areOptions(options) ? this.create("semaphore", value) : UNSUPPORTED;
  }

  createCond(options: Value): Value {
    return areOptions(options) ? this.create("cond", 0) : UNSUPPORTED;
  }

  private set(object: SyncObject, value: number): void {
    this.monitor.willChange(object, "values");
    object.value = value;
  }

  /** Locks a mutex `depth` times, or takes a unit of a semaphore. A time-out may come at once, so it is only a try. */
  take(lock: SyncObject, timeout: number, depth = 1): Value {
    const { monitor } = this;
    const { me } = monitor;
    const isTry = timeout !== Number.POSITIVE_INFINITY;
    this.priorities.add(me.priority);
    if (isTry) this.assumptions.learn(`polled ${lock.name}`);
    if (!monitor.mayWait() || !(isTry ? monitor.passJoins() : monitor.arriveAt(lock))) return STOPPED;
    // A try can tell a waiter that was killed from one that never asked.
    if (lock.value === ABANDONED || (isTry && this.assumptions.has("kills"))) return UNSUPPORTED;
    if (lock.kind === "mutex" ? lock.value > 0 : lock.value === 0) {
      monitor.use(monitor.resourceFor(lock, "locks"), "tries");
      monitor.advanceClock(timeout);
      monitor.switchPoint();
      return false;
    }
    monitor.took(lock, lock.value <= 1, isTry ? "tries" : "takes");
    this.set(lock, lock.kind === "mutex" ? depth : lock.value - 1);
    if (lock.kind === "mutex") me.held = [...me.held, lock];
    return true;
  }

  /** `value` is what a mutex is left at. */
  give(lock: SyncObject, thread: SpecThread, value = 0): void {
    const { monitor } = this;
    monitor.use(monitor.resourceFor(lock, "locks"), "gives");
    this.set(lock, lock.kind === "mutex" ? value : lock.value + 1);
    if (lock.kind === "mutex") thread.held = thread.held.filter((other) => other !== lock);
    monitor.switchPoint();
  }

  lock(handle: Value, timeout: Value): Value {
    const [mutex, { me }] = [opened(handle, "mutex"), this.monitor];
    if (mutex === undefined || !isDuration(timeout) || me.priority > (mutex.options.ceiling ?? 63))
      return UNSUPPORTED;
    if (!me.held.includes(mutex)) return this.take(mutex, timeout);
    if (!mutex.options.recursive) return UNSUPPORTED;
    this.set(mutex, mutex.value + 1);
    return true;
  }

  unlock(handle: Value): Value {
    const [mutex, { me }] = [opened(handle, "mutex"), this.monitor];
    if (mutex === undefined || !me.held.includes(mutex)) return UNSUPPORTED;
    if (mutex.value > 1) this.set(mutex, mutex.value - 1);
    else this.give(mutex, me);
    return undefined;
  }

  down(handle: Value, timeout: Value): Value {
    const semaphore = opened(handle, "semaphore");
    return semaphore !== undefined && isDuration(timeout) ? this.take(semaphore, timeout) : UNSUPPORTED;
  }

  up(handle: Value): Value {
    const semaphore = opened(handle, "semaphore");
    return semaphore === undefined ? UNSUPPORTED : this.give(semaphore, this.monitor.me);
  }

  private waitersOn(cond: SyncObject): SpecThread[] {
    return this.monitor.situation.threads.alive.filter(
      ({ pause }) => pause?.on === "cond" && pause.cond === cond,
    );
  }

  wait(condHandle: Value, mutexHandle: Value, timeout: Value): Value {
    const [cond, mutex, { me }] = [opened(condHandle, "cond"), opened(mutexHandle, "mutex"), this.monitor];
    if (!cond || !mutex || !me.held.includes(mutex) || !isDuration(timeout) || timeout <= 0)
      return UNSUPPORTED;
    // Its place in the queue would depend on what it inherits.
    if (me.held.some((other) => other !== mutex && other.options.raises)) return UNSUPPORTED;
    this.monitor.touch(cond);
    me.pause = { on: "cond", cond, mutex, depth: mutex.value, timeout, ticket: this.waitersOn(cond).length };
    this.give(mutex, me);
    return STOPPED;
  }

  /** Takes a thread out of its condition's queue. `thread` is the move's own copy. */
  leaveQueue(thread: SpecThread, result: boolean): void {
    const { pause } = thread;
    if (pause?.on !== "cond") return;
    thread.pause = { on: "mutex", mutex: pause.mutex, depth: pause.depth };
    thread.result = result;
    for (const other of this.waitersOn(pause.cond)) {
      if (other.pause?.on === "cond" && other.pause.ticket > pause.ticket)
        this.monitor.edit(other).pause = { ...other.pause, ticket: other.pause.ticket - 1 };
    }
  }

  signal(handle: Value, all: boolean): Value {
    const cond = opened(handle, "cond");
    if (cond === undefined) return UNSUPPORTED;
    this.monitor.touch(cond);
    const rank = ({ priority, pause }: SpecThread): number =>
      (pause?.on === "cond" ? pause.ticket : 0) - 64 * priority;
    for (let count = all ? Number.POSITIVE_INFINITY : 1; count > 0; count--) {
      const waiters = this.waitersOn(cond);
      if (waiters.length === 0) break;
      const first = waiters.reduce((best, other) => (rank(other) < rank(best) ? other : best));
      // The waiter can go on at once, unless it needs a mutex that the signaller holds.
      if (first.pause?.on === "cond" && !this.monitor.me.held.includes(first.pause.mutex))
        this.monitor.switchPoint();
      this.leaveQueue(this.monitor.edit(first), true);
    }
    return undefined;
  }
}
