// Small worlds of guest objects, on which an action's reports to an observer are compared with what it does.
import { types } from "node:util";
import { expect } from "vitest";
import { execute, pushCall } from "../../tools/runtime/execution.ts";
import { isHardened } from "../../tools/runtime/harden.ts";
import { tableOf } from "../../tools/runtime/natives/data/table.ts";
import { FROM_MEMORY, observeWith } from "../../tools/runtime/observation.ts";
import { cpu } from "../../tools/runtime/processor.ts";
import { hasTwin, ownKeys } from "../../tools/runtime/properties.ts";
import { Closure, Handle, hostRoutine, isObject, PRIVATE } from "../../tools/runtime/values.ts";
import { runBare } from "./bare.ts";

// Besides its keys, an object has these places. `ALL` covers every other but `SHAPE`.
const [ALL, CONTENTS, SHAPE] = ["all", "contents", "shape"].map(Symbol);

const covers = (wide, narrow) => wide === narrow || (wide === ALL && narrow !== SHAPE);

export function conflict(a, b) {
  return a.at === b.at && (a.writes || b.writes) && (covers(a.key, b.key) || covers(b.key, a.key));
}

/** Runs `source`, and gives the value that it passes to `hand` from "sojourn". */
export function loadGuest(source) {
  const handed = [];
  const hand = new Closure(
    hostRoutine("hand", 1, (_, __, ___, value) => handed.push(value)),
    [],
  );
  expect(runBare(source, { library: { hand } }).error).toBeUndefined();
  return handed[0];
}

/** Calls a guest function, and gives its result, what it printed, and what it reported. */
function call(watching, callee, ...values) {
  const [printed, accesses, warned] = [[], [], new Set()];
  const note = (object, key, writes) => void accesses.push({ object, key, writes });
  observeWith({
    willChange: (object) => warned.add(object).add(bufferOf(object)),
    load: (object, key) => note(object, key, false) ?? FROM_MEMORY,
    store: (object, key, _, canWait) =>
      note(object, !canWait && Array.isArray(object) ? ALL : key, true) ?? false,
    atomic() {},
    shape: (object, writes) => note(object, SHAPE, writes),
    builtin({ reads, writes, contentsOnly }) {
      for (const object of [...reads, ...writes]) {
        const hasContents = tableOf(object) !== undefined || ArrayBuffer.isView(object);
        note(object, contentsOnly && hasContents ? CONTENTS : ALL, writes.includes(object));
      }
    },
  });
  Object.assign(cpu, { budget: 1e6, allocated: 0, watching });
  cpu.environment = {
    consoleState: () => ({}),
    terminal: () => null,
    mayGrow() {},
    now: () => 0,
    random: () => 0,
    write: (_, __, text) => printed.push(text),
  };
  const execution = { top: undefined, result: undefined };
  pushCall(execution, callee, ...values);
  execute(execution);
  if (execution.top !== undefined) throw new Error("the call did not end");
  return { printed, accesses, warned, result: execution.result };
}

function bufferOf(object) {
  if (!ArrayBuffer.isView(object)) return types.isArrayBuffer(object) ? object : undefined;
  return Reflect.get((types.isDataView(object) ? DataView : Int8Array).prototype, "buffer", object);
}

/** A typed array's elements count as the bytes of its buffer. */
const isElement = (object, key) => types.isTypedArray(object) && /^\d/.test(String(key));

/** All that an object holds, as pairs of a place and a value. */
function partsOf(object) {
  const parts = [
    [SHAPE, Object.getPrototypeOf(object)],
    [ALL, Object.isExtensible(object)],
  ];
  for (const key of ownKeys(object)) if (!isElement(object, key)) parts.push([key, object[key]]);
  if (Object.hasOwn(object, PRIVATE)) parts.push([PRIVATE, object[PRIVATE]]);
  if (ArrayBuffer.isView(object)) parts.push(["buffer", bufferOf(object)]);
  const contents = types.isArrayBuffer(object) ? new Uint8Array(object) : tableOf(object)?.contents();
  for (const item of contents ?? []) parts.push([CONTENTS, item]);
  return parts;
}

const areSame = (left, right) =>
  left.length === right.length &&
  left.every(([key, value], at) => key === right[at][0] && Object.is(value, right[at][1]));

const isOwn = (value) =>
  isObject(value) && !isHardened(value) && !hasTwin(value) && !(value instanceof Handle);

/** What `guest.world` makes, after `changes`. Its objects are numbered alike every time. */
export class World {
  #numbers = new Map();

  constructor(guest, changes) {
    this.guest = guest;
    this.roots = call(false, guest.world).result;
    for (const root of this.roots) this.#number(root);
    this.objects = [...this.#numbers.keys()];
    for (const { change, at } of changes) call(false, guest.attempt, change, this.objects[at], this.roots[2]);
    this.parts = this.objects.map(partsOf);
  }

  #number(value) {
    if (!isOwn(value) || this.#numbers.has(value) || value === this.roots[2].Stamp) return;
    // Methods are all alike, and would only slow the test.
    if (Closure.is(value) && Closure.routine(value).kind === "method") return;
    this.#numbers.set(value, this.#numbers.size);
    for (const [, member] of partsOf(value)) this.#number(member);
  }

  /** Shows a new object in full, and one of the world by its number. */
  #show(value, depth = 4) {
    if (!isObject(value)) return typeof value === "function" ? "accessor" : String(value);
    if (this.#numbers.has(value)) return `#${this.#numbers.get(value)}`;
    if (!isOwn(value) || depth === 0 || Closure.is(value)) return "object";
    return `{${partsOf(value).map(([key, item]) => `${String(key)}: ${this.#show(item, depth - 1)}`)}}`;
  }

  /** Keeps the accesses to this world. Bytes count as the contents of their buffer. */
  #locate(accesses) {
    const located = [];
    for (const { object, key, writes } of accesses) {
      if (this.#numbers.has(object)) located.push({ at: this.#numbers.get(object), key, writes });
      const isBytes =
        this.#numbers.has(bufferOf(object)) && (key === ALL || key === CONTENTS || isElement(object, key));
      if (isBytes) located.push({ at: this.#numbers.get(bufferOf(object)), key: CONTENTS, writes });
    }
    return located;
  }

  /** `outcome` is all that the action did, and `unreported` lists the places that it changed without saying so. */
  perform(action, values) {
    const { result, printed, warned, ...seen } = call(true, this.guest.attempt, action, ...values);
    const accesses = this.#locate(seen.accesses);
    const [changed, unreported] = [[], []];
    for (const [at, object] of this.objects.entries()) {
      const [before, after] = [this.parts[at], partsOf(object)];
      if (areSame(before, after)) continue;
      for (const key of new Set([...before, ...after].map(([place]) => place))) {
        const [old, now] = [before, after].map((parts) => parts.filter(([place]) => place === key));
        if (areSame(old, now)) continue;
        changed.push(`#${at}.${String(key)} = ${now.map(([, item]) => this.#show(item))}`);
        // A new private member counts as a write to the object that owns the record.
        const owner = object.owner && old.length === 0 ? object.owner : object;
        const write = { at: this.#numbers.get(owner), key };
        const isReported = accesses.some(
          ({ at, key, writes }) => writes && at === write.at && covers(key, write.key),
        );
        if (!isReported || !warned.has(owner)) unreported.push(`${String(key)} of object ${at}`);
      }
    }
    return {
      accesses,
      changed,
      unreported,
      outcome: [this.#show(result), ...printed, ...changed].join("\n"),
    };
  }
}
