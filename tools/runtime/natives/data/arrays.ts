// The methods of arrays that call no guest code. Each is one step.
import { callHelper } from "../../helpers.ts";
import { SLOT_BYTES } from "../../limits.ts";
import { charge, chargeString } from "../../processor.ts";
import { guestView, setPrototype } from "../../properties.ts";
import { type Code, isObject, type Value } from "../../values.ts";
import { type Effects, type Native, native } from "../define.ts";
import { chargeArray, checkScan, isPrimitive, range, toInteger, typedKind, typedLength } from "./checks.ts";

/** What the prelude must know in order to reduce an unusual call to one that the native can take. */
export interface Usage {
  /** Which arguments are numbers. */
  readonly numbers: readonly number[];
  readonly mutates: boolean;
  /** Whether the result is a new array of the receiver's class. */
  readonly derives: boolean;
}

interface Traits extends Partial<Usage> {
  readonly arity: number;
  /** Whether its time is independent of the array's length, or bounded by what it charges. */
  readonly quick?: boolean;
  readonly effects?: Effects;
}

/** `run` gets a true array, and primitives wherever it expects numbers. */
function method(traits: Traits, run: (array: Value[], values: Value[]) => Value): Native {
  const { arity, numbers = [], mutates = false, derives = false, quick = false } = traits;
  const code: Code = (depth, callee, self, ...values) => {
    let usual = Array.isArray(self) && (!derives || Object.getPrototypeOf(self) === Array.prototype);
    for (const position of numbers) usual &&= !isObject(values[position]);
    if (!usual) {
      const usage: Usage = { numbers: [...numbers], mutates, derives };
      return callHelper(depth, "adaptArrayCall", callee, self, values, usage);
    }
    if (!quick) checkScan((self as Value[]).length);
    // A hole shows what the prototype has at that index, which might be an accessor.
    return guestView(run(self as Value[], values));
  };
  return { arity, code, effects: traits.effects ?? (mutates ? { writes: ["this"] } : { reads: ["this"] }) };
}

// These are called through the prototype, because an array can have members of its own by the same names.
const host = Array.prototype;

/** A method that allocates nothing and takes at most three arguments, so the host's serves as it is. */
function borrowed(run: (...values: never[]) => Value, traits: Traits): Native {
  return method(traits, (array, values) =>
    Reflect.apply(run, array, values.length > 3 ? values.slice(0, 3) : values),
  );
}

/** The caller's arguments are on the host's stack already, so they are passed on a few at a time. */
const BATCH = 1024;

function insert(array: Value[], start: number, items: Value[]): void {
  charge(items.length * SLOT_BYTES);
  for (let done = 0; done < items.length; done += BATCH) {
    host.splice.call(array, start + done, 0, ...items.slice(done, done + BATCH));
  }
}

function splice(array: Value[], values: Value[]): Value[] {
  const [start, rest] = range(array.length, values[0], undefined);
  const count = values.length === 1 ? rest : Math.min(Math.max(toInteger(values[1]), 0), rest);
  // The host's own splice is slow to start, and a queue only ever works at its ends.
  if (count === 0 && rest === 0 && values.length === 3) {
    chargeArray(1);
    host.push.call(array, values[2]);
    return [];
  }
  if (count === 1 && values.length === 2 && (start === 0 || rest === 1) && array[start] !== undefined) {
    chargeArray(1);
    return [rest === 1 ? host.pop.call(array) : host.shift.call(array)];
  }
  const items = values.slice(2, 2 + BATCH);
  chargeArray(count + items.length);
  const removed = host.splice.call(array, start, count, ...items);
  insert(array, start + BATCH, values.slice(2 + BATCH));
  return removed;
}

/** Holes become undefined. */
function denseCopy(array: Value[]): Value[] {
  chargeArray(array.length);
  const copy: Value[] = [];
  for (let index = 0; index < array.length; index++) copy.push(guestView(array[index]));
  return copy;
}

export const arrayPrototype = {
  push: method({ arity: 1, mutates: true, quick: true }, (array, items) => {
    charge(items.length * SLOT_BYTES);
    for (const item of items) host.push.call(array, item);
    return array.length;
  }),
  pop: method({ arity: 0, mutates: true, quick: true }, (array) => host.pop.call(array)),
  shift: method({ arity: 0, mutates: true }, (array) => host.shift.call(array)),
  unshift: method({ arity: 1, mutates: true }, (array, items) => {
    insert(array, 0, items);
    return array.length;
  }),
  splice: method({ arity: 2, numbers: [0, 1], mutates: true, derives: true }, splice),
  fill: method({ arity: 1, numbers: [1, 2], mutates: true, quick: true }, (array, [value, start, end]) => {
    const [first, count] = range(array.length, start, end);
    charge(count * SLOT_BYTES);
    return host.fill.call(array, value, first, first + count);
  }),
  reverse: borrowed(host.reverse, { arity: 0, mutates: true }),
  copyWithin: method({ arity: 2, numbers: [0, 1, 2], mutates: true }, (array, [target, start, end]) => {
    // What is copied may land in holes.
    charge(range(array.length, start, end)[1] * SLOT_BYTES);
    return host.copyWithin.call(array, target as number, start as number, end as number);
  }),

  at: borrowed(host.at, { arity: 1, numbers: [0], quick: true }),
  includes: borrowed(host.includes, { arity: 1, numbers: [1] }),
  indexOf: borrowed(host.indexOf, { arity: 1, numbers: [1] }),
  lastIndexOf: borrowed(host.lastIndexOf, { arity: 1, numbers: [1] }),

  slice: method({ arity: 2, numbers: [0, 1], derives: true, quick: true }, (array, [start, end]) => {
    const [first, count] = range(array.length, start, end);
    chargeArray(count);
    return host.slice.call(array, first, first + count);
  }),
  concat: method({ arity: 1, derives: true, effects: { reads: ["this", "arguments"] } }, (array, parts) => {
    chargeArray(
      parts.reduce<number>((sum, part) => sum + (Array.isArray(part) ? part.length : 1), array.length),
    );
    let result = host.concat.apply(array, parts.slice(0, BATCH));
    for (let done = BATCH; done < parts.length; done += BATCH)
      result = result.concat(...parts.slice(done, done + BATCH));
    return result;
  }),
  toReversed: method({ arity: 0 }, (array) => denseCopy(array).reverse()),
  toSpliced: method({ arity: 2, numbers: [0, 1] }, (array, values) => {
    const copy = denseCopy(array);
    splice(copy, values);
    return copy;
  }),
  with: method({ arity: 2, numbers: [0] }, (array, [index, value]) =>
    denseCopy(array).with(index as number, value),
  ),
};

/** Sorting more than this would make one step take too long. */
const LONGEST_NATIVE_SORT = 2 ** 16;

export const arrays = {
  isArray: native({}, (value: Value): boolean => Array.isArray(value)),
  /** An array of `length` holes. */
  create: native({}, (length: number): Value[] => {
    if (length >>> 0 !== length) throw new RangeError("Invalid array length");
    chargeArray(length);
    return new Array(length);
  }),
  /** Makes a new object an instance of a subclass. */
  adopt: native({ writes: [0] }, <Instance>(instance: Instance, prototype: Value): Instance => {
    setPrototype(instance, prototype);
    return instance;
  }),
  toLength: native({ converts: "number" }, (length: Value): number =>
    Math.min(Math.max(toInteger(length), 0), Number.MAX_SAFE_INTEGER),
  ),
  /** Joins an array or typed array of primitives. For anything else it gives undefined. */
  tryJoin: native(
    { reads: [0], contentsOnly: true },
    (list: ArrayLike<Value>, separator: string): string | undefined => {
      if (!Array.isArray(list) && !typedKind(list)) return undefined;
      const length = Array.isArray(list) ? list.length : typedLength(list);
      checkScan(length);
      const parts: string[] = [];
      let characters = -separator.length;
      for (let index = 0; index < length; index++) {
        if (!isPrimitive(list[index])) return undefined;
        const part = `${list[index] ?? ""}`;
        characters += separator.length + part.length;
        chargeString(characters, separator.length + part.length);
        parts.push(part);
      }
      return parts.join(separator);
    },
  ),
  /** Sorts a short array of primitives as text. It leaves anything else alone and gives false. */
  trySort: native({ writes: [0] }, (list: Value): boolean => {
    if (!Array.isArray(list) || list.length > LONGEST_NATIVE_SORT) return false;
    if (!host.every.call(list, isPrimitive)) return false;
    host.sort.call(list);
    return true;
  }),
};
