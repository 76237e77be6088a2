// Works out from a block's headings what each number in a row stands for.
import { counted, TableError } from "./error.ts";
import { type Line, segmentsOf, type Token, textsOf } from "./lines.ts";
import { type Heading, isCorner } from "./vocabulary.ts";

export interface Column {
  readonly heading: Heading;
  readonly resource?: string;
}

/** "ABC" is how a textbook's "A B C" often comes out when it is copied. */
function spelledOut(words: readonly string[]): string[] {
  return words.flatMap((word) => ("ABCDEFGH".startsWith(word) ? [...word] : [word]));
}

function namesIn(tokens: readonly Token[]): string[] {
  return spelledOut(textsOf(tokens, "word").filter((word) => !isCorner(word)));
}

/** Each heading spans the same number of columns, and the line below may name them. */
function spanned(headings: readonly Heading[], below: Line | null, first: Line, numbers: number): Column[] {
  const names = below === null ? [] : namesIn(below.tokens);
  if (below === null || names.length === 0) {
    const width = numbers / headings.length;
    if (Number.isInteger(width)) return headings.flatMap((heading) => Array(width).fill({ heading }));
    const sharers = headings.join(", ");
    throw new TableError(
      first.number,
      `${counted(numbers, "number")} cannot be shared equally by ${sharers}`,
    );
  }
  const keys = names.map((name) => name.toLowerCase());
  const width = new Set(keys).size;
  const isComplete = names.length === width * headings.length;
  if (!isComplete && (keys.length % width > 0 || keys.some((key, place) => key !== keys[place % width])))
    throw new TableError(
      below.number,
      `each heading must have the same resources, but these are ${names.join(" ")}`,
    );
  return headings.flatMap((heading, index) => {
    const start = isComplete ? index * width : 0;
    return names.slice(start, start + width).map((resource) => ({ heading, resource }));
  });
}

/** `below` is the line of words under `header`, if any. The `first` row has this many `numbers`. */
export function columnsOf(header: Line, below: Line | null, first: Line, numbers: number): Column[] {
  const { segments } = segmentsOf(header);
  const headings = segments.map(({ heading }) => heading);
  const beside = segments.map(({ tokens }) => namesIn(tokens));
  // After a lone heading, words that cannot be its columns only describe it.
  const areRemarks = headings.length === 1 && (below !== null || beside[0].length !== numbers);

  if (beside.flat().length > 0 && !areRemarks) {
    if (beside.some((names) => names.length === 0)) {
      const known = "Allocation, Max, Need, Request, Available and Total";
      throw new TableError(header.number, `"${beside.flat()[0]}" is no heading. The headings are ${known}`);
    }
    return headings.flatMap((heading, index) => beside[index].map((resource) => ({ heading, resource })));
  }
  if (new Set(headings).size === headings.length) return spanned(headings, below, first, numbers);

  // A heading over every column.
  const names = below === null ? [] : namesIn(below.tokens);
  if (below !== null && names.length !== headings.length)
    throw new TableError(below.number, `${counted(names.length, "name")} under ${headings.length} headings`);
  return headings.map((heading, index) => ({ heading, resource: names[index] }));
}
