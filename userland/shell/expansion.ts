// Turns a word into arguments: fills in parameters, then matches `*` and `?` against file names.
import { kindOf, visibleNames } from "../common/paths.ts";
import type { Word } from "./tokens.ts";

const ANY_TEXT = 0;
const ANY_CHARACTER = 1;

/** Single characters and wildcards. Wildcards are not strings, so a quoted `*` cannot pass for one. */
type Pattern = (string | typeof ANY_TEXT | typeof ANY_CHARACTER)[];

function isLiteral(pattern: Pattern): boolean {
  return pattern.every((element) => typeof element === "string");
}

/** On a mismatch only the latest `*` needs to take more, so this never takes exponential time. */
function matches(pattern: Pattern, name: string[]): boolean {
  let next = 0;
  let star = -1;
  let starEnd = 0;
  for (let position = 0; position < name.length; ) {
    if (pattern[next] === ANY_TEXT) [star, starEnd] = [next++, position];
    else if (pattern[next] === ANY_CHARACTER || pattern[next] === name[position])
      [next, position] = [next + 1, position + 1];
    else if (star >= 0) [next, position] = [star + 1, ++starEnd];
    else return false;
  }
  return pattern.slice(next).every((element) => element === ANY_TEXT);
}

/** The paths that start with `directory`, which is empty or ends in a slash, and go on as `pattern` says. */
function findPaths(directory: string, pattern: Pattern): string[] {
  const slash = pattern.indexOf("/");
  const first = slash < 0 ? pattern : pattern.slice(0, slash);
  const names = isLiteral(first)
    ? [first.join("")]
    : visibleNames(directory, first[0] === "." ? "." : "").filter((name) => matches(first, [...name]));
  if (slash >= 0) return names.flatMap((name) => findPaths(`${directory}${name}/`, pattern.slice(slash + 1)));
  return names
    .map((name) => directory + name)
    .filter((path) => (path.endsWith("/") ? kindOf(path) === "directory" : kindOf(path) !== null));
}

/** A pattern that matches nothing stays as it is. An empty word with no quotes in it disappears. */
export function expand(word: Word, parameter: (name: string) => string): string[] {
  const pattern: Pattern = [];
  let text = "";
  for (const piece of word) {
    const value = piece.kind === "parameter" ? parameter(piece.text) : piece.text;
    text += value;
    for (const character of value) {
      const isWildcard = piece.kind === "bare" && (character === "*" || character === "?");
      if (isWildcard) pattern.push(character === "*" ? ANY_TEXT : ANY_CHARACTER);
      else pattern.push(character);
    }
  }
  if (text === "") return word.some(({ kind }) => kind === "quoted") ? [""] : [];
  const paths = isLiteral(pattern) ? [] : findPaths("", pattern);
  return paths.length > 0 ? paths : [text];
}
