// RegExp. An instance is only its source, its flags and `lastIndex`; matching is one native step.
import { language, patterns, strings } from "sojourn:natives";
import { BuiltinIterator } from "../iteration.ts";
import {
  MATCH,
  MATCH_ALL,
  type Match,
  REPLACE,
  replaceMatches,
  SEARCH,
  SPLIT,
  splitLimit,
} from "./replacing.ts";

function toIndex(value: number): number {
  return value >= 1 ? Math.floor(value) : 0;
}

class RegExpStringIterator extends BuiltinIterator {
  /** A copy that nothing else moves along. It is dropped at the end. */
  #pattern: RegExp | undefined;
  readonly #text: string;

  constructor(pattern: RegExp, text: string) {
    super();
    this.#pattern = pattern;
    this.#text = text;
  }

  next(): IteratorResult<Match> {
    const pattern = this.#pattern;
    const match = pattern?.exec(this.#text);
    if (!match || !pattern?.global) this.#pattern = undefined;
    else if (match[0] === "")
      pattern.lastIndex += (pattern.unicode && strings.characterAt(this.#text, match.index).length) || 1;
    return match ? { value: match, done: false } : { value: undefined, done: true };
  }
}
language.installMembers(RegExpStringIterator.prototype, {
  [language.wellKnownSymbol("toStringTag")]: "RegExp String Iterator",
});

class RegExp {
  declare lastIndex: number;
  readonly #source: string;
  readonly #flags: string;

  constructor(pattern: unknown = "", flags?: unknown) {
    const original = pattern instanceof RegExp ? pattern : undefined;
    [this.#source, this.#flags] = patterns.validate(
      original?.source ?? `${pattern}`,
      flags === undefined ? (original?.flags ?? "") : `${flags}`,
    );
    language.defineValue(this, "lastIndex", 0, false);
  }

  get source(): string {
    return this.#source;
  }

  get flags(): string {
    return this.#flags;
  }

  get hasIndices(): boolean {
    return this.#flags.includes("d");
  }

  get global(): boolean {
    return this.#flags.includes("g");
  }

  get ignoreCase(): boolean {
    return this.#flags.includes("i");
  }

  get multiline(): boolean {
    return this.#flags.includes("m");
  }

  get dotAll(): boolean {
    return this.#flags.includes("s");
  }

  get unicode(): boolean {
    return this.#flags.includes("u");
  }

  get sticky(): boolean {
    return this.#flags.includes("y");
  }

  /** Only a global or sticky pattern touches `lastIndex`, so threads can share any other without a race. */
  static #exec(pattern: RegExp, text: string): Match | null {
    const flags = pattern.#flags;
    if (!flags.includes("g") && !flags.includes("y")) return patterns.exec(pattern.#source, flags, text, 0);
    const match = patterns.exec(pattern.#source, flags, text, toIndex(pattern.lastIndex));
    pattern.lastIndex = match === null ? 0 : match.index + match[0].length;
    return match;
  }

  static #findAll(pattern: RegExp, text: string): Match[] {
    // Not writing the same value again keeps a shared constant pattern free of races in `replace`.
    if (pattern.lastIndex !== 0) pattern.lastIndex = 0;
    return patterns.findAll(pattern.#source, pattern.#flags, text);
  }

  exec(text: unknown): Match | null {
    return RegExp.#exec(this, `${text}`);
  }

  test(text: unknown): boolean {
    return this.exec(text) !== null;
  }

  toString(): string {
    return `/${this.source}/${this.flags}`;
  }

  [MATCH](text: unknown): unknown {
    if (!this.global) return this.exec(text);
    const found: string[] = [];
    for (const match of RegExp.#findAll(this, `${text}`)) found[found.length] = match[0];
    return found.length === 0 ? null : found;
  }

  [MATCH_ALL](text: unknown): RegExpStringIterator {
    const copy = new RegExp(this);
    copy.lastIndex = this.lastIndex;
    return new RegExpStringIterator(copy, `${text}`);
  }

  [REPLACE](value: unknown, replacement: unknown): string {
    const text = `${value}`;
    if (this.global) return replaceMatches(text, RegExp.#findAll(this, text), replacement);
    const match = RegExp.#exec(this, text);
    return replaceMatches(text, match === null ? [] : [match], replacement);
  }

  [SEARCH](text: unknown): number {
    return patterns.exec(this.#source, this.#flags, `${text}`, 0)?.index ?? -1;
  }

  [SPLIT](text: unknown, limit: unknown): unknown {
    return patterns.split(this.#source, this.#flags, `${text}`, splitLimit(limit));
  }
}
language.makeCallable(RegExp, (pattern: unknown, flags: unknown) =>
  pattern instanceof RegExp && flags === undefined ? pattern : new RegExp(pattern, flags),
);

language.installGlobals({ RegExp });
