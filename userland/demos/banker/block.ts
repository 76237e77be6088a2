// Reads the rows under one line of headings: one matrix, or several side by side.
import { type Column, columnsOf } from "./columns.ts";
import { counted, TableError } from "./error.ts";
import { type Line, textsOf } from "./lines.ts";
import { type Entry, type Row, rowOf } from "./rows.ts";
import { type Heading, isCorner, isMatrix } from "./vocabulary.ts";

export interface Block {
  readonly header: Line;
  /** The line of words under the headings, which names the resources. */
  below: Line | null;
  readonly lines: Line[];
}

/** Whether the first column numbers the rows. That it counts up is not enough, since real counts may too. */
function isNumbered({ header, below, lines }: Block, rows: readonly Row[]): boolean {
  const start = rows[0].counts[0];
  if (start > 1 || rows.some(({ words, counts }, index) => words.length > 0 || counts[0] !== start + index))
    return false;
  const fits = (numbers: number): boolean => {
    try {
      return numbers > 0 && columnsOf(header, below, lines[0], numbers).length === numbers;
    } catch (error) {
      if (error instanceof TableError) return false;
      throw error;
    }
  };
  const hasCorner = textsOf([...header.tokens, ...(below?.tokens ?? [])], "word").some(isCorner);
  const { length } = rows[0].counts;
  return fits(length - 1) && (hasCorner || (rows.length > 1 && !fits(length)));
}

/** The cells that a line's last `count` numbers are in. */
function cellsOf({ tokens }: Line, count: number): number[] {
  return tokens.flatMap(({ kind, cell }) => (kind === "number" ? [cell] : [])).slice(-count);
}

/** In a grid, a number that has slipped into an empty cell leaves its row with the right count. */
function checkAlignment(
  first: Line,
  line: Line,
  columns: readonly Column[],
  filled: readonly Column[],
): void {
  const expected = cellsOf(first, columns.length);
  if (line.cells !== first.cells || new Set(expected).size < columns.length) return;
  const wanted = expected.filter((_, index) =>
    filled.some(({ heading }) => heading === columns[index].heading),
  );
  const cells = cellsOf(line, filled.length);
  const missing = wanted.find((cell) => !cells.includes(cell));
  if (missing !== undefined)
    throw new TableError(
      line.number,
      `cell ${missing + 1} has no number, though it has one on line ${first.number}`,
    );
}

function entryOf(row: Row, heading: Heading, filled: readonly Column[]): Entry {
  const places = [...filled.keys()].filter((place) => filled[place].heading === heading);
  const resources = places.flatMap((place) => row.resources?.[place] ?? filled[place].resource ?? []);
  const counts = places.map((place) => row.counts[place]);
  return { ...row, heading, counts, resources: resources.length === 0 ? null : resources };
}

function raggedError({ line, counts, words }: Row, columns: readonly Column[]): TableError {
  const headings = columns.map(({ heading }) => heading);
  const shares = [...new Set(headings)].map(
    (heading) => `${headings.filter((other) => other === heading).length} for ${heading}`,
  );
  const found = counted(counts.length, "number") + (words.length > 1 ? ` beside "${words.join(" ")}"` : "");
  return new TableError(line, `this row has ${found}, but needs ${columns.length}: ${shares.join(", ")}`);
}

export function entriesOf(block: Block): Entry[] {
  const { header, below, lines } = block;
  if (lines.length === 0) return [];
  let rows = lines.map(({ tokens, number }) => rowOf(tokens, number));
  if (isNumbered(block, rows))
    rows = rows.map((row) => ({ ...row, words: [`P${row.counts[0]}`], counts: row.counts.slice(1) }));
  const columns = columnsOf(header, below, lines[0], rows[0].counts.length);
  const matrices = columns.filter(({ heading }) => isMatrix(heading));
  const isRepeat = ({ counts }: Row): boolean =>
    counts.length === columns.length &&
    columns.every(({ heading }, place) => isMatrix(heading) || counts[place] === rows[0].counts[place]);

  // Available and Total stand on the first row. The others leave them out, or repeat them.
  return rows.flatMap((row, index) => {
    const given = index === 0 ? columns : matrices;
    const filled = isRepeat(row) ? columns : given;
    if (row.counts.length !== filled.length) throw raggedError(row, given);
    checkAlignment(lines[0], lines[index], columns, filled);
    return [...new Set(given.map(({ heading }) => heading))].map((heading) => entryOf(row, heading, filled));
  });
}
