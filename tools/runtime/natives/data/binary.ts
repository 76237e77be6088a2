// Typed arrays, ArrayBuffer and DataView. They hold only numbers, so the host's methods serve nearly as they are.
import { OBJECT_BYTES } from "../../limits.ts";
import { operations } from "../../operations.ts";
import { charge } from "../../processor.ts";
import { Closure, call, hostRoutine, type Value } from "../../values.ts";
import { type Effects, type Native, type NativeTable, native } from "../define.ts";
import {
  checkScan,
  intrinsicGetter,
  isPrimitive,
  READS,
  range,
  TYPED_PROTOTYPE,
  toInteger,
  typedKind,
  typedLength,
  WRITES,
} from "./checks.ts";

const TYPES = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

export type TypedKind = keyof typeof TYPES;

type HostMethod = (...values: never[]) => Value;

const bufferLength = intrinsicGetter<number>(ArrayBuffer.prototype, "byteLength");

function chargeElements(kind: Value, count: Value): void {
  charge(OBJECT_BYTES + Math.max(toInteger(count), 0) * TYPES[kind as TypedKind].BYTES_PER_ELEMENT);
}

/** A host method of at most three numbers. `prepare` charges for it, or refuses it. */
function borrowed(
  run: HostMethod,
  effects: Effects,
  prepare?: (self: Value, values: Value[]) => void,
): Native {
  const entry = native({ ...effects, converts: "number" }, function (this: Value, ...values: Value[]): Value {
    prepare?.(this, values);
    return Reflect.apply(run, this, values.slice(0, 3));
  });
  return { ...entry, arity: run.length };
}

/** Like `borrowed`, for a result that is of the receiver's class. A subclass's constructor is not run. */
function deriving(
  run: HostMethod,
  prepare: (self: Value, values: Value[]) => void,
  effects: Effects = READS,
): Native {
  function derive(this: Value, start: Value, end: Value): Value {
    return Object.setPrototypeOf(Reflect.apply(run, this, [start, end]), Object.getPrototypeOf(this));
  }
  return borrowed(derive, { ...effects, readsShapes: ["this"] }, prepare);
}

function chargeCopy(self: Value): void {
  chargeElements(typedKind(self), typedLength(self));
}

const host = TYPED_PROTOTYPE;

export const typedPrototype = {
  at: borrowed(host.at, READS),
  includes: borrowed(host.includes, READS),
  indexOf: borrowed(host.indexOf, READS),
  lastIndexOf: borrowed(host.lastIndexOf, READS),
  fill: borrowed(host.fill, WRITES),
  reverse: borrowed(host.reverse, WRITES),
  copyWithin: borrowed(host.copyWithin, WRITES),
  toReversed: borrowed(host.toReversed, READS, chargeCopy),
  with: borrowed(host.with, READS, chargeCopy),
  slice: deriving(host.slice, (self, [start, end]) =>
    chargeElements(typedKind(self), range(typedLength(self), start, end)[1]),
  ),
  subarray: deriving(host.subarray, () => charge(OBJECT_BYTES), {}),
};

export const bufferPrototype = {
  slice: deriving(ArrayBuffer.prototype.slice, (self, [start, end]) =>
    chargeElements("Uint8Array", range(bufferLength(self), start, end)[1]),
  ),
};

const VIEW_TYPES = [
  "Int8",
  "Uint8",
  "Int16",
  "Uint16",
  "Int32",
  "Uint32",
  "Float32",
  "Float64",
  "BigInt64",
  "BigUint64",
] as const;

export const viewPrototype: NativeTable = Object.fromEntries(
  VIEW_TYPES.flatMap((type) => [
    [`get${type}`, borrowed(DataView.prototype[`get${type}`], READS)],
    [`set${type}`, borrowed(DataView.prototype[`set${type}`], WRITES)],
  ]),
);

/** Classes made by one guest function would all have one name, and one that is set later is inherited. */
function defineClass(kind: TypedKind, parent: Value, construct: Value): { prototype: object } {
  const routine = hostRoutine(kind, 3, () => {
    throw new TypeError(`Constructor ${kind} requires 'new'`);
  });
  routine.construct = (depth, _callee, newTarget, source, offset, length): Value =>
    call(depth, construct, undefined, kind, newTarget, source, offset, length);
  const type = new Closure(routine, [construct]);
  operations.defineClass(0, type, parent);
  return type as Closure & { prototype: object };
}

/** What the prelude builds the rest from. Lengths and offsets must be primitives. */
export const binary = {
  /** Start-up only. Makes the class of each kind. `construct` gets the kind, `new.target` and three arguments. */
  defineClasses: native(
    {},
    (parent: Value, construct: Value): [TypedKind, { prototype: object }, elementSize: number][] =>
      (Object.keys(TYPES) as TypedKind[]).map((kind) => [
        kind,
        defineClass(kind, parent, construct),
        TYPES[kind].BYTES_PER_ELEMENT,
      ]),
  ),
  kindOf: native({}, (value: Value): TypedKind | undefined => typedKind(value) as TypedKind | undefined),
  isView: native({}, (value: Value): boolean => ArrayBuffer.isView(value)),
  createBuffer: native({}, (length: Value): object => {
    chargeElements("Uint8Array", length);
    return new ArrayBuffer(length as number);
  }),
  createTyped: native({}, (kind: TypedKind, length: Value): object => {
    chargeElements(kind, length);
    return new TYPES[kind](length as number);
  }),
  createView: native(
    {},
    (kind: TypedKind | "DataView", buffer: Value, offset: Value, length: Value): object => {
      // This throws for anything but a true buffer, which a typed array would take for a list to copy.
      if (kind !== "DataView") bufferLength(buffer);
      charge(OBJECT_BYTES);
      return Reflect.construct(kind === "DataView" ? DataView : TYPES[kind], [buffer, offset, length]);
    },
  ),
  /** Copies in a typed array, or an array of primitives. It leaves anything else alone and gives false. */
  trySet: native(
    { reads: [1], writes: [0], contentsOnly: true },
    (target: Value, source: Value, offset: Value): boolean => {
      if (Array.isArray(source)) checkScan(source.length);
      if (!(Array.isArray(source) ? Array.prototype.every.call(source, isPrimitive) : typedKind(source)))
        return false;
      host.set.call(target, source as number[], offset as number);
      return true;
    },
  ),
  sort: native({ writes: [0], contentsOnly: true }, (target: Value): void => {
    checkScan(typedLength(target));
    host.sort.call(target);
  }),
};
