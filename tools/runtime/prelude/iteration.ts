// The iterator protocol, as `for…of`, spread, array patterns and `yield*` use it.
import { language } from "sojourn:natives";
import { type Dictionary, isObject } from "./conversions.ts";

export const ITERATOR = language.wellKnownSymbol("iterator");

/** What a generator is told to do, and what `yield*` answers. */
export type Command = readonly [method: "next" | "throw" | "return" | "yield", value: unknown];

/** The parent of every built-in iterator. Programs know it as `Iterator`. */
export const BuiltinIterator = class Iterator {
  constructor() {
    if (new.target === Iterator) throw new TypeError("Abstract class Iterator not directly constructable");
  }

  [ITERATOR](): this {
    return this;
  }
};

function iterate(source: Dictionary | null | undefined, text: string): Iterator<unknown> {
  const method = source?.[ITERATOR];
  if (typeof method !== "function") throw new TypeError(`${text} is not iterable`);
  const iterator = language.apply(method, source, []);
  if (!isObject(iterator)) throw new TypeError("Result of the Symbol.iterator method is not an object");
  return iterator as unknown as Iterator<unknown>;
}

export function checked(result: IteratorResult<unknown>): IteratorResult<unknown> {
  if (!isObject(result)) throw new TypeError(`Iterator result ${result} is not an object`);
  return result;
}

/** Tells an iterator that no more is wanted. An error that is already on its way outranks one from that. */
export function close(iterator: Iterator<unknown>, thrown: boolean): void {
  try {
    if (iterator.return) checked(iterator.return());
  } catch (error) {
    if (!thrown) throw error;
  }
}

/** Appends all that `iterator` has left to `values`. */
function drain(values: unknown[], iterator: Iterator<unknown>): unknown[] {
  for (let result = checked(iterator.next()); !result.done; result = checked(iterator.next())) {
    values[values.length] = result.value;
  }
  return values;
}

/** An iterator that a pattern takes apart. It is no longer open once it has ended or thrown. */
interface Cursor {
  readonly iterator: Iterator<unknown>;
  open: boolean;
}

/** The next value for a pattern, or an array of all the rest. */
function pull(cursor: Cursor, rest: boolean): unknown {
  if (!cursor.open) return rest ? [] : undefined;
  cursor.open = false;
  if (rest) return drain([], cursor.iterator);
  const result = checked(cursor.iterator.next());
  if (result.done) return undefined;
  const { value } = result;
  cursor.open = true;
  return value;
}

/** One round of `yield*`: passes the outer generator's command on, and says what that must do next. */
function delegate(iterator: Iterator<unknown>, [method, value]: Command): Command {
  const handler = (iterator as unknown as Dictionary)[method];
  if (handler === undefined && method === "return") return [method, value];
  if (handler === undefined && method === "throw") {
    close(iterator, false);
    throw new TypeError("The iterator does not provide a 'throw' method");
  }
  const result = checked(language.apply(handler, iterator, [value]) as IteratorResult<unknown>);
  if (!result.done) return ["yield", result.value];
  return [method === "return" ? "return" : "next", result.value];
}

language.installHelpers({
  iterate,
  close,
  delegate,
  advance: (iterator: Iterator<unknown>): unknown => checked(iterator.next()),
  pull,
  openCursor: (source: Dictionary, text: string): Cursor => ({ iterator: iterate(source, text), open: true }),
  release(cursor: Cursor, thrown: boolean): void {
    if (cursor.open) close(cursor.iterator, thrown);
  },
  spread: (values: unknown[], source: Dictionary, text: string): unknown =>
    drain(values, iterate(source, text)),
});
