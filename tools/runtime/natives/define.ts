// Built-ins that the host carries out in one step, and what each declares about the memory it touches.
import { observeBuiltin } from "../access.ts";
import { callHelper } from "../helpers.ts";
import { isObserved, untilFlavourChanges } from "../observation.ts";
import { cpu } from "../processor.ts";
import {
  Closure,
  type Code,
  type GuestObject,
  hostRoutine,
  isObject,
  type Routine,
  type Value,
} from "../values.ts";

/**
 * What a call touches: its receiver, one argument, every argument, all that those lead to, or the first
 * argument with its prototypes.
 */
export type Subject = "this" | number | "arguments" | "reachable" | "lineage";

export interface Effects {
  readonly reads?: readonly Subject[];
  readonly writes?: readonly Subject[];
  /** As in `BuiltinCall`. */
  readonly contentsOnly?: boolean;
  /** It reads the shapes of these and of their prototypes. See `Observer.shape`. */
  readonly readsShapes?: readonly Subject[];
  /** It changes the shape of what it writes: always, or if the key in this argument is part of that shape. */
  readonly reshapes?: true | number;
  /** Reports what else it reads on account of each object in `reads`. */
  readonly alsoReads?: (object: GuestObject) => void;
  /** An atomic instruction on its first argument. It synchronises, and is never part of a race. */
  readonly atomic?: boolean;
  /**
   * Turns every object argument into a primitive first, by guest code and with this hint. The host must never be
   * left to do that: it cannot call a guest's `toString`.
   */
  readonly converts?: "string" | "number";
  /** The position of an argument that takes the other hint. */
  readonly except?: number;
  /** Whether this receiver must be turned into a string too. */
  readonly convertsThis?: (self: Value) => boolean;
}

type HostFunction = (...values: never[]) => Value;

/** A table entry. `Signature` is how guest code calls it. */
export interface Native<Signature = unknown> {
  readonly effects: Effects;
  readonly arity: number;
  readonly code: Code;
  readonly signature?: Signature;
}

export type NativeTable = Readonly<Record<string, Native>>;

/** A table as guest code sees it. */
export type Exposed<Table extends NativeTable> = {
  readonly [Name in keyof Table]: NonNullable<Table[Name]["signature"]>;
};

/**
 * A built-in that calls no guest code. `run` gets the guest's `this` and arguments. It must `charge` for what
 * it allocates, take time in proportion to that or to what it reads, and return only guest values.
 * An error that it throws reaches the guest as one of the same name and message.
 */
export function native<Run extends HostFunction>(effects: Effects, run: Run): Native<Run> {
  const { converts, except, convertsThis } = effects;
  const direct: Code = (_depth, _callee, self, ...values) => Reflect.apply(run, self, values);
  const converting: Code = (depth, callee, self, ...values) => {
    if (values.some(isObject) || (isObject(self) && convertsThis?.(self)))
      return callHelper(
        depth,
        "callWithPrimitives",
        callee,
        self,
        values,
        converts,
        except,
        convertsThis?.(self),
      );
    return Reflect.apply(run, self, values);
  };
  const code = converts === undefined ? direct : converting;
  return { effects, arity: run.length, code };
}

/** A built-in that ends in a call of guest code, or stops the thread. It must return that call's result. */
export function control<Signature>(effects: Effects, code: Code): Native<Signature> {
  return { effects, arity: 0, code };
}

function routineFor(name: string, { effects, arity, code }: Native): Routine {
  const routine = hostRoutine(name, arity, code);
  if (!effects.reads && !effects.writes && !effects.readsShapes) return routine;
  // Most of the kernel's calls are an array's method or an atomic instruction, and need only a word of warning.
  const [target] = effects.writes?.length === 1 ? effects.writes : [];
  const observed: Code = (depth, callee, self, ...values) => {
    const shallow =
      effects.atomic && target === 0 ? values[0] : target === "this" && Array.isArray(self) && self;
    if (!cpu.watching && isObject(shallow)) cpu.observer?.willChange(shallow, "values");
    else if (cpu.watching || effects.writes !== undefined)
      observeBuiltin(name, effects, self, values, cpu.watching);
    return code(depth, callee, self, ...values);
  };
  const choose = (): void => {
    routine.call = isObserved() ? observed : code;
    untilFlavourChanges(choose);
  };
  choose();
  return routine;
}

/** Makes a guest function of each entry. */
export function expose(table: NativeTable): Record<string, Closure> {
  const entries = Object.entries(table);
  return Object.fromEntries(entries.map(([name, entry]) => [name, new Closure(routineFor(name, entry), [])]));
}
