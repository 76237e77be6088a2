// What `replace` does with its matches, whether a string or a regular expression found them.
import { OBJECT_BYTES, SLOT_BYTES } from "../../limits.ts";
import { charge } from "../../processor.ts";
import { native } from "../define.ts";
import { Meter, TextBuilder } from "./meter.ts";
import { checkSearch } from "./strings.ts";

/** What `exec` returns: the matched text, then each group's. */
export interface Match extends Array<string | undefined> {
  0: string;
  index: number;
  input: string;
  groups: Record<string, string | undefined> | undefined;
}

/** The counted size of a match without groups: an array, its properties and a string. */
export const MATCH_BYTES = 3 * OBJECT_BYTES + 4 * SLOT_BYTES;

type Expansion = (match: Match) => string;

/** Splits a template such as "$2, $1" into its parts. All matches have the same groups as `sample`. */
function parseTemplate(template: string, sample: Match): Expansion[] {
  const meter = new Meter();
  const parts: Expansion[] = [];
  const lastBracket = template.lastIndexOf(">");
  const isGroup = (digits: string): boolean => /^\d+$/.test(digits) && +digits > 0 && +digits < sample.length;

  /** The meaning of the `$` at `at`, and how many characters spell it. */
  function reference(at: number): [Expansion, number] {
    const sign = template[at + 1];
    if (sign === "&") return [(match) => match[0], 2];
    if (sign === "`") return [(match) => match.input.slice(0, match.index), 2];
    if (sign === "'") return [(match) => match.input.slice(match.index + match[0].length), 2];
    if (sign === "<" && sample.groups !== undefined && lastBracket > at) {
      const name = template.slice(at + 2, template.indexOf(">", at));
      return [(match) => match.groups?.[name] ?? "", name.length + 3];
    }
    const digits = [template.slice(at + 1, at + 3), template.slice(at + 1, at + 2)].find(isGroup);
    if (digits !== undefined) return [(match) => match[+digits] ?? "", digits.length + 1];
    return [() => "$", sign === "$" ? 2 : 1];
  }

  for (let at = 0; at < template.length; ) {
    meter.charge(2 * OBJECT_BYTES);
    const dollar = template.indexOf("$", at);
    const plain = template.slice(at, dollar < 0 ? undefined : dollar);
    const [part, length] = plain === "" ? reference(at) : [(): string => plain, plain.length];
    parts.push(part);
    at += length;
  }
  return parts;
}

export const replacing = {
  /** The keys of the methods by which an object acts as a pattern. */
  patternSymbol: native(
    {},
    (name: "match" | "matchAll" | "replace" | "search" | "split"): symbol => Symbol[name],
  ),

  /** The first place where `needle` occurs, or all that do not overlap. */
  findText: native({}, (input: string, needle: string, all: boolean): Match[] => {
    checkSearch(input, needle);
    const meter = new Meter();
    const matches: Match[] = [];
    for (let index = input.indexOf(needle); index >= 0; ) {
      meter.charge(MATCH_BYTES);
      matches.push(Object.assign([needle] as [string], { index, input, groups: undefined }));
      const next = index + Math.max(needle.length, 1);
      index = all && next <= input.length ? input.indexOf(needle, next) : -1;
    }
    return matches;
  }),

  /** Replaces each match as `template` says. The matches are fresh, so no other thread can reach them. */
  substitute: native({ reads: [1] }, (input: string, matches: Match[], template: string): string => {
    if (matches.length === 0) return input;
    const parts = parseTemplate(template, matches[0]);
    // Parts that expand to nothing take time too.
    charge(matches.length * parts.length * SLOT_BYTES);
    const result = new TextBuilder();
    let copied = 0;
    for (const match of matches) {
      result.append(input.slice(copied, match.index));
      for (const part of parts) result.append(part(match));
      copied = match.index + match[0].length;
    }
    result.append(input.slice(copied));
    return result.text;
  }),
};
