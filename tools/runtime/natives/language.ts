// What the prelude needs in order to be the language's own machinery: calls, generators and backtraces.
import { formatBacktrace } from "../backtrace.ts";
import { resume } from "../execution.ts";
import { globals, type HelperName, helpers } from "../helpers.ts";
import { operations } from "../operations.ts";
import { environment, suspend } from "../processor.ts";
import { define, installTwin, ownKeys } from "../properties.ts";
import { Paused } from "../routine.ts";
import { Closure, type GuestObject, Handle, type Value } from "../values.ts";
import { control, native } from "./define.ts";

/** The host prototype that guest values of a built-in type inherit from. */
function hostPrototypeNamed(type: string): object {
  if (type === "Function") return Closure.prototype;
  if (type === "TypedArray") return Object.getPrototypeOf(Int8Array.prototype);
  return Reflect.get(globalThis, type).prototype;
}

export const language = {
  // Start-up only.

  installGlobals: native({}, (values: object): void => void Object.assign(globals, values)),
  installHelpers: native(
    {},
    (values: Partial<Record<HelperName, Value>>): void => void Object.assign(helpers, values),
  ),
  /** Makes `twin`, with the members that it has by now, stand for the host's prototype of `type`. */
  installPrototype: native({}, (type: string, twin: object): void => {
    installTwin(hostPrototypeNamed(type), twin as GuestObject);
  }),
  /** Copies `members` to `target` as methods are defined: not enumerable. Accessors stay accessors. */
  installMembers: native({}, (target: object, members: object): void => {
    for (const key of ownKeys(members)) define(0, target, key, (members as GuestObject)[key], false);
  }),
  /** Lets a class be called without `new`, which then runs `behaviour`. */
  makeCallable: native({}, (type: object, behaviour: (...values: never[]) => Value): void => {
    Closure.routine(type as Closure).call = (depth, _, self, ...values): Value =>
      operations.apply(depth, behaviour, self, values, "");
  }),
  wellKnownSymbol: native(
    {},
    (name: "iterator" | "toPrimitive" | "toStringTag" | "hasInstance"): symbol => Symbol[name],
  ),

  // Calls.

  /** `values` must be an array. */
  apply: control<(callee: Value, self: Value, values: readonly Value[]) => Value>(
    { reads: [2] },
    (depth, _callee, _self, callee, self, values) =>
      operations.apply(depth, callee, self, values, "the target"),
  ),
  construct: control<(callee: Value, newTarget: Value, values: readonly Value[]) => object>(
    { reads: [2] },
    (depth, _callee, _self, callee, target, values) =>
      operations.construct(depth, callee, target, values, "the target"),
  ),
  instantiate: native(
    { reads: [0], readsShapes: [0] },
    (newTarget: Value): Value => operations.instantiate(0, newTarget),
  ),
  unary: native({}, (operator: string, value: Value): Value => operations.unary(0, operator, value)),
  binary: native(
    {},
    (operator: string, left: Value, right: Value): Value => operations.binary(0, operator, left, right),
  ),

  // Properties, without running accessors.

  defineValue: native(
    { writes: [0], reshapes: 1 },
    (object: Value, key: PropertyKey, value: Value, enumerable: boolean): void => {
      define(0, object, key, value, enumerable);
    },
  ),
  /** Own enumerable keys, symbols included. */
  copyableKeys: native({ reads: [0] }, (object: Value): PropertyKey[] => {
    operations.enumerate(0, object);
    return ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));
  }),

  // Generators. A paused call is a handle; anything else that continuing one gives is its return value.

  isPaused: native({}, (value: Value): boolean => Handle.open(value) instanceof Paused),
  yieldedValue: native({}, (paused: Value): Value => (Handle.open(paused) as Paused).value),
  continuePaused: control<(paused: Value, command: readonly [method: string, value: Value]) => Value>(
    {},
    (depth, _callee, _self, paused, command) =>
      resume((Handle.open(paused) as Paused).frame, depth + 1, command),
  ),

  /** The `at` lines for the calling thread. */
  backtrace: control<() => string>({}, () =>
    suspend((execution) => {
      execution.result = formatBacktrace(execution.top);
      return "continue";
    }),
  ),

  // The world outside.

  now: native({}, (): number => environment().now()),
  random: native({}, (): number => environment().random()),
};
