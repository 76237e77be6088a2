// Cuts a table's text into a header and rows of cells, whatever stands between them.
import { splitLines } from "../../base/text/encoding.ts";
import { TableError } from "./task.ts";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Grid {
  readonly separator: string;
  readonly header: Row;
  readonly rows: readonly Row[];
}

/** Without any of these, spaces stand between the cells. */
const SEPARATORS = ["\t", ";", ",", "|", "&"];
/** In lines. */
const LONGEST_TITLE = 50;
const COMMENT = /^\s*(?:#(?!\d)|\/\/|```|\\[a-z]+rule|\\hline|\\end)/;
/** An empty row, or a rule. */
const NO_CONTENT = /^[\s,;|&"+:=_\u2500-\u257f-]*$/;
/** Words with single spaces between them. */
const PHRASE = /\S+(?: \S+)*/g;
/** A word, with the unit that may follow it. */
const WORD = /\S+(?: (?:[([]\S+[)\]]|[mµμu]?s)(?= |$))?/g;

function linesOf(text: string): string[] {
  if (text.startsWith("PK\x03\x04"))
    throw new TableError(null, "this is a workbook or a document: save the table as CSV or as plain text");
  if (text.includes("\0"))
    throw new TableError(null, "this is not text, or is UTF-16 without a byte-order mark. Save it as UTF-8");
  const plain = text
    .replace(/\p{Cc}\[[\d;]*m/gu, (code) => (code.startsWith("\x1b") ? "" : code))
    .replace(/[\ufeff\u200b\u200e\u200f\u2060]|(?![\t\r\n])\p{Cc}/gu, "")
    .replace(/\p{Zs}/gu, " ")
    .replace(/[│┃║]/g, "|")
    .replace(/[“”]/g, '"');
  return splitLines(plain.replaceAll("\r\r\n", "\n"));
}

/** The row that begins at `lines[first]`, and how many lines it takes: a quoted cell may hold line ends. */
function splitDelimited(lines: readonly string[], first: number, separator: string): [string[], number] {
  const cells = [""];
  let isQuoted = false;
  for (let index = first; index < lines.length; index++) {
    const line = separator === "&" ? lines[index].replace(/\\\\.*/, "") : lines[index];
    for (let place = 0; place < line.length; place++) {
      const character = line[place];
      const last = cells.length - 1;
      if (isQuoted && character === '"' && line[place + 1] === '"') cells[last] += line[place++];
      else if (character === '"' && (isQuoted || cells[last].trim() === "")) isQuoted = !isQuoted;
      else if (character === separator && !isQuoted) cells.push("");
      else cells[last] += character;
    }
    if (!isQuoted) return [cells.map((cell) => cell.trim().replaceAll("\t", " ")), index - first + 1];
    cells[cells.length - 1] += " ";
  }
  return [[], 0];
}

/** Columns that are lined up may have empty cells, which only their places tell. */
function splitSpaced(text: string, header: string, count: number, endsInBody: boolean): string[] | null {
  const words: string[] = text.match(WORD) ?? [];
  const phrases = [...text.matchAll(PHRASE)];
  if (phrases.length === count) return phrases.map(([phrase]) => phrase);
  const headings = [...header.matchAll(headingPattern(header, count))];
  const isLinedUp = / {2}/.test(header.trim()) || / {2}/.test(text.trim());
  if (words.length === count && !(endsInBody && isLinedUp)) return words;
  if (!isLinedUp)
    return endsInBody && words.length > count
      ? [...words.slice(0, count - 1), words.slice(count - 1).join(" ")]
      : null;
  const cells = headings.map(() => "");
  for (const { 0: word, index: left } of text.matchAll(WORD)) {
    const isOver = ({ 0: heading, index }: RegExpExecArray): boolean =>
      left < index + heading.length && index < left + word.length;
    const isInBody = endsInBody && left >= headings[count - 1].index;
    const columns = isInBody
      ? [count - 1]
      : headings.flatMap((heading, column) => (isOver(heading) ? column : []));
    if (columns.length !== 1 || (cells[columns[0]] !== "" && !isInBody)) return null;
    cells[columns[0]] = `${cells[columns[0]]} ${word}`.trim();
  }
  return cells;
}

function headingPattern(header: string, count: number): RegExp {
  return header.match(PHRASE)?.length === count ? PHRASE : WORD;
}

interface Header {
  readonly index: number;
  /** In lines. */
  readonly length: number;
  readonly separator: string;
  readonly cells: string[];
}

/** Some programs write the header as a comment. */
function uncommented(line: string): string {
  return line.replace(/^(\s*)#(?=\s*\w)/, "$1 ");
}

/** The line, and the way to cut it, that gives the most headings. What stands above it is a title. */
function findHeader(lines: readonly string[], isHeading: (cell: string) => boolean): Header | null {
  let best: Header | null = null;
  let most = 0;
  for (let index = 0; index < Math.min(lines.length, LONGEST_TITLE); index++) {
    const text = uncommented(lines[index]);
    const ways: Header[] = [PHRASE, WORD].map((pattern) => ({
      index,
      length: 1,
      separator: " ",
      cells: text.match(pattern) ?? [],
    }));
    for (const separator of SEPARATORS.filter((candidate) => text.includes(candidate))) {
      const [cells, length] = splitDelimited([text, ...lines.slice(index + 1, index + 9)], 0, separator);
      ways.unshift({ index, length, separator, cells });
    }
    let isCertain = false;
    for (const way of ways) {
      const known = way.cells.filter(isHeading).length;
      const unknown = way.cells.filter((cell) => cell !== "").length - known;
      // A title or a comment may well hold a heading or two among its other words.
      const isLikely = COMMENT.test(lines[index])
        ? unknown === 0
        : known > (way.separator === " " ? unknown : Math.min(unknown, 1));
      if (!isLikely || known <= most) continue;
      [best, most, isCertain] = [way, known, unknown === 0 && known > 2];
    }
    if (isCertain) break;
  }
  return best;
}

/** Null if there is no header. `isBody` tells the one heading whose cells hold spaces. */
export function readGrid(
  text: string,
  isHeading: (cell: string) => boolean,
  isBody: (cell: string) => boolean,
): Grid | null {
  const lines = linesOf(text);
  const best = findHeader(lines, isHeading);
  if (best === null) return null;

  const { separator, cells: headings } = best;
  const headerText = uncommented(lines[best.index]);
  const rows: Row[] = [];
  for (let index = best.index + best.length; index < lines.length; index++) {
    if (NO_CONTENT.test(lines[index]) || COMMENT.test(lines[index])) continue;
    const line = index + 1;
    lines[index] = lines[index].replace(/\s(?:#|\/\/)\s[^"]*$/, "");
    if (separator === " ") {
      const cells = splitSpaced(
        lines[index],
        headerText,
        headings.length,
        isBody(headings[headings.length - 1]),
      );
      if (cells === null)
        throw new TableError(
          line,
          `these cells do not match the ${headings.length} headings. Put commas between cells, or two spaces and - for an empty one`,
        );
      rows.push({ line, cells });
    } else {
      const [cells, length] = splitDelimited(lines, index, separator);
      if (length === 0) throw new TableError(line, "a quotation mark is opened here, and never closed");
      rows.push({ line, cells });
      index += length - 1;
    }
  }
  return { separator, header: { line: best.index + 1, cells: headings }, rows };
}
