// Makes calls on an object from several threads, and records what each returned and which calls overlapped.
import { Atomic } from "../atomic.ts";
import { spawn } from "../threads.ts";
import { showValue } from "./values.ts";

/** A method's name and then its arguments, as in `["enqueue", 7]`. */
export type MethodCall<T> = {
  [Name in keyof T]: T[Name] extends (...values: infer Values) => unknown
    ? readonly [method: Name, ...values: Values]
    : never;
}[keyof T];

export interface Scenario<T> {
  /** Calls that are made first, one at a time. */
  readonly before?: readonly MethodCall<T>[];
  /** For each thread, its calls in order. */
  readonly threads: readonly (readonly MethodCall<T>[])[];
  /** Calls that are made once the threads have ended, to see what they left behind. */
  readonly after?: readonly MethodCall<T>[];
}

export type Call = readonly [method: string, ...values: unknown[]];

/** A set of calls is one word, with a bit for each. */
export const MOST_CALLS = 30;

/** One call, from its start to its return. */
export interface Operation {
  readonly thread: string;
  readonly call: Call;
  readonly bit: number;
  /** The set of calls that had returned when this one started. */
  readonly earlier: number;
  readonly result: string;
}

/** Makes the call, and gives its result as text. */
export function perform(object: object, [method, ...values]: Call): string {
  return showValue((object as Record<string, (...values: unknown[]) => unknown>)[method](...values));
}

/**
 * The threads share nothing here but one atomic word, so recording is no data race. Nor does it hide one in the
 * object, as a lock around the record could: no thread ever waits for the word, so every schedule is still possible.
 */
export function recordHistory(
  object: object,
  before: readonly Call[],
  threads: readonly (readonly Call[])[],
  after: readonly Call[],
): Operation[] {
  const returned = new Atomic(0);
  let count = 0;

  function prepare(thread: string, calls: readonly Call[]): () => Operation[] {
    const first = count;
    count += calls.length;
    return () =>
      calls.map((call, index) => {
        const bit = 1 << (first + index);
        const earlier = returned.load();
        const result = perform(object, call);
        returned.fetchAndAdd(bit);
        return { thread, call, bit, earlier, result };
      });
  }

  const opening = prepare("before", before)();
  const callers = threads.map((calls, index) => {
    const name = `caller${index + 1}`;
    return spawn(prepare(name, calls), { name });
  });
  const middle = callers.flatMap((caller) => caller.join());
  return [...opening, ...middle, ...prepare("after", after)()];
}
