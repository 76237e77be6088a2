// What every function inherits, and `new` on a function that is not a class.
import { language } from "sojourn:natives";
import { isObject } from "./conversions.ts";

interface Callable {
  readonly name: string;
  readonly length: number;
}

export function argumentsFrom(list: ArrayLike<unknown> | null | undefined): unknown[] {
  const values: unknown[] = [];
  for (let index = 0; list && index < list.length; index++) values[index] = list[index];
  return values;
}

const prototype = {};
language.installMembers(prototype, {
  call(this: Callable, self: unknown, ...values: unknown[]): unknown {
    return language.apply(this, self, values);
  },
  apply(this: Callable, self: unknown, values?: ArrayLike<unknown> | null): unknown {
    return language.apply(this, self, argumentsFrom(values));
  },
  bind(this: Callable, self: unknown, ...leading: unknown[]): unknown {
    const bound = (...values: unknown[]): unknown => language.apply(this, self, [...leading, ...values]);
    language.defineValue(bound, "name", `bound ${this.name}`, false);
    language.defineValue(
      bound,
      "length",
      this.length > leading.length ? this.length - leading.length : 0,
      false,
    );
    return bound;
  },
  toString(this: Callable): string {
    return `function ${this.name}() { [compiled code] }`;
  },
});
language.installPrototype("Function", prototype);

language.installHelpers({
  constructFunction(callee: unknown, newTarget: unknown, values: unknown[]): unknown {
    const instance = language.instantiate(newTarget);
    const result = language.apply(callee, instance, values);
    return isObject(result) ? result : instance;
  },
});
