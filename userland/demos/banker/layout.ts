// Goes down a table's lines, tells headings from rows and from titles, and puts each row under its heading.
import { type Block, entriesOf } from "./block.ts";
import { TableError } from "./error.ts";
import { type Line, linesOf, segmentsOf, textsOf } from "./lines.ts";
import { type Entry, rowOf } from "./rows.ts";
import { blocksOfUnheaded, ORDER_ASSUMED } from "./unheaded.ts";
import { isCorner, isMatrix, isSymbol, isTitleWord } from "./vocabulary.ts";

export interface Layout {
  readonly entries: Entry[];
  /** What was assumed or left out, which the user must be told. */
  readonly notes: string[];
}

function proseWordsOf({ tokens }: Line): string[] {
  return textsOf(tokens, "word").filter((word) => !isSymbol(word) && !isCorner(word));
}

/** Whether it ends in two or more counts, none as long as a year. */
function endsAsRow({ tokens }: Line): boolean {
  const ending = tokens.slice(tokens.findIndex(({ kind }) => kind === "number"));
  return ending.length >= 2 && ending.every(({ kind, text }) => kind === "number" && text.length < 4);
}

/** "The allocation state" reads like a heading, but no one matrix has a first row half as long again as its second. */
function isUnderTitle({ header, lines }: Block): boolean {
  if (lines.length < 2 || textsOf(header.tokens, "heading").length > 1 || proseWordsOf(header).length === 0)
    return false;
  const [first, second] = lines.map(({ tokens }) => textsOf(tokens, "number").length);
  return (
    first * 2 === second * 3 &&
    textsOf(header.tokens, "word").length !== first &&
    header.tokens[0].kind !== "heading"
  );
}

class LayoutReader {
  readonly #layout: Layout = { entries: [], notes: [] };
  readonly #unheaded: Line[] = [];
  #unheadedNames: Line | null = null;
  #block: Block | null = null;
  /** The line before, if it held only symbols, which may name the columns of this one. */
  #symbols: Line | null = null;
  #hasBegun = false;

  read(line: Line): void {
    const hasNumbers = line.tokens.some(({ kind }) => kind === "number");
    const hasHeadings = line.tokens.some(({ kind }) => kind === "heading");
    if (!hasNumbers) {
      if (hasHeadings) this.#start({ header: line, below: null, lines: [] });
      else this.#readWords(line);
    } else if (this.#isSentence(line)) {
      if (this.#hasBegun) this.#layout.notes.push(`Line ${line.number} is taken as a remark, and left out.`);
      this.#start(null);
    } else {
      if (hasHeadings) this.#readHeadedRow(line);
      else this.#readRow(line);
      this.#hasBegun = true;
    }
    this.#symbols = !hasNumbers && !hasHeadings && proseWordsOf(line).length === 0 ? line : null;
  }

  finish(): Layout {
    this.#start(null);
    const { entries, notes } = this.#layout;
    if (this.#unheaded.length === 0) return this.#layout;
    if (entries.some(({ heading }) => isMatrix(heading) && heading !== "Request"))
      throw new TableError(this.#unheaded[0].number, "these numbers stand under no heading that is known");
    const types = entries.find(({ heading }) => !isMatrix(heading))?.counts.length;
    entries.push(...blocksOfUnheaded(this.#unheaded, this.#unheadedNames, types).flatMap(entriesOf));
    notes.push(ORDER_ASSUMED);
    return this.#layout;
  }

  /** Ends the block before. One that has no rows was only a title. */
  #start(block: Block | null): void {
    const ended = this.#block;
    if (ended !== null && isUnderTitle(ended)) this.#unheaded.push(...ended.lines);
    else if (ended !== null) this.#layout.entries.push(...entriesOf(ended));
    this.#block = block;
  }

  /** Whether a line with numbers in it is a title or a remark all the same. */
  #isSentence(line: Line): boolean {
    const [words, numbers] = [textsOf(line.tokens, "word"), textsOf(line.tokens, "number")];
    const headings = textsOf(line.tokens, "heading");
    const prose = proseWordsOf(line).length;
    if (line.tokens[0].kind === "heading") return false;
    if (headings.includes("Request") && (this.#hasBegun || words.some(isSymbol))) return false;
    if (isTitleWord(line.tokens[0].text) && !this.#hasBegun && headings.length === 0 && numbers.length < 3)
      return true;
    if (this.#hasBegun || (headings.length === 0 && this.#block !== null))
      return prose >= 2 && words.length > Math.max(2, numbers.length);
    return prose > Math.min(1, headings.length) && words.length + 1 >= numbers.length && !endsAsRow(line);
  }

  #readWords(line: Line): void {
    const block = this.#block;
    const [{ text }, another] = line.tokens;
    if (block?.lines.length === 0 && block.below === null) block.below = line;
    else if (this.#hasBegun && another === undefined && /^\p{L}\d+$/u.test(text))
      throw new TableError(line.number, `the row of ${text} has no numbers`);
    else this.#start(null);
  }

  #readRow(line: Line): void {
    const block = this.#block;
    if (block === null) {
      this.#unheadedNames ??= this.#symbols;
      this.#unheaded.push(line);
      return;
    }
    block.lines.push(line);
    if (!segmentsOf(block.header).segments.some(({ heading }) => isMatrix(heading))) this.#start(null);
  }

  /** As in "Available: 3 3 2", "P1 requests 1 0 2" and "P0 has 5, max 10". */
  #readHeadedRow(line: Line): void {
    const { lead, segments } = segmentsOf(line);
    const symbols = textsOf(this.#symbols?.tokens ?? [], "word").filter(isSymbol);
    // Further rows of a matrix may follow its first.
    const header = { ...line, tokens: line.tokens.filter(({ kind }) => kind === "heading") };
    const goesOn = segments.length === 1 && isMatrix(segments[0].heading);
    this.#start(goesOn ? { header, below: this.#symbols, lines: [] } : null);
    for (const { heading, tokens } of segments) {
      const row = rowOf([...lead, ...tokens], line.number);
      if (row.counts.length === 0) throw new TableError(line.number, `${heading} has no numbers after it`);
      const above = symbols.length === row.counts.length ? symbols : null;
      this.#layout.entries.push({ ...row, heading, resources: row.resources ?? above });
    }
  }
}

export function layoutOf(text: string, lines: readonly Line[] = linesOf(text)): Layout {
  const reader = new LayoutReader();
  for (const line of lines) if (line.tokens.length > 0) reader.read(line);
  return reader.finish();
}
