// Cuts a table's text into lines of numbers, headings and other words, whatever stands between them.
import { TableError } from "./error.ts";
import { type Heading, headingOf, isFiller, isRemark, withPlainPhrases } from "./vocabulary.ts";

export interface Token {
  readonly kind: "number" | "heading" | "word";
  /** A heading is in its plain spelling. A number is anything that tries to be one. */
  readonly text: string;
  /** Which cell of its line it is in. */
  readonly cell: number;
}

export interface Line {
  readonly number: number;
  readonly tokens: readonly Token[];
  readonly cells: number;
}

const QUOTED_CELL = /(^|[,;\t]) *"([^"]*)" *(?=[,;\t]|$)/gm;
const BETWEEN_CELLS = /[,;\t|│┃║、]/;
const BETWEEN_WORDS = /[\s()[\]{}<>⟨⟩=:*`"'“”‘’_?!→\u2500-\u257f]+/;
/** Stands for a line end inside a quoted cell, which counts as a line but does not end the row. */
const INNER_LINE_END = "\v";

/** Refuses what is not text. */
export function requireText(text: string): string {
  if (text.startsWith("PK\x03\x04"))
    throw new TableError(null, "this is a workbook or a document: save the table as CSV or as plain text");
  if (!text.includes("\0")) return text;
  throw new TableError(null, "this is not text, or is UTF-16 without a byte-order mark. Save it as UTF-8");
}

function tidied(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/\p{Cc}\[[\d;]*m/gu, (code) => (code.startsWith("\x1b") ? "" : code))
    .replace(/\r\r?\n?|[\v\x85\u2028\u2029]/g, "\n")
    .replace(/[\ufeff\u200b-\u200f\u2060]|(?![\t\n])\p{Cc}/gu, "")
    .replace(/<br *\/?>/gi, " ")
    .replace(QUOTED_CELL, (_, before: string, cell: string) => {
      return before + cell.replace(/[,;\t]/g, " ").replaceAll("\n", INNER_LINE_END);
    });
}

function tokensOfWord(word: string, cell: number): Token[] {
  // A spreadsheet may write 3 as 3.0 or 3.00, but 3.000 could be three thousand.
  if (/^[-+−–]?\.?\d[\d.]*$/.test(word))
    return [{ kind: "number", text: word.replace(/\.0{0,2}$/, ""), cell }];
  const text = word.replace(/\.$/, "");
  // Rules, and what people and programs put in a cell that is empty.
  if (!/[\p{L}\p{N}\p{So}]/u.test(text) || /^(?:nan|n\/?a|null)$/i.test(text) || isFiller(text)) return [];
  // A heading can have a name stuck to it, as in AllocA, Max-B or Request1.
  const [, stem = text, name] = /^([A-Z]?[a-z]+)[-.]?([A-Z]\d*|\d+)$/.exec(text) ?? [];
  const heading = headingOf(stem);
  if (heading === undefined) return [{ kind: "word", text, cell }];
  const token: Token = { kind: "heading", text: heading, cell };
  return name === undefined ? [token] : [token, { kind: "word", text: name, cell }];
}

function lineOf(text: string, number: number): Line {
  const cells = text
    .replace(/(\S)\s+(?:#|\/\/)\s.*/, "$1")
    // A number that is marked as a label, as in "0:" or "1)", names a process. So does P_0.
    .replace(/^\s*(\d+)[.)]\s/, "P$1 ")
    .replace(/(^|\s)(\d+) *[:=]/, "$1P$2 ")
    .replace(/([a-z])_(\d)/gi, "$1$2")
    .split(BETWEEN_CELLS);
  const tokens = cells.flatMap((cell, index) => {
    if (/^ *\d+ *$/.test(cell)) return [{ kind: "number", text: cell.trim(), cell: index } as const];
    return withPlainPhrases(cell)
      .split(BETWEEN_WORDS)
      .flatMap((word) => tokensOfWord(word, index));
  });
  // After # comes a comment, or a heading in Markdown.
  const isComment = /^\s*(?:#|\/\/)/.test(text) && tokens.some(({ kind }) => kind === "number");
  return { number, tokens: isComment || /^\s*```/.test(text) ? [] : tokens, cells: cells.length };
}

/** Leaves out a grid's column of remarks, which could hold anything. */
function withoutRemarks(lines: Line[]): Line[] {
  const isRemarks = ({ text }: Token): boolean => isRemark(text);
  const header = lines.find(
    ({ tokens, cells }) =>
      cells > 2 && tokens.some(isRemarks) && tokens.some(({ kind }) => kind === "heading"),
  );
  if (header === undefined) return lines;
  const column = header.tokens.find(isRemarks)?.cell;
  return lines.map((line) =>
    line.cells === header.cells
      ? { ...line, tokens: line.tokens.filter(({ cell }) => cell !== column) }
      : line,
  );
}

export function linesOf(text: string): Line[] {
  let next = 1;
  const lines = tidied(text)
    .split("\n")
    .flatMap((line) => {
      const number = next;
      next += line.split(INNER_LINE_END).length;
      // A matrix in nested brackets has all its rows on one line.
      const rows = /\[ *\[|\{ *\{/.test(line) ? line.split(/[\]}] *,? *[[{]/) : [line];
      return rows.map((row) => lineOf(row, number));
    });
  return withoutRemarks(lines);
}

export function textsOf(tokens: readonly Token[], kind: Token["kind"]): string[] {
  return tokens.filter((token) => token.kind === kind).map(({ text }) => text);
}

/** If most numbers have the same two or more digits: the lines with those numbers cut into digits, and one of them. */
export function withDigitsApart(lines: readonly Line[]): { lines: Line[]; example: string } | null {
  const numbers = lines
    .flatMap(({ tokens }) => textsOf(tokens, "number"))
    .sort((left, right) => left.length - right.length);
  const width = numbers[numbers.length >> 1]?.length ?? 0;
  const isPacked = (text: string): boolean => text.length === width && /^\d+$/.test(text);
  const packed = numbers.filter(isPacked);
  if (width < 2 || packed.length * 2 <= numbers.length) return null;
  const cut = (token: Token): Token[] =>
    token.kind === "number" ? [...token.text].map((text) => ({ ...token, text })) : [token];
  return {
    lines: lines.map((line) =>
      textsOf(line.tokens, "number").every(isPacked) ? { ...line, tokens: line.tokens.flatMap(cut) } : line,
    ),
    example: packed.find((text) => text.startsWith("0")) ?? packed[0],
  };
}

export interface Segment {
  readonly heading: Heading;
  readonly tokens: Token[];
}

/** Each heading with what follows it, and what comes before the first. */
export function segmentsOf({ tokens }: Line): { lead: Token[]; segments: Segment[] } {
  const lead: Token[] = [];
  const segments: Segment[] = [];
  for (const token of tokens) {
    if (token.kind === "heading") segments.push({ heading: token.text as Heading, tokens: [] });
    else (segments.at(-1)?.tokens ?? lead).push(token);
  }
  return { lead, segments };
}
