// Store buffers, for `--memory tso`. A program's plain stores wait in order in a buffer on their core.
// That core reads through the buffer, and the others see a store only once it has drained to memory.
import { type BuiltinCall, FROM_MEMORY, type Observer } from "../runtime/observation.ts";
import { cpu } from "../runtime/processor.ts";
import type { GuestObject, Value } from "../runtime/values.ts";
import { active } from "./active.ts";
import type { Core } from "./context.ts";

/** A store to a full buffer first drains the oldest. */
export const STORE_BUFFER_DEPTH = 8;

export interface Store {
  readonly object: object;
  readonly key: PropertyKey;
  readonly value: Value;
}

/** Writes the oldest `count` stores to memory. */
export function drain(core: Pick<Core, "stores">, count: number = core.stores.length): void {
  if (count === 0) return;
  for (const { object, key, value } of core.stores.slice(0, count)) {
    cpu.observer?.willChange(object, "values");
    // The property may have been frozen meanwhile, and there is nobody left to throw at.
    Reflect.set(object, key, value);
  }
  core.stores = core.stores.slice(count);
}

/** A typed array converts what is stored in it, and its own core must read back the converted value. */
function asStored(object: GuestObject, key: PropertyKey, value: Value): Value {
  if (!ArrayBuffer.isView(object)) return value;
  const elements = object as GuestObject;
  const before = elements[key];
  elements[key] = value;
  const converted = elements[key];
  elements[key] = before;
  return converted;
}

export function bufferStore(core: Core, object: object, key: PropertyKey, value: Value): void {
  const store = { object, key, value: asStored(object as GuestObject, key, value) };
  if (core.stores.length === STORE_BUFFER_DEPTH) drain(core, 1);
  core.stores = [...core.stores, store];
}

function sharesBytes(left: object, right: object): boolean {
  return (
    left !== right && ArrayBuffer.isView(left) && ArrayBuffer.isView(right) && left.buffer === right.buffer
  );
}

/** The newest buffered value of a location, or `FROM_MEMORY`. */
export function bufferedValue(core: Core, object: object, key: PropertyKey): Value {
  if (core.stores.length === 0) return FROM_MEMORY;
  if (core.stores.some((store) => sharesBytes(store.object, object))) drain(core);
  const newest = core.stores.findLast((store) => store.object === object && store.key === key);
  return newest === undefined ? FROM_MEMORY : newest.value;
}

/** Sends a running program's stores through its core's buffer. */
export const BUFFERING: Observer = {
  willChange: (): void => undefined,
  load: (object: object, key: PropertyKey): Value => bufferedValue(active.core, object, key),
  store(object: object, key: PropertyKey, value: Value, canWait: boolean): boolean {
    if (canWait) bufferStore(active.core, object, key, value);
    else drain(active.core);
    return canWait;
  },
  builtin({ reads, writes }: BuiltinCall): void {
    if (reads.length + writes.length > 0) drain(active.core);
  },
  atomic(_name: string, _word: Value, writes: boolean): void {
    if (writes) drain(active.core);
  },
};
