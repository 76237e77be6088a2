// Small helpers that the built-ins for objects and collections share.
import { arrays, language, objects } from "sojourn:natives";

export const TO_STRING_TAG = language.wellKnownSymbol("toStringTag");

export type Callback = (...values: unknown[]) => unknown;

/** An array, a typed array, or any object with a length. */
export interface List {
  length: number;
  [index: number]: unknown;
}

/** Checks a callback, and gives a function that calls it on `self`. */
export function callable(callback: unknown, self?: unknown): Callback {
  if (typeof callback !== "function") throw new TypeError(`${objects.shown(callback)} is not a function`);
  if (self === undefined) return callback as Callback;
  return (...values) => language.apply(callback, self, values);
}

export function lengthOf(list: List): number {
  return arrays.toLength(list.length);
}

/** Defines properties that can be neither changed nor listed. */
export function installConstants(target: object, constants: Record<string, unknown>): void {
  for (const name in constants) objects.define(target, name, { value: constants[name] });
}

export function installTag(target: object, tag: string): void {
  objects.define(target, TO_STRING_TAG, { value: tag, configurable: true });
}
