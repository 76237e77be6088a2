// What each kind of object holds, as far as it decides the future, and how to put that back.
import { AddressSpace, Context, Core, SealedObject, UserFunction } from "../../machine/context.ts";
import { Device } from "../../machine/devices/device.ts";
import { Entry, OrderedTable } from "../../runtime/natives/data/table.ts";
import { unwrap } from "../../runtime/natives/text/numbers.ts";
import type { Frame } from "../../runtime/processor.ts";
import { isAccessor } from "../../runtime/properties.ts";
import { Paused } from "../../runtime/routine.ts";
import { Box, Closure, type GuestObject, Handle, type Routine, type Value } from "../../runtime/values.ts";
import { Hash } from "./hash.ts";
import { haveSameShape, type Properties, readProperties, restoreProperties } from "./properties.ts";

export interface Contents {
  /** Compared by identity, and never looked into. */
  readonly tag: unknown;
  /** Guest values, and the host objects that this file knows. */
  readonly values: readonly Value[];
  readonly frame: Frame | undefined;
  readonly properties: Properties | undefined;
  /** Puts back whatever can change apart from `properties`. */
  readonly restore: (() => void) | undefined;
  /** How many words it keeps, if that is more than it has values. */
  readonly size?: number;
}

/** A variable of the checker's own. Two with different tags are never the same. */
export class TaggedBox extends Box {
  constructor(
    value: Value,
    name: string,
    readonly tag: string,
  ) {
    super(value, name, true);
  }
}

const NOTHING: readonly Value[] = [];

function fixed(tag: unknown, values: readonly Value[] = NOTHING, frame?: Frame): Contents {
  return { tag, values, frame, properties: undefined, restore: undefined };
}

function changing(tag: unknown, values: readonly Value[], restore: () => void, frame?: Frame): Contents {
  return { tag, values, frame, properties: undefined, restore };
}

/** Gives what is to count in place of a value that the program only prints. */
export type Mask = (value: Value) => Value;

/** For each routine and site, the live registers: first of a frame about to enter it, then of one inside it. */
const liveRegisters = new WeakMap<Routine, (number[] | undefined)[]>();

function findLive(routine: Routine, { site, waiting, registers }: Frame): number[] {
  const masks = routine.live.split(",");
  const maskAt = (index: number): bigint => (index < 0 ? 0n : BigInt(`0x${masks[index]}`));
  const [, , target, handler, exception] = routine.sites[site];
  const mask = waiting
    ? maskAt(site + 1) | (maskAt(handler) & ~(1n << BigInt(Math.max(exception, 0))))
    : maskAt(site);
  return [...registers.keys()].filter(
    (register) => (mask >> BigInt(register)) & 1n && !(waiting && register === target),
  );
}

/** Whether a frame that is waiting for a result will look at it. */
export function usesResult({ closure, site }: Frame): boolean {
  const { live, sites, file } = Closure.routine(closure);
  return (
    file === undefined || ((BigInt(`0x${live.split(",")[site + 1]}`) >> BigInt(sites[site][2])) & 1n) === 1n
  );
}

/** Adds all that tells a frame from others, leaving out its callers. */
export function addFrameValues(frame: Frame, values: Value[], mask?: Mask): void {
  const { closure, site, waiting, registers } = frame;
  const routine = Closure.routine(closure);
  const place = 2 * site + Number(waiting);
  if (routine.file === undefined) {
    values.push(registers.length, closure, ...registers);
    return;
  }

  let known = liveRegisters.get(routine);
  if (known === undefined) {
    known = [];
    liveRegisters.set(routine, known);
  }
  known[place] ??= findLive(routine, frame);
  const printed = mask && routine.facts?.printedRegisters;
  values.push(place, closure);
  for (const register of known[place])
    values.push(mask && printed?.includes(register) ? mask(registers[register]) : registers[register]);
}

export function frameContents(frame: Frame): Contents {
  const values: Value[] = [];
  addFrameValues(frame, values);
  return fixed(Closure.routine(frame.closure), values, frame.caller);
}

export function capturesOf(closure: Closure, mask: Mask | undefined): readonly Value[] {
  const [captures, printed] = [Closure.captures(closure), Closure.routine(closure).facts?.printedCaptures];
  return mask && printed
    ? captures.map((value, index) => (printed.includes(index) ? mask(value) : value))
    : captures;
}

function coreContents(core: Core): Contents {
  const { state, context, inUserMode, interruptsEnabled, pending, inService, stores } = core;
  const values: Value[] = [state, context, inUserMode, interruptsEnabled, pending, inService];
  for (const { object, key, value } of stores) values.push(object, key, value);
  return changing(Core, values, () => {
    core.state = state;
    core.context = context;
    core.inUserMode = inUserMode;
    core.interruptsEnabled = interruptsEnabled;
    core.stores = stores;
    core.pending = pending;
    core.inService = inService;
  });
}

function deviceContents(device: Device): Contents {
  const { state } = device;
  const values = Object.values(state).flatMap((field) =>
    Array.isArray(field) ? [field.length, ...field] : field,
  );
  return changing(Device, values, () => {
    device.state = state;
  });
}

function contextContents(context: Context): Contents {
  const { top, result } = context;
  const restore = (): void => {
    context.top = top;
    context.result = result;
  };
  return changing(Context, [result], restore, top);
}

function handleContents(target: unknown): Contents {
  if (target instanceof Context) return fixed(Handle, [target]);
  if (target instanceof SealedObject) return fixed(SealedObject, [target.object]);
  if (target instanceof UserFunction) return fixed(UserFunction, [target.closure]);
  if (target instanceof Paused) return fixed(Paused, [target.value], target.frame);
  if (target instanceof OrderedTable) return changing(OrderedTable, target.contents(), target.checkpoint());
  if (target instanceof Entry) {
    const anchor = target.anchor();
    return changing(Entry, target.contents(), () => {
      if (anchor !== target) target.previous = anchor;
    });
  }
  return target instanceof AddressSpace
    ? fixed(AddressSpace, [target.invariants, target.console])
    : fixed(target);
}

/** The bytes are kept only to be put back. Two copies are compared by their hash, as whole states are. */
function bufferContents(buffer: ArrayBuffer): Contents {
  const bytes = new Uint8Array(buffer.slice(0));
  const words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  const hash = new Hash();
  for (let index = 0; index < words.length; index++) hash.add(words[index]);
  const values = [bytes.length, hash.low, hash.high | 0, ...bytes.subarray(4 * words.length)];
  return { ...changing(ArrayBuffer, values, () => new Uint8Array(buffer).set(bytes)), size: words.length };
}

/** `earlier` and `withAttributes` are for `readProperties`. */
export function contentsOf(
  object: object,
  earlier: Properties | undefined,
  withAttributes: boolean,
  mask: Mask | undefined,
): Contents {
  if (object instanceof Box) {
    const { value } = object;
    return changing(object instanceof TaggedBox ? object.tag : Box, [value], () => {
      object.value = value;
    });
  }
  if (object instanceof Handle) return handleContents(Handle.open(object));
  if (object instanceof Core) return coreContents(object);
  if (object instanceof Device) return deviceContents(object);
  if (object instanceof Context) return contextContents(object);
  if (isAccessor(object)) return fixed("accessor", [object.getter, object.setter]);
  if (object instanceof ArrayBuffer) return bufferContents(object);

  let contents = fixed(Object);
  if (Closure.is(object)) contents = fixed(Closure.routine(object), capturesOf(object, mask));
  else if (ArrayBuffer.isView(object))
    contents = fixed(DataView, [object.buffer, object.byteOffset, object.byteLength]);
  else if (isWrapper(object)) contents = fixed(Object, [unwrap(object)]);
  const properties = readProperties(object as GuestObject, earlier, withAttributes);
  return { tag: contents.tag, values: contents.values, frame: undefined, properties, restore: undefined };
}

function isWrapper(object: object): boolean {
  return (
    object instanceof Number ||
    object instanceof Boolean ||
    object instanceof BigInt ||
    object instanceof Symbol
  );
}

function areSame(left: readonly Value[], right: readonly Value[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (!Object.is(left[index], right[index])) return false;
  return true;
}

/** For two versions of one object. It may say false of equal ones, which costs only time. */
export function areEqual(left: Contents, right: Contents): boolean {
  if (left.frame !== right.frame || !areSame(left.values, right.values)) return false;
  if (left.properties === undefined || right.properties === undefined) return true;
  return (
    haveSameShape(left.properties, right.properties) &&
    areSame(left.properties.values, right.properties.values)
  );
}

/** `hasShape` promises that the object differs from `contents` only in values or elements. */
export function restore(object: object, contents: Contents, hasShape: boolean): void {
  if (contents.properties === undefined) contents.restore?.();
  else restoreProperties(object as GuestObject, contents.properties, hasShape);
}
