// What the reductions know about the shipped kernel's system calls. `docs/checking.md` has the arguments.
import type { Program } from "../../loader/loader.ts";
import type { Value } from "../../runtime/values.ts";
import { Hash } from "../state/hash.ts";

/**
 * The fingerprint of the kernel for which this file is right. With any other, these reductions are off.
 * After changing the files that `fingerprintOf` covers, see that what is said here still holds, and renew it.
 */
export const KNOWN_KERNEL = "b459834ac73b8c38";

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
  "condWait",
  "condSignal",
  "condBroadcast",
]);

export function isLocal(name: Value): boolean {
  return LOCAL.has(name);
}

export function isGiving(name: Value): boolean {
  return GIVING.has(name);
}

/** False for a call that could tell a thread that waits for a mutex, a semaphore or a thread from one that is slow. */
export function isPlainLocking(name: Value, values: readonly Value[]): boolean {
  if (name === "mutexLock" || name === "semaphoreWait") return values[1] === Number.POSITIVE_INFINITY;
  if (name !== "mutexCreate") return LOCAL.has(name) || GIVING.has(name) || OTHER_PLAIN.has(name);
  const { protocol, ceiling } = Object(values[0]);
  return protocol === "none" || (protocol === undefined && ceiling === undefined);
}
