// What the reductions know about the shipped kernel's system calls. `docs/checking.md` has the arguments.

import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import type { Program } from "../../loader/loader.ts";
import { active } from "../../machine/active.ts";
import { unsealed } from "../../machine/context.ts";
import type { Value } from "../../runtime/values.ts";
import type { CheckSettings } from "../settings.ts";
import { Hash } from "../state/hash.ts";
import type { Heap } from "../state/heap.ts";
import type { Assumptions } from "./assumptions.ts";

/**
 * The fingerprint of the kernel for which this file is right. With any other, these reductions are off.
 * After changing the files that `fingerprintOf` covers, see that what is said here still holds, and renew it.
 */
export const KNOWN_KERNEL = "2530c77e389f1799";
export const FIRST_KERNEL = "f31a955b5fedb699";

const SEMANTICS = /(^|\/)(sync\/[^/]+|lifecycle)\.ts$/;

/** Covers the code of the files that give synchronisation its meaning. Comments and layout do not count. */
export function fingerprintOf(kernel: Program): string {
  const hash = new Hash();
  for (const { file } of kernel.filter((module) => SEMANTICS.test(module.file.name))) {
    const code = file.text.replace(/^\s*(\/\/|\/?\*).*$/gm, "").replace(/\s+/g, "");
    for (let index = 0; index < code.length; index++) hash.add(code.charCodeAt(index));
  }
  return [hash.low, hash.high].map((lane) => (lane >>> 0).toString(16)).join("");
}

/** No other thread can tell when one of these was made. */
const LOCAL = new Set<Value>([
  "argv",
  "getpid",
  "gettid",
  "coreCount",
  "terminal",
  "mutexCreate",
  "condCreate",
  "semaphoreCreate",
  "yield",
]);

/** Under plain locking, making one of these early takes no choice away from any other thread. */
const GIVING = new Set<Value>(["mutexUnlock", "semaphorePost"]);

const OTHER_PLAIN = new Set<Value>([
  "spawn",
  "join",
  "sleep",
  "write",
  "getcpu",
  "park",
  "setpark",
  "unpark",
  "condSignal",
  "condBroadcast",
]);

export function isGiving(name: Value): boolean {
  return GIVING.has(name);
}

export function mayWait(name: Value): boolean {
  return name === "mutexLock" || name === "semaphoreWait" || name === "join";
}

/** False for a call that could tell a thread that waits for a mutex, a semaphore or a thread from one that is slow. */
function isPlainLocking(name: Value, values: readonly Value[]): boolean {
  if (name === "mutexLock" || name === "semaphoreWait") return values[1] === Number.POSITIVE_INFINITY;
  // With no time to wait it takes the mutex straight back, unless someone has queued for it.
  if (name === "condWait") return (values[2] as number) > 0;
  if (name !== "mutexCreate") return LOCAL.has(name) || GIVING.has(name) || OTHER_PLAIN.has(name);
  const { protocol, ceiling } = Object(values[0]);
  return protocol === "none" || (protocol === undefined && ceiling === undefined);
}

/** The number by which trace events name the kernel object behind a handle, or 0. */
export function serialNumberOf(handle: Value): number {
  const object = unsealed(handle);
  return object === undefined ? 0 : active.machine.trace.serialNumber(object);
}

/** Holds each system call against what is assumed of the program, and says whether other threads can tell when it is made. */
export class CallJudge {
  /** For each condition variable of the base, the mutexes that every wait and signal so far has held. */
  private readonly guards = new Map<number, number[]>();

  constructor(
    private readonly settings: CheckSettings,
    private readonly assumptions: Assumptions,
    private readonly heap: Heap,
  ) {}

  /** For a call made while there is one thread. Priorities that are set by then never change what a lock does. */
  noteEarly(name: Value, values: readonly Value[]): void {
    if (name !== "setPriority" && !isPlainLocking(name, values))
      this.assumptions.learn("plainLocking", false);
  }

  isUnseen(name: Value, values: readonly Value[], thread: number, model: ThreadModel): boolean {
    const { assumptions } = this;
    if (!isPlainLocking(name, values)) assumptions.learn("plainLocking", false);
    // A thread that has ended stays so.
    if (name === "join")
      return (values[0] as number) <= model.newest && !model.threads.get(values[0] as number);
    if (name === "sleep") return !assumptions.readsClock;
    if (name === "write") return assumptions.plainLocking && !this.settings.outputs;
    if (name !== "condWait" && name !== "condSignal" && name !== "condBroadcast") return LOCAL.has(name);

    // Only an object of the base is the same one in every schedule.
    if (
      !assumptions.plainLocking ||
      !assumptions.alwaysEnds ||
      !assumptions.guardedSignals ||
      !this.heap.isBase(values[0])
    )
      return false;
    let held = model.heldBy(thread);
    // A wait that can time out, or end for no reason, leaves its queue without the mutex.
    const isSteady = values[2] === Number.POSITIVE_INFINITY && !this.settings.spurious;
    if (name === "condWait") held = isSteady ? [serialNumberOf(values[1])] : [];
    const cond = serialNumberOf(values[0]);
    const guards = this.guards.get(cond)?.filter((mutex) => held.includes(mutex)) ?? held;
    this.guards.set(cond, guards);
    if (guards.length === 0) assumptions.learn("guardedSignals", false);
    return name !== "condWait";
  }
}
