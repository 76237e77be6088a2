// What the shipped kernel's system calls do, when any ready thread may take the next step. It leaves out all
// that is rare or an error: a program that needs any of that is searched on the real kernel instead.
import { UserFunction } from "../../machine/context.ts";
import { drain } from "../../machine/store-buffer.ts";
import { pushUserCall } from "../../machine/traps.ts";
import type { Execution } from "../../runtime/execution.ts";
import { type Frame, suspend } from "../../runtime/processor.ts";
import { Box, Closure, type GuestObject, Handle, type Value } from "../../runtime/values.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Subject } from "../model/state-space.ts";
import { usesResult } from "../state/contents.ts";
import type { Kinds } from "./kinds.ts";
import { areOptions, isDuration, isWhole, Locks, STOPPED, UNSUPPORTED } from "./locks.ts";
import type { SpecMonitor } from "./monitor.ts";
import { ABANDONED, SpecThread } from "./threads.ts";

/** The first kernel lacks these. */
const NEWER = new Set<Value>(["spawnDaemon", "sleepUntil", "setDeadline", "quiesce"]);

/** What the library's `spawn` starts a thread with: the program's function, and a variable for its result. */
export interface Start {
  readonly run: Closure;
  readonly body?: Closure;
  readonly outcome?: Box;
}

export function startOf(handle: Value): Start | undefined {
  const target = Handle.open(handle);
  if (!(target instanceof UserFunction)) return undefined;
  const run = target.closure;
  if (!Closure.routine(run).file?.wrapper) return { run };
  const captures = Closure.captures(run);
  return { run, body: captures.find(Closure.is), outcome: captures.find((value) => value instanceof Box) };
}

export class Calls {
  readonly locks: Locks;

  constructor(
    private readonly subject: Subject,
    private readonly monitor: SpecMonitor,
    private readonly assumptions: Assumptions,
    private readonly kinds: Kinds,
    private readonly hasNewerCalls: boolean,
  ) {
    this.locks = new Locks(monitor, assumptions);
  }

  /** The machine's handler of system calls. */
  handle(name: Value, values: Value[]): Value {
    const { monitor } = this;
    const wasOver = monitor.beginCall();
    const result = this.hasNewerCalls || !NEWER.has(name) ? this.perform(name, values) : UNSUPPORTED;
    if (result === UNSUPPORTED) this.assumptions.learn("needsKernel");
    // Any system call drains the store buffer, which others can see.
    if (wasOver || (this.subject.settings.memory === "tso" && name !== "join")) monitor.switchPoint();
    if (result !== STOPPED && result !== UNSUPPORTED) return result;
    monitor.end();
    return suspend(() => "stop");
  }

  perform(name: Value, values: Value[]): Value {
    const { monitor, locks, subject } = this;
    const { me } = monitor;
    const [first, second] = values;
    switch (name) {
      case "mutexLock":
        return locks.lock(first, second);
      case "mutexTryLock":
        return locks.lock(first, 0);
      case "mutexUnlock":
        return locks.unlock(first);
      case "semaphoreWait":
        return locks.down(first, second);
      case "semaphorePost":
        return locks.up(first);
      case "condWait":
        return locks.wait(first, second, values[2]);
      case "condSignal":
      case "condBroadcast":
        return locks.signal(first, name === "condBroadcast");
      case "mutexCreate":
        return locks.createMutex(first);
      case "semaphoreCreate":
        return locks.createSemaphore(first, second);
      case "condCreate":
        return locks.createCond(first);

      case "spawn":
      case "spawnDaemon":
        return this.spawn(name, values);
      case "join":
        return this.join(first);
      case "kill":
        return this.kill(first);
      case "park":
      case "setpark":
        return this.park(name);
      case "unpark":
        return this.unpark(first);
      case "sleep":
      case "sleepUntil":
        if (!isDuration(first)) return UNSUPPORTED;
        if (first === Number.POSITIVE_INFINITY) return this.pause("sleep");
        return monitor.passTime(name === "sleep" ? first : first - monitor.situation.clock);
      case "quiesce":
        this.assumptions.learn("quiesces");
        return this.pause("quiesce");
      case "exit":
        return isWhole(first, 255) ? this.endRun(first) : UNSUPPORTED;
      case "write":
        return (first === 1 || first === 2) && typeof second === "string"
          ? this.write(first, second)
          : UNSUPPORTED;

      // No other thread can tell when one of these is made.
      case "gettid":
        this.kinds.tellApart(me.kind);
        return me.id;
      case "getPriority":
        return first === undefined && !me.held.some(({ options }) => options.raises)
          ? me.priority
          : UNSUPPORTED;
      case "setPriority":
        if (first !== undefined || !isWhole(second, 63)) return UNSUPPORTED;
        me.priority = second;
        return undefined;
      case "setAffinity":
        if (first !== undefined || !(second === null || isWhole(second, subject.settings.cores - 1)))
          return UNSUPPORTED;
        me.cpu = second;
        return undefined;
      case "getcpu":
        return me.cpu;
      case "getpid":
        return 1;
      case "coreCount":
        return subject.settings.cores;
      case "argv":
        return [...subject.first.argv];
      case "terminal":
        return isWhole(first, 2) ? null : UNSUPPORTED;
      case "yield":
        return undefined;
      case "markTrace":
        return typeof first === "string" ? undefined : UNSUPPORTED;
      case "setDeadline":
        return first === null || isDuration(first) ? undefined : UNSUPPORTED;
      default:
        return UNSUPPORTED;
    }
  }

  private pause(on: "park" | "sleep" | "quiesce"): Value {
    this.monitor.me.pause = { on };
    return STOPPED;
  }

  private write(descriptor: number, text: string): void {
    if (descriptor !== 1 || !this.subject.settings.outputs) return;
    this.monitor.situation.output += text;
    this.monitor.used("output", true);
    this.monitor.switchPoint();
  }

  private endRun(status: number): Value {
    const { monitor } = this;
    monitor.effects.ended = true;
    if (status !== 0) monitor.fail({ kind: "exit", thread: monitor.me.id, cause: String(status) });
    return STOPPED;
  }

  private spawn(name: Value, values: Value[]): Value {
    const { monitor, kinds } = this;
    const { me } = monitor;
    const [start, options] = [startOf(values[0]), values[1] as GuestObject];
    const tests = {
      priority: (value: Value): boolean => isWhole(value, 63),
      cpu: (value: Value): boolean => isWhole(value, this.subject.settings.cores - 1),
    };
    if (start === undefined || !areOptions(options, tests)) return UNSUPPORTED;
    if (monitor.phase !== "search") {
      me.pause = { on: "spawn", name, values };
      return STOPPED;
    }
    const { run, body, outcome } = start;
    const born = monitor.situation.threads.kinds;
    const [id, daemon] = [born.length + 1, name === "spawnDaemon"];
    const thread = new SpecThread(id, kinds.kindFor(body ?? run, id, daemon, outcome !== undefined));
    thread.priority = (options.priority as number | undefined) ?? me.priority;
    thread.cpu = (options.cpu as number | undefined) ?? null;
    thread.daemon = daemon;
    let entry = run;
    if (outcome !== undefined && !kinds.isDistinct(thread.kind)) {
      // The handle must not lead to the thread, so the two get a variable each. The handle's says "ended, with no result".
      thread.outcome = new Box(null, outcome.name, true);
      entry = new Closure(
        Closure.routine(run),
        Closure.captures(run).map((value) => (value === outcome ? thread.outcome : value)),
      );
      monitor.willChange(outcome, "values");
      outcome.value = { result: undefined };
    }
    const execution: Execution = { top: undefined, result: undefined };
    pushUserCall(execution, entry);
    thread.top = execution.top;
    monitor.use("births", "writes");
    monitor.use(birthOf(thread.kind, born), "writes");
    monitor.add(thread);
    monitor.switchPoint();
    return id;
  }

  /** The kind of another thread that has been born. */
  private kindBehind(id: Value): number | undefined {
    const kind = isWhole(id) ? this.monitor.situation.threads.kinds[id - 1] : undefined;
    return kind && Math.abs(kind);
  }

  private living(id: Value): SpecThread | undefined {
    return this.monitor.situation.threads.alive.find((thread) => thread.id === id);
  }

  private join(id: Value): Value {
    const { monitor, kinds } = this;
    const kind = this.kindBehind(id);
    if (kind === undefined) return UNSUPPORTED;
    // It might be joining itself.
    if (kind === monitor.me.kind) kinds.tellApart(kind);
    if (id === monitor.me.id) return UNSUPPORTED;
    if (!monitor.mayWait()) return STOPPED;
    if (kinds.isDistinct(kind) || this.subject.settings.memory === "tso") {
      kinds.tellApart(kind);
      if (!monitor.arriveAt([id as number])) return STOPPED;
      return this.subject.settings.memory === "tso" ? monitor.switchPoint() : undefined;
    }
    monitor.joinLater(id as number);
    return suspend(({ top }) => {
      const caller = callerOfWrapper(top);
      if (caller === undefined || usesResult(caller)) kinds.noteResult(kind, "resultUsed");
      return "continue";
    });
  }

  private kill(id: Value): Value {
    const { monitor } = this;
    const [kind, victim] = [this.kindBehind(id), this.living(id)];
    if (kind === undefined || id === monitor.me.id) return UNSUPPORTED;
    this.kinds.noteKill(kind);
    monitor.use(`life ${kind}`, "writes");
    monitor.effects.isGlobal = true;
    if (victim?.pause?.on === "cond") monitor.touch(victim.pause.cond);
    if (victim !== undefined) this.endThread(monitor.edit(victim));
    monitor.switchPoint();
    return undefined;
  }

  /** `thread` is the move's own copy. */
  endThread(thread: SpecThread): void {
    const { monitor, locks } = this;
    drain({ stores: thread.stores });
    locks.leaveQueue(thread, false);
    for (const mutex of thread.held) locks.give(mutex, thread, ABANDONED);
    if ((thread.outcome?.value as GuestObject | null | undefined)?.result !== undefined)
      this.kinds.noteResult(thread.kind, "returns");
    monitor.remove(thread);
    if (monitor.situation.threads.alive.every(({ daemon }) => daemon)) this.endRun(0);
  }

  private park(name: "park" | "setpark"): Value {
    const { monitor } = this;
    const { me } = monitor;
    const before = me.parking;
    monitor.use(`park ${me.kind}`, "writes");
    monitor.switchPoint();
    me.parking = name === "park" ? "no" : before === "no" ? "announced" : before;
    return name === "park" && before !== "unparked" ? this.pause("park") : undefined;
  }

  private unpark(id: Value): Value {
    const { monitor } = this;
    const [kind, target] = [this.kindBehind(id), this.living(id)];
    // An id that has yet to be given out is an error.
    monitor.use("births", "reads");
    if (kind === undefined) return UNSUPPORTED;
    this.kinds.tellApart(kind);
    monitor.use(`park ${kind}`, "writes");
    monitor.switchPoint();
    if (target?.pause?.on === "park") monitor.edit(target).pause = null;
    else if (target?.parking === "announced")
      (target === monitor.me ? target : monitor.edit(target)).parking = "unparked";
    return undefined;
  }
}

/** What the spawner of a kind's next thread uses. `born` has the kinds of all so far. */
export function birthOf(kind: number, born: readonly number[]): string {
  let count = 0;
  for (const other of born) if (other === kind || other === -kind) count++;
  return `birth ${kind} ${count}`;
}

function callerOfWrapper(top: Frame | undefined): Frame | undefined {
  let frame = top;
  while (frame !== undefined && Closure.routine(frame.closure).file?.wrapper !== false) frame = frame.caller;
  return frame;
}
