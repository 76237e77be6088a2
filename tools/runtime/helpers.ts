// The parts of the language that can call back into a program are guest code, so that they can block.
// The prelude installs them here, and the runtime reaches them by tail calls.
import { call, type Value } from "./values.ts";

export type HelperName =
  | "unary"
  | "binary"
  | "toKey"
  | "get"
  | "set"
  | "setNumber"
  | "has"
  | "remove"
  | "instanceOf"
  | "callWithPrimitives"
  | "constructFunction"
  | "copyProperties"
  | "adaptArrayCall"
  | "iterate"
  | "advance"
  | "close"
  | "openCursor"
  | "pull"
  | "release"
  | "spread"
  | "delegate"
  | "createGenerator"
  | "throwError"
  | "describeUncaught";

export const helpers: Partial<Record<HelperName, Value>> = {};

/** The built-in globals, by name. */
export const globals: Record<string, Value> = {};

export function callHelper(depth: number, name: HelperName, ...values: Value[]): Value {
  return call(depth, helpers[name], undefined, ...values);
}
