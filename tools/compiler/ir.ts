// The intermediate form: basic blocks of instructions over numbered registers.

import type { RoutineKind } from "../runtime/artifact.ts";
import type { RuntimeOperation } from "../runtime/operations.ts";
import type { Scope, Variable } from "./scopes.ts";

export type Register = number;

/** What is known of a value. Arithmetic on an object may run guest code; on a number it cannot even throw. */
export type ValueType = "number" | "primitive" | "unknown";

/** A JavaScript expression that has the same value throughout a call. */
export interface Constant {
  readonly text: string;
  readonly type: ValueType;
  /** Set for a string literal. */
  readonly string?: string;
  /** Set for what a closure has captured. */
  readonly capture?: number;
}

export type Operand = Register | Constant;

/**
 * A "loop head" is the start of a `for`, or the end of one of its rounds. Its "loop test" comes before each round.
 * A "return" lies at the function's closing brace.
 */
export type PointKind = "statement" | "loop head" | "loop test" | "return" | "throw";

export type Operation =
  | { op: "move" }
  /** Besides JavaScript's own: `++` and `--` without the store, `numeric` and `text` to convert, `nullish`. */
  | { op: "unary"; operator: string }
  | { op: "binary"; operator: string }
  /** A function of `Math`, which needs no call when it is given numbers. */
  | { op: "math"; name: string }
  | { op: "box"; name: string; mutable: boolean }
  /** Only the exporter knows whether an import can change, so its box says whether a load is a step. */
  | { op: "load"; step: boolean | "ifMutable" }
  /** Inputs: box, value. */
  | { op: "store"; initial: boolean; step: boolean }
  /** Inputs: object, key, receiver. */
  | { op: "get"; step: boolean }
  /** Inputs: object, key, receiver, value. */
  | { op: "set" }
  /** Inputs: object, key, value. Makes an own property, whatever the prototypes say. */
  | { op: "define" }
  /** Inputs: object, key. Gives the record that holds that private member. */
  | { op: "private" }
  /** Inputs: callee, `this` or `new.target`, arguments. `text` names the callee in an error. */
  | { op: "call" | "construct"; text: string }
  | { op: "runtime"; name: RuntimeOperation; step: boolean }
  | { op: "array" }
  | { op: "object"; keys: readonly string[] }
  /** Inputs: the captures. */
  | { op: "closure"; routine: number }
  /** Hands the frame itself, and one value, to the caller. */
  | { op: "pause"; startsGenerator: boolean }
  /** Tells an observer what the program calls a value. */
  | { op: "name"; name: string }
  /** A step that does nothing: a loop's back edge. */
  | { op: "step" }
  /** Only for a debugger: a place to stop at. Input: what is returned or thrown there. */
  | { op: "point"; kind: PointKind }
  /** Only for a debugger: gives a variable that no code uses its value. */
  | { op: "keep"; slot: number };

export type Instruction = Operation & {
  /** Never one of the inputs, unless this is a move. -1 for what is only for a debugger. */
  readonly target: Register;
  readonly inputs: readonly Operand[];
  readonly offset: number;
  readonly scope: Scope;
};

export type Exit =
  | { op: "jump"; to: Block }
  | { op: "branch"; value: Operand; to: Block; otherwise: Block }
  | { op: "return"; value: Operand }
  | { op: "throw"; value: Operand; offset: number };

export interface Handler {
  readonly block: Block;
  readonly exception: Register;
}

export interface Block {
  readonly instructions: Instruction[];
  exit: Exit;
  handler: Handler | undefined;
}

export interface Routine {
  readonly name: string;
  readonly kind: RoutineKind;
  readonly arity: number;
  readonly offset: number;
  /** The offset of its last character. */
  readonly end: number;
  /** Register 0 receives `this`, and the next `parameters` registers the arguments. */
  readonly parameters: number;
  /** Whether the last of those takes all further arguments as an array. */
  readonly variadic: boolean;
  readonly registers: number;
  readonly blocks: readonly Block[];
  /** The register or capture that holds each variable, or its box. */
  readonly locations: ReadonlyMap<Variable, Operand>;
  /** Only for a debugger: a slot for each variable that no code uses. */
  readonly unused: ReadonlyMap<Variable, number>;
}

export function literal(value: string | number | boolean | bigint | null | undefined): Constant {
  if (typeof value === "number") return { text: `(${value})`, type: "number" };
  if (typeof value === "string") return { text: JSON.stringify(value), type: "primitive", string: value };
  if (typeof value === "bigint") return { text: `(${value}n)`, type: "primitive" };
  return { text: String(value), type: "primitive" };
}

export const UNDEFINED = literal(undefined);
/** The content of a box whose variable has no value yet. */
export const UNSET: Constant = { text: "UNSET", type: "unknown" };
/** An empty slot in an array literal. */
export const HOLE: Constant = { text: "", type: "unknown" };
/** The closure that is running. */
export const CALLEE: Constant = { text: "callee", type: "unknown" };

export function capture(index: number): Constant {
  return { text: `captures[${index}]`, type: "unknown", capture: index };
}

/** A built-in global, such as `Math`. */
export function builtin(name: string): Constant {
  return { text: `globals.${name}`, type: "unknown" };
}

export function successorsOf({ exit }: Block): Block[] {
  if (exit.op === "branch") return [exit.to, exit.otherwise];
  return exit.op === "jump" ? [exit.to] : [];
}
