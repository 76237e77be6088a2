// The iterator protocol, as `for…of`, spread, array patterns and `yield*` use it.
import { language } from "sojourn:natives";
import { type Dictionary, isObject } from "./conversions.ts";

export const ITERATOR = language.wellKnownSymbol("iterator");

/** What a generator is told to do, and what `yield*` answers. */
export type Command = readonly [method: "next" | "throw" | "return" | "yield", value: unknown];

/** The parent of every built-in iterator. */
export class BuiltinIterator {
  [ITERATOR](): this {
    return this;
  }
}

function iterate(source: Dictionary | null | undefined, text: string): Iterator<unknown> {
  const method = source?.[ITERATOR];
  if (typeof method !== "function") throw new TypeError(`${text} is not iterable`);
  const iterator = language.apply(method, source, []);
  if (!isObject(iterator)) throw new TypeError("Result of the Symbol.iterator method is not an object");
  return iterator as unknown as Iterator<unknown>;
}

function checked(result: IteratorResult<unknown>): IteratorResult<unknown> {
  if (!isObject(result)) throw new TypeError(`Iterator result ${result} is not an object`);
  return result;
}

/** Tells an iterator that no more is wanted. An error that is already on its way outranks one from that. */
function close(iterator: Iterator<unknown>, thrown: boolean): void {
  try {
    if (iterator.return) checked(iterator.return());
  } catch (error) {
    if (!thrown) throw error;
  }
}

/** Appends up to `count` values of `source` to `values`. */
function collect(values: unknown[], source: Dictionary, count: number, text: string): unknown[] {
  const iterator = iterate(source, text);
  for (let taken = 0; taken < count; taken++) {
    const result = checked(iterator.next());
    if (result.done) return values;
    values[values.length] = result.value;
  }
  close(iterator, false);
  return values;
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
  take: (source: Dictionary, count: number, text: string): unknown => collect([], source, count, text),
  spread: (values: unknown[], source: Dictionary, text: string): unknown =>
    collect(values, source, 1 / 0, text),
});
