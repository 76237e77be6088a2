// Builds the entries of the table in `syscalls.ts`. Most of this file is types, which let TypeScript check
// each handler against its argument checks, and each caller against both. You need none of it to add a call.
import type { Check } from "./arguments.ts";

type AnyCheck = Check<unknown, unknown>;
type CheckedBy<C> = C extends Check<infer Checked, unknown> ? Checked : never;
type PassedTo<C> = C extends Check<unknown, infer Passed> ? Passed : never;

/** A system call, as a function of the arguments that a program passed. `passed` only carries their types. */
type Entry<Values, Result> = ((values: unknown[]) => Result) & { readonly passed?: Values };

/** An entry that passes each argument through its check, and then calls `handler`. */
export function entry<Checks extends AnyCheck[], Result>(
  checks: [...Checks],
  handler: (...values: { [Index in keyof Checks]: CheckedBy<Checks[Index]> }) => Result,
): Entry<{ [Index in keyof Checks]: PassedTo<Checks[Index]> }, Result> {
  const call = handler as (...values: unknown[]) => Result;
  const [first, second] = checks as AnyCheck[];
  // Most calls have two arguments at most, and a loop would cost them more than their own work does.
  if (checks.length === 0) return () => call();
  if (checks.length === 1) return (values) => call(first(values[0]));
  if (checks.length === 2) return (values) => call(first(values[0]), second(values[1]));
  return (values) => call(...checks.map((check, index) => check(values[index])));
}

/** The arguments and the result of each call in a table, as programs see them. */
export type Signatures<Table> = {
  [Name in keyof Table]: Table[Name] extends Entry<infer Values, infer Result>
    ? { values: Values & unknown[]; result: Result }
    : never;
};
