// What strings and regular expressions share: the keys of the pattern methods, and replacing matches.
import { language, replacing } from "sojourn:natives";

export const MATCH = replacing.patternSymbol("match");
export const MATCH_ALL = replacing.patternSymbol("matchAll");
export const REPLACE = replacing.patternSymbol("replace");
export const SEARCH = replacing.patternSymbol("search");
export const SPLIT = replacing.patternSymbol("split");
language.installMembers(Symbol, {
  match: MATCH,
  matchAll: MATCH_ALL,
  replace: REPLACE,
  search: SEARCH,
  split: SPLIT,
});

export type Match = ReturnType<typeof replacing.findText>[number];

/** The most pieces that `split` may give. */
export function splitLimit(limit: unknown): number {
  return (limit === undefined ? -1 : (limit as number)) >>> 0;
}

/** `replacement` is a template, or a function that gives the text for each match. */
export function replaceMatches(input: string, matches: Match[], replacement: unknown): string {
  if (typeof replacement !== "function") return replacing.substitute(input, matches, `${replacement}`);
  let result = "";
  let copied = 0;
  for (const match of matches) {
    const { index, groups } = match;
    const values = groups === undefined ? [...match, index, input] : [...match, index, input, groups];
    result += `${input.slice(copied, index)}${language.apply(replacement, undefined, values)}`;
    copied = index + match[0].length;
  }
  return result + input.slice(copied);
}
