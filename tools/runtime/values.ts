// Guest values. Primitives, objects and arrays are the host's own; functions are `Closure` objects.
// So no guest value is ever a host function, and that one rule keeps the host out of reach.
import type { Language, RoutineFacts, RoutineKind, Site } from "./artifact.ts";

export type Value = unknown;
export type GuestObject = Record<PropertyKey, Value>;

/**
 * How all guest code is called. `depth` counts the calls in progress, and `self` is `this`, or for a
 * constructor `new.target`. To continue a stopped call, `callee` is undefined and `self` is its frame.
 * The result is the return value, or `SUSPEND`.
 */
export type Code = (depth: number, callee: Closure | undefined, self: Value, ...values: Value[]) => Value;

/** Returned by code that has stopped short. Each caller must save its frame and return this too. */
export const SUSPEND = Symbol("suspend");

/** What a box holds until its variable is initialised. */
export const UNSET = Symbol("unset");

/** The key of the record that holds an object's private members. Reflection never reveals it. */
export const PRIVATE = Symbol("private");

/** The keys under which a closure keeps its code and what it has captured. */
export const ROUTINE = Symbol("routine");
export const CAPTURES = Symbol("captures");

export interface SourceFile {
  /** The name that messages use. */
  readonly name: string;
  readonly text: string;
  readonly language: Language;
  /** Library code is left out of backtraces. */
  readonly library: boolean;
  /** What a system call's wrapper does to memory is part of the call, so observers do not watch it. */
  readonly wrapper: boolean;
  /** The package that it could import from, and all that that exports. For advice on a name that is not defined. */
  importable?(): { readonly specifier: string; readonly names: readonly string[] } | undefined;
}

/** The part of a function that all its closures share. */
export interface Routine {
  readonly name: string;
  readonly kind: RoutineKind;
  readonly arity: number;
  readonly sites: readonly Site[];
  /** As in `CompiledRoutine`. */
  readonly live: string;
  readonly facts?: RoutineFacts;
  /** Its place among the routines of its file. */
  readonly index: number;
  /** Missing for code that the host provides. */
  readonly file?: SourceFile;
  /** The bottom of a thread or a change of mode: no exception or backtrace goes past it. */
  readonly barrier?: boolean;
  /** Continues a frame. It is also what `call` runs, or for a class what `construct` runs. */
  code: Code;
  call: Code;
  construct: Code | undefined;
}

/** A variable that closures or modules share. */
export class Box {
  constructor(
    public value: Value,
    readonly name: string,
    readonly mutable: boolean,
  ) {}
}

/** A guest function. Guests see its ordinary properties, and reflection hides these two. */
export class Closure {
  // Symbols rather than private fields, so that each call site can read them inline and have its own cache.
  declare readonly [ROUTINE]: Routine;
  declare readonly [CAPTURES]: readonly Value[];

  constructor(routine: Routine, captures: readonly Value[]) {
    this[ROUTINE] = routine;
    this[CAPTURES] = captures;
  }

  get name(): string {
    return this[ROUTINE]?.name ?? "";
  }

  get length(): number {
    return this[ROUTINE]?.arity ?? 0;
  }

  static is(value: Value): value is Closure {
    return isObject(value) && value[ROUTINE] !== undefined && Object.hasOwn(value, ROUTINE);
  }

  static routine(closure: Closure): Routine {
    return closure[ROUTINE];
  }

  static captures(closure: Closure): readonly Value[] {
    return closure[CAPTURES];
  }

  /** The code to run for `callee(...)`. `text` names the callee if it is not a function. */
  static code(callee: Value, text: string): Code {
    return (callee as Closure | undefined)?.[ROUTINE]?.call ?? refuse(text, "function");
  }

  /** The code to run for `new callee(...)`. */
  static constructorCode(callee: Value, text: string): Code {
    return (callee as Closure | undefined)?.[ROUTINE]?.construct ?? refuse(text, "constructor");
  }
}

export function refuse(text: string, wanted: "function" | "constructor"): never {
  throw new TypeError(`${text} is not a ${wanted}`);
}

/** A host object that guests can hold and hand back, but neither look into nor forge. */
export class Handle {
  readonly #target: unknown;

  constructor(target: unknown) {
    this.#target = target;
    Object.freeze(this);
  }

  /** What `value` stands for, or undefined if it is no handle. */
  static open(value: Value): unknown {
    return isObject(value) && #target in value ? value.#target : undefined;
  }
}
Object.freeze(Handle.prototype);

/**
 * Host data that a handle stands for and that holds guest values or can change, such as a Map's table.
 * It describes itself, so that it can be measured and compared like the rest of the heap.
 */
export abstract class HostData {
  /** All that tells it from another of its class, in a fixed order: guest values, and handles of more data. */
  abstract contents(): readonly Value[];
}

export function isObject(value: Value): value is GuestObject {
  return typeof value === "object" && value !== null;
}

export function hostRoutine(name: string, arity: number, code: Code, barrier = false): Routine {
  return {
    name,
    kind: "method",
    arity,
    sites: [],
    live: "",
    facts: undefined,
    index: 0,
    file: undefined,
    barrier,
    code,
    call: code,
    construct: undefined,
  };
}

export function call(depth: number, callee: Value, self: Value, ...values: Value[]): Value {
  return Closure.code(callee, "the value")(depth + 1, callee as Closure, self, ...values);
}
