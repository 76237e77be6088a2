// String: its iterator, and the methods that may call back into the program. The rest are natives.
import {
  language,
  locale,
  primitives,
  replacing,
  stringMethods,
  stringStatics,
  strings,
  uriGlobals,
} from "sojourn:natives";
import { isObject } from "../conversions.ts";
import { BuiltinIterator, ITERATOR } from "../iteration.ts";
import { MATCH, MATCH_ALL, REPLACE, replaceMatches, SEARCH, SPLIT, splitLimit } from "./replacing.ts";

class StringIterator extends BuiltinIterator {
  readonly #text: string;
  #index = 0;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  next(): IteratorResult<string> {
    const value = strings.characterAt(this.#text, this.#index);
    if (value === "") return { value: undefined, done: true };
    this.#index += value.length;
    return { value, done: false };
  }
}
language.installMembers(StringIterator.prototype, {
  [language.wellKnownSymbol("toStringTag")]: "String Iterator",
});

type Pattern = Record<symbol, (text: unknown, option?: unknown) => unknown>;

/** True for a regular expression, or another object that does the job of `key` itself. */
function handles(pattern: unknown, key: symbol): pattern is Pattern {
  return isObject(pattern) && (pattern[key] ?? null) !== null;
}

/** For the methods that take any other value as the source of a regular expression. */
function matchWith(pattern: unknown, key: symbol, text: string, flags?: string): unknown {
  const matcher = handles(pattern, key) ? pattern : new RegExp(pattern as string, flags);
  return (matcher as Pattern)[key](text);
}

function replace(text: string, pattern: unknown, replacement: unknown, all: boolean): unknown {
  if (handles(pattern, REPLACE)) return pattern[REPLACE](text, replacement);
  return replaceMatches(text, replacing.findText(text, `${pattern}`, all), replacement);
}

function requireGlobal(pattern: unknown, name: string): void {
  if (isObject(pattern) && pattern[MATCH] && !`${pattern.flags}`.includes("g"))
    throw new TypeError(`String.prototype.${name} called with a non-global RegExp argument`);
}

class String {
  constructor(value: unknown = "") {
    // biome-ignore lint/correctness/noConstructorReturn: a wrapper is the host's own kind of object
    return primitives.wrap(`${value}`, new.target) as String;
  }

  static raw({ raw }: { raw: ArrayLike<unknown> }, ...values: unknown[]): string {
    let text = "";
    for (let index = 0; index < raw.length; index++) {
      text += `${raw[index]}`;
      if (index + 1 < raw.length && index < values.length) text += `${values[index]}`;
    }
    return text;
  }

  [ITERATOR](): StringIterator {
    return new StringIterator(strings.receiverText(this, "[Symbol.iterator]"));
  }

  split(separator: unknown, limit: unknown): unknown {
    const text = strings.receiverText(this, "split");
    if (handles(separator, SPLIT)) return separator[SPLIT](text, limit);
    const most = splitLimit(limit);
    if (separator === undefined) return most === 0 ? [] : [text];
    return strings.split(text, `${separator}`, most);
  }

  replace(pattern: unknown, replacement: unknown): unknown {
    return replace(strings.receiverText(this, "replace"), pattern, replacement, false);
  }

  replaceAll(pattern: unknown, replacement: unknown): unknown {
    requireGlobal(pattern, "replaceAll");
    return replace(strings.receiverText(this, "replaceAll"), pattern, replacement, true);
  }

  match(pattern: unknown): unknown {
    return matchWith(pattern, MATCH, strings.receiverText(this, "match"));
  }

  matchAll(pattern: unknown): unknown {
    requireGlobal(pattern, "matchAll");
    return matchWith(pattern, MATCH_ALL, strings.receiverText(this, "matchAll"), "g");
  }

  search(pattern: unknown): unknown {
    return matchWith(pattern, SEARCH, strings.receiverText(this, "search"));
  }

  localeCompare(other: unknown, locales?: unknown, options?: unknown): number {
    return locale.compare(strings.receiverText(this, "localeCompare"), `${other}`, locales, options);
  }

  toLocaleLowerCase(locales?: unknown): string {
    return locale.changeCase(strings.receiverText(this, "toLocaleLowerCase"), false, locales);
  }

  toLocaleUpperCase(locales?: unknown): string {
    return locale.changeCase(strings.receiverText(this, "toLocaleUpperCase"), true, locales);
  }
}
language.makeCallable(String, primitives.toText);
language.installMembers(String, stringStatics);
language.installMembers(String.prototype, stringMethods);
language.installPrototype("String", String.prototype);

language.installGlobals({ String });
language.installGlobals(uriGlobals);
