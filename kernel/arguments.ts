// Checks on the arguments of system calls. A program can pass anything, so nothing is used unchecked.
import { isUserFunction, type Sealed, type UserFunction, unseal } from "sojourn:hardware";
import { coreCount } from "./core.ts";
import { SystemCallError } from "./errors.ts";
import { HIGHEST_PRIORITY } from "./thread.ts";

const LONGEST_NAME = 200;

/**
 * A check is a function that takes whatever a program passed, and returns it as a `Checked` or throws EINVAL.
 * `Passed` is the type that callers should use, where that differs: they pass a handle, and a handler gets a mutex.
 */
export type Check<Checked, Passed = Checked> = ((value: unknown) => Checked) & { readonly passed?: [Passed] };

function refuse(expected: string, value: unknown): never {
  const kind = Array.isArray(value) ? `a list of ${value.length}` : "an object";
  const plain = typeof value === "object" && value !== null ? kind : String(value).slice(0, 40);
  throw new SystemCallError(
    "EINVAL",
    `expected ${expected}, but got ${typeof value === "string" ? `"${plain}"` : plain}`,
  );
}

export function whole(what: string, least: number, most = Infinity): Check<number> {
  const expected = `${what} (a whole number${most === Infinity ? `, ${least} or more` : ` from ${least} to ${most}`})`;
  return (value) =>
    Number.isSafeInteger(value) && (value as number) >= least && (value as number) <= most
      ? (value as number)
      : refuse(expected, value);
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Check<Choice> {
  return (value) =>
    choices.includes(value as Choice) ? (value as Choice) : refuse(choices.join(" or "), value);
}

export function optional<Checked, Passed>(
  check: Check<Checked, Passed>,
): Check<Checked | undefined, Passed | undefined> {
  return (value) => (value === undefined ? undefined : check(value));
}

export function nullable<Checked>(check: Check<Checked>): Check<Checked | null> {
  return (value) => (value === null ? null : check(value));
}

export function list<Checked, Passed>(
  check: Check<Checked, Passed>,
  longest: number,
): Check<Checked[], readonly Passed[]> {
  return (value) =>
    Array.isArray(value) && value.length <= longest
      ? value.map(check)
      : refuse(`a list of at most ${longest}`, value);
}

/** An object whose fields may each be left out. */
export function options<Fields>(
  checks: { [Name in keyof Fields]: Check<Fields[Name]> },
): Check<Partial<Fields>> {
  return (value) => {
    if (typeof value !== "object" || value === null) refuse("an object of options", value);
    const checked: Partial<Fields> = {};
    for (const key in checks) {
      const field = (value as Partial<Fields>)[key];
      if (field !== undefined) checked[key] = checks[key](field);
    }
    return checked;
  };
}

/** A kernel object of one class. The program holds it sealed, so it needs no table and is never leaked. */
export function sealed<T extends { destroyed: boolean }>(
  type: new (...values: never[]) => T,
  what: string,
): Check<T, Sealed<T>> {
  return (value) => {
    const object = unseal(value);
    if (!(object instanceof type)) refuse(`a ${what}`, value);
    if (object.destroyed) throw new SystemCallError("EINVAL", `this ${what} has been destroyed`);
    return object;
  };
}

export const flag: Check<boolean> = (value) =>
  typeof value === "boolean" ? value : refuse("true or false", value);

export const text: Check<string> = (value) => (typeof value === "string" ? value : refuse("a string", value));

export const duration: Check<number> = (value) =>
  typeof value === "number" && value <= Infinity ? value : refuse("a number of milliseconds", value);

export const priority = whole("a priority", 0, HIGHEST_PRIORITY);
export const descriptor = whole("a file descriptor", 0);
export const id: Check<number> = (value) =>
  Number.isInteger(value) ? (value as number) : refuse("an id", value);
export const cpu: Check<number> = (value) => whole("a core", 0, coreCount - 1)(value);

export const userFunction: Check<UserFunction, () => void> = (value) =>
  isUserFunction(value) ? value : refuse("a function", value);

/** Names end up in tables and on terminals, so control characters are replaced. */
export function printable(raw: string): string {
  let clean = "";
  for (let index = 0; index < raw.length && index < LONGEST_NAME; index++) {
    const character = raw[index];
    clean += character < " " || (character >= "\x7f" && character < "\xa0") ? "?" : character;
  }
  return clean;
}

export const name: Check<string> = (value) => printable(text(value));

export const path: Check<string> = (value) =>
  typeof value === "string" && value !== "" && value.length <= 1024 && !value.includes("\0")
    ? value
    : refuse("a path", value);
