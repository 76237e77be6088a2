// The methods that arrays and typed arrays share: iterators, searches, folds and joins.
//
// A hole reads as undefined, so the loops ask whether an index is present only after reading that.
import { arrays } from "sojourn:natives";
import type { Dictionary } from "../conversions.ts";
import { BuiltinIterator, ITERATOR } from "../iteration.ts";
import { type Callback, callable, installTag, type List, lengthOf } from "./shared.ts";

export type Yielded = "keys" | "values" | "entries";

class ArrayIterator extends BuiltinIterator {
  /** Undefined once the end is reached, so that growing the list does not revive the iterator. */
  #list: List | undefined;
  #index = 0;
  readonly #yields: Yielded;

  constructor(list: List, yields: Yielded) {
    super();
    this.#list = list;
    this.#yields = yields;
  }

  next(): IteratorResult<unknown> {
    const list = this.#list;
    const index = this.#index;
    if (list === undefined || !(index < list.length)) {
      this.#list = undefined;
      return { value: undefined, done: true };
    }
    this.#index = index + 1;
    const yields = this.#yields;
    if (yields === "values") return { value: list[index], done: false };
    return { value: yields === "keys" ? index : [index, list[index]], done: false };
  }
}
installTag(ArrayIterator.prototype, "Array Iterator");

/** The first index that passes `test`, going in `direction`, and the value that was there. */
function search(list: List, test: Callback, direction: 1 | -1): [index: number, value: unknown] {
  const length = lengthOf(list);
  for (let index = direction > 0 ? 0 : length - 1; index >= 0 && index < length; index += direction) {
    const value = list[index];
    if (test(value, index, list)) return [index, value];
  }
  return [-1, undefined];
}

/** True if `test` gives `verdict` for any element. */
function anyGives(list: List, test: Callback, verdict: boolean): boolean {
  for (let index = 0, length = lengthOf(list); index < length; index++) {
    const value = list[index];
    if ((value !== undefined || index in list) && !test(value, index, list) !== verdict) return true;
  }
  return false;
}

function fold(list: List, combine: Callback, initial: unknown[], direction: 1 | -1): unknown {
  const length = lengthOf(list);
  let started = initial.length > 0;
  let total = initial[0];
  for (let index = direction > 0 ? 0 : length - 1; index >= 0 && index < length; index += direction) {
    const value = list[index];
    if (value === undefined && !(index in list)) continue;
    total = started ? combine(total, value, index, list) : value;
    started = true;
  }
  if (!started) throw new TypeError("Reduce of empty array with no initial value");
  return total;
}

/** Appends to `kept` the elements that pass `test`. */
export function keep(list: List, test: Callback, kept: List): List {
  let count = 0;
  for (let index = 0, length = lengthOf(list); index < length; index++) {
    const value = list[index];
    if ((value !== undefined || index in list) && test(value, index, list)) kept[count++] = value;
  }
  return kept;
}

/** `outer` holds the arrays that are being joined around this one. An array within itself counts as empty. */
function join(list: List, separator: string, outer: readonly List[]): string {
  const simple = arrays.tryJoin(list, separator);
  if (simple !== undefined) return simple;
  if (outer.includes(list)) return "";
  const parts = arrays.create(lengthOf(list));
  for (let index = 0; index < parts.length; index++) {
    const value = list[index] as Dictionary & List;
    const nested =
      arrays.isArray(value) && value.toString === listMethods.toString && value.join === listMethods.join;
    parts[index] = nested ? join(value, ",", [...outer, list]) : `${value ?? ""}`;
  }
  return arrays.tryJoin(parts, separator) as string;
}

function values(this: List): ArrayIterator {
  return new ArrayIterator(this, "values");
}

export const listMethods = {
  values,
  [ITERATOR]: values,
  keys(this: List): ArrayIterator {
    return new ArrayIterator(this, "keys");
  },
  entries(this: List): ArrayIterator {
    return new ArrayIterator(this, "entries");
  },
  forEach(this: List, callback: unknown, self: unknown = undefined): void {
    const visit = callable(callback, self);
    for (let index = 0, length = lengthOf(this); index < length; index++) {
      const value = this[index];
      if (value !== undefined || index in this) visit(value, index, this);
    }
  },
  some(this: List, test: unknown, self: unknown = undefined): boolean {
    return anyGives(this, callable(test, self), true);
  },
  every(this: List, test: unknown, self: unknown = undefined): boolean {
    return !anyGives(this, callable(test, self), false);
  },
  find(this: List, test: unknown, self: unknown = undefined): unknown {
    return search(this, callable(test, self), 1)[1];
  },
  findIndex(this: List, test: unknown, self: unknown = undefined): number {
    return search(this, callable(test, self), 1)[0];
  },
  findLast(this: List, test: unknown, self: unknown = undefined): unknown {
    return search(this, callable(test, self), -1)[1];
  },
  findLastIndex(this: List, test: unknown, self: unknown = undefined): number {
    return search(this, callable(test, self), -1)[0];
  },
  reduce(this: List, combine: unknown, ...initial: unknown[]): unknown {
    return fold(this, callable(combine), initial, 1);
  },
  reduceRight(this: List, combine: unknown, ...initial: unknown[]): unknown {
    return fold(this, callable(combine), initial, -1);
  },
  join(this: List, separator?: unknown): string {
    return join(this, separator === undefined ? "," : `${separator}`, []);
  },
  toString(this: Dictionary): unknown {
    return typeof this.join === "function" ? this.join() : Object.prototype.toString.call(this);
  },
  toLocaleString(this: ArrayLike<object | undefined>): string {
    return Array.from(this, (value) => value?.toLocaleString()).join();
  },
};
