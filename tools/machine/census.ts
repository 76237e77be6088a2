// Measures what a process or the kernel keeps alive, by the sizes in `runtime/limits.ts`.
// The host's own collector cannot be asked: its answer would differ from run to run.
import { isHardened } from "../runtime/harden.ts";
import { CHARACTER_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../runtime/limits.ts";
import { isAccessor, ownKeys, prototypeOf } from "../runtime/properties.ts";
import { Paused } from "../runtime/routine.ts";
import {
  Box,
  Closure,
  type GuestObject,
  Handle,
  HostData,
  isObject,
  PRIVATE,
  type Value,
} from "../runtime/values.ts";
import { Address, type AddressSpace, Context, SealedObject, UserFunction } from "./context.ts";
import { userFrames } from "./traps.ts";

/** A shorter string is counted wherever it is used, which is cheaper than remembering it. */
const LONG_STRING = 64;
/** A longer array is taken to be sparse, and is walked by its keys. */
const LONG_ARRAY = 2 ** 25;

function behindHandle(target: unknown, entersThreads: boolean): readonly Value[] {
  if (target instanceof Context && entersThreads) {
    const parts: Value[] = [target.result];
    for (let frame = target.top; frame; frame = frame.caller) parts.push(frame.closure, frame.registers);
    return parts;
  }
  if (target instanceof HostData) return target.contents();
  if (target instanceof Paused) return [target.frame.closure, target.frame.registers, target.value];
  if (target instanceof UserFunction) return [target.closure];
  if (target instanceof Address) return [target.object];
  // A kernel object counts for its own size, but what it leads to is the kernel's.
  return target instanceof SealedObject ? Object.keys(target.object).map(() => undefined) : [];
}

function partsOf(object: GuestObject, entersThreads: boolean): readonly Value[] {
  if (Array.isArray(object) && object.length < LONG_ARRAY) return object;
  if (object instanceof Box) return [object.value];
  if (ArrayBuffer.isView(object)) return [object.buffer];
  const target = Handle.open(object);
  if (target !== undefined) return behindHandle(target, entersThreads);
  const parts = ownKeys(object).map((key) => object[key]);
  if (Object.hasOwn(object, PRIVATE)) parts.push(object[PRIVATE]);
  return Closure.is(object) ? parts.concat(Closure.captures(object)) : parts;
}

/** What the calls in progress of a process's own code hold. */
export function userRoots({ contexts, console }: AddressSpace): Value[] {
  const roots: Value[] = [console.value];
  for (const { result, top } of contexts) {
    roots.push(result);
    for (let frame = userFrames(top); frame && !Closure.routine(frame.closure).barrier; frame = frame.caller)
      roots.push(frame.closure, frame.registers);
  }
  return roots;
}

/** What the kernel's handlers lead to, and its calls in progress on one context. */
export function kernelRoots({ top }: Context, handlers: object): Value[] {
  const roots: Value[] = [handlers];
  for (let frame = top, end = userFrames(top); frame && frame !== end; frame = frame.caller)
    roots.push(frame.closure, frame.registers);
  return roots;
}

/**
 * Stops counting once it has passed `limit`. With `entersThreads` it goes on from a context to all its calls, so
 * that the kernel's roots lead to the whole machine.
 */
export function measure(roots: readonly Value[], limit: number, entersThreads = false): number {
  const seen = new Set<Value>();
  const pending: GuestObject[] = [];
  let bytes = 0;
  const isNew = (value: Value): boolean => seen.size < seen.add(value).size;
  const reach = (value: Value): void => {
    if (typeof value === "string") {
      if (value.length < LONG_STRING || isNew(value)) bytes += value.length * CHARACTER_BYTES;
    } else if (typeof value === "bigint") {
      if (!Number.isFinite(Number(value)) && isNew(value)) bytes += value.toString(16).length / 2;
    } else if (isObject(value)) {
      if (!isHardened(value) && isNew(value)) pending.push(value);
    } else if (isAccessor(value)) {
      reach(value.getter);
      reach(value.setter);
    }
  };

  for (const root of roots) reach(root);
  for (let object = pending.pop(); object !== undefined && bytes <= limit; object = pending.pop()) {
    const parts = partsOf(object, entersThreads);
    bytes +=
      OBJECT_BYTES + parts.length * SLOT_BYTES + (object instanceof ArrayBuffer ? object.byteLength : 0);
    for (let index = 0; index < parts.length && bytes <= limit; index++) reach(parts[index]);
    reach(prototypeOf(object));
  }
  return bytes;
}
