// Watching what guest code does to memory, for the checker and for store buffers.
//
// Every routine comes in two flavours that take the same steps. The plain one is fast, and the observed one
// reports to `cpu.observer`. One switch changes all routines over, so a stack never mixes the two.
// Under a debugger each is replaced by its stepping flavour, which can also stop between steps.
import { cpu } from "./processor.ts";
import type { Routine, Value } from "./values.ts";

/** The answer to a load that must go to memory. */
export const FROM_MEMORY = Symbol("from memory");

/** One call of a built-in, with the objects that it reads and writes as wholes. */
export interface BuiltinCall {
  readonly name: string;
  readonly self: Value;
  readonly values: readonly Value[];
  readonly reads: readonly object[];
  readonly writes: readonly object[];
  /** It touches only the entries of a Map or a Set, or the bytes of a typed array, and none of their properties. */
  readonly contentsOnly?: boolean;
}

/**
 * How far a change may go. "values" replaces what is there, or adds and removes an array's elements.
 * "keys" may also add a property, and "anything" may delete or redefine one, or change private data.
 */
export type Change = "values" | "keys" | "anything";

/** All but `willChange` and `named` are called only while `cpu.watching` is set. */
export interface Observer {
  /** Comes before every change to an object. */
  willChange(object: object, change: Change): void;
  /** Returns the value to use instead of memory's, or `FROM_MEMORY`. A variable is the `value` of its box. */
  load(object: object, key: PropertyKey): Value;
  /** Returns true if the observer has taken the store over, which it may only if the store can `wait`. */
  store(object: object, key: PropertyKey, value: Value, canWait: boolean): boolean;
  builtin(call: BuiltinCall): void;
  /**
   * A use of an object's shape: its prototype, which of its properties are accessors or read-only, and those that
   * the runtime looks up for itself, such as `Symbol.iterator`. Most operations read a shape, and few programs
   * ever change one. It is a location of its own, so `list instanceof Array` does not race with `list.push(1)`.
   */
  shape?(object: object, writes: boolean): void;
  /** An atomic instruction, or with no word a fence. */
  atomic(name: string, word: Value, writes: boolean): void;
  /** A declaration has given `value` a name. */
  named?(value: Value, name: string): void;
}

export interface Stepper {
  /** As in `CompiledRoutine`. */
  codeOf(routine: Routine): string;
  /** Neither stops nor counts until the result is called. For code that is no part of any thread. */
  mute(): () => void;
}

let resets: (() => void)[] = [];

export function isObserved(): boolean {
  return cpu.observer !== undefined;
}

/** Has `reset` called once, when the flavour next changes. */
export function untilFlavourChanges(reset: () => void): void {
  resets.push(reset);
}

/** No guest code may be running. */
export function observeWith(observer: Observer | undefined): void {
  const changes = isObserved() !== (observer !== undefined);
  cpu.observer = observer;
  if (changes) changeFlavour();
}

/** No guest code may be running. */
export function stepWith(stepper: Stepper | undefined): void {
  const changes = (cpu.stepper === undefined) !== (stepper === undefined);
  cpu.stepper = stepper;
  if (changes) changeFlavour();
}

function changeFlavour(): void {
  const due = resets;
  resets = [];
  for (const reset of due) reset();
}
