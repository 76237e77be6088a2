// One row of numbers, with the words around it.
import { TableError } from "./error.ts";
import { type Token, textsOf } from "./lines.ts";
import type { Heading } from "./vocabulary.ts";

const LARGEST_COUNT = 10 ** 12;

export interface Row {
  /** Null for a request from the command line. */
  readonly line: number | null;
  /** Its label, if it has one. */
  readonly words: readonly string[];
  readonly counts: readonly number[];
  /** The resource that each count is of, where the table says so. */
  readonly resources: readonly string[] | null;
}

/** A row, and the heading that it stands under. */
export interface Entry extends Row {
  readonly heading: Heading;
}

function countOf(text: string, line: number | null): number {
  if (/^0\d/.test(text))
    throw new TableError(line, `"${text}" starts with 0: if it is several numbers, put spaces between them`);
  if (!/^\+?\d+$/.test(text)) throw new TableError(line, `"${text}" is not a whole number, 0 or more`);
  if (Number(text) > LARGEST_COUNT) throw new TableError(line, `${text} is too large`);
  return Number(text);
}

/** Words may stand around the numbers. Between them, they must name the resources: "A=3 B=2", or "3 A, 2 B". */
export function rowOf(tokens: readonly Token[], line: number | null): Row {
  const counts = textsOf(tokens, "number").map((text) => countOf(text, line));
  const places = [...tokens.keys()].filter((place) => tokens[place].kind === "number");
  const [first, last] = [places[0], places[places.length - 1]];
  const between = textsOf(tokens.slice(first, last), "word");
  if (counts.length < 2 || between.length === 0)
    return { line, words: textsOf(tokens, "word"), counts, resources: null };

  const side = last + 1 < tokens.length ? 1 : -1;
  const names = places.map((place) => tokens[place + side]);
  if (between.length !== counts.length - 1 || names.some((name) => name?.kind !== "word"))
    throw new TableError(line, `"${between[0]}" stands where a number should`);
  const others = tokens.filter((token) => !names.includes(token));
  return { line, words: textsOf(others, "word"), counts, resources: textsOf(names, "word") };
}
