// `Iterator`, and the helpers that every built-in iterator inherits.
import { language, objects } from "sojourn:natives";
import { type Dictionary, isObject } from "../conversions.ts";
import { BuiltinIterator, checked, close, ITERATOR } from "../iteration.ts";
import { callable, installTag } from "./shared.ts";

type Source = Iterator<unknown>;

/** Lets `for…of` go through an iterator, and close it if the loop is left early. */
function each(source: Source): Iterable<unknown> {
  return { [Symbol.iterator]: () => source };
}

/** The iterator of an iterable, or the value itself if it has none. */
function iteratorOf(value: unknown, method: string): Source {
  const open = (value as Dictionary | undefined)?.[ITERATOR] ?? null;
  const source = open === null ? value : language.apply(open, value, []);
  if (!isObject(source)) throw new TypeError(`${method} called on non-object`);
  return source as unknown as Source;
}

function toCount(limit: unknown): number {
  const count = Math.trunc(+(limit as number));
  if (!(count >= 0)) throw new RangeError(`${objects.shown(limit)} must be positive`);
  return count;
}

/** Gives what `steps` makes of `source`, only as it is asked for. */
class Helper extends BuiltinIterator {
  /** Until the first step, `steps` has no loop to close this. */
  #unopened: Source | undefined;
  readonly #steps: Generator<unknown, void>;

  constructor(source: Source, steps: () => Generator<unknown, void>) {
    super();
    this.#unopened = source;
    this.#steps = steps();
  }

  next(): IteratorResult<unknown> {
    this.#unopened = undefined;
    return this.#steps.next();
  }

  return(): IteratorResult<unknown> {
    const source = this.#unopened;
    this.#unopened = undefined;
    const result = this.#steps.return();
    if (source !== undefined) close(source, false);
    return result;
  }
}
installTag(Helper.prototype, "Iterator Helper");

/** An iterator of the program's own, with the helpers added. */
class Wrapper extends BuiltinIterator {
  readonly #source: Source;

  constructor(source: Source) {
    super();
    this.#source = source;
  }

  next(): IteratorResult<unknown> {
    return this.#source.next();
  }

  return(): IteratorResult<unknown> {
    return this.#source.return?.() ?? { value: undefined, done: true };
  }
}

/** The first value for which `test` gives `verdict`, in an array. */
function first(source: Source, test: unknown, verdict: boolean): [unknown] | undefined {
  const passes = callable(test);
  let index = 0;
  for (const value of each(source)) if (!!passes(value, index++) === verdict) return [value];
  return undefined;
}

language.installMembers(BuiltinIterator.prototype, {
  map(this: Source, mapper: unknown): Helper {
    const [source, map] = [this, callable(mapper)];
    return new Helper(source, function* () {
      let index = 0;
      for (const value of each(source)) yield map(value, index++);
    });
  },

  filter(this: Source, test: unknown): Helper {
    const [source, passes] = [this, callable(test)];
    return new Helper(source, function* () {
      let index = 0;
      for (const value of each(source)) if (passes(value, index++)) yield value;
    });
  },

  take(this: Source, limit: unknown): Helper {
    const [source, count] = [this, toCount(limit)];
    return new Helper(source, function* () {
      if (count === 0) return close(source, false);
      let left = count;
      for (const value of each(source)) {
        yield value;
        if (--left === 0) return;
      }
    });
  },

  drop(this: Source, limit: unknown): Helper {
    const [source, count] = [this, toCount(limit)];
    return new Helper(source, function* () {
      for (let left = count; left > 0; left--) if (checked(source.next()).done) return;
      for (const value of each(source)) yield value;
    });
  },

  flatMap(this: Source, mapper: unknown): Helper {
    const [source, map] = [this, callable(mapper)];
    return new Helper(source, function* () {
      let index = 0;
      for (const value of each(source)) {
        const inner = map(value, index++);
        // A string is refused too: taking it apart is seldom what was meant.
        for (const item of each(iteratorOf(isObject(inner) && inner, "Iterator.prototype.flatMap")))
          yield item;
      }
    });
  },

  reduce(this: Source, reducer: unknown, ...initial: unknown[]): unknown {
    const combine = callable(reducer);
    const start = initial.length > 0 ? { value: initial[0], done: false } : checked(this.next());
    if (start.done) throw new TypeError("Reduce of a done iterator with no initial value");
    let total = start.value;
    let index = initial.length > 0 ? 0 : 1;
    for (const value of each(this)) total = combine(total, value, index++);
    return total;
  },

  toArray(this: Source): unknown[] {
    return [...each(this)];
  },

  forEach(this: Source, callback: unknown): void {
    const visit = callable(callback);
    let index = 0;
    for (const value of each(this)) visit(value, index++);
  },

  some(this: Source, test: unknown): boolean {
    return first(this, test, true) !== undefined;
  },

  every(this: Source, test: unknown): boolean {
    return first(this, test, false) === undefined;
  },

  find(this: Source, test: unknown): unknown {
    return first(this, test, true)?.[0];
  },
});

language.installMembers(BuiltinIterator, {
  from(value: unknown): object {
    const source = iteratorOf(value, "Iterator.from");
    return source instanceof BuiltinIterator ? source : new Wrapper(source);
  },
});
installTag(BuiltinIterator.prototype, "Iterator");
language.installGlobals({ Iterator: BuiltinIterator });
