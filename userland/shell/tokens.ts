// Cuts a command line into words and operators. Quotes end here: each piece of a word remembers its own.

export interface Piece {
  /** Only in a bare piece is `*` a pattern. A parameter's text is its one-character name. */
  readonly kind: "bare" | "quoted" | "parameter";
  text: string;
}

export type Word = readonly Piece[];

/** Longer ones come first, so that `>>` is not read as two `>`. */
const OPERATORS = [
  "2>&1",
  "1>&2",
  "2>>",
  "1>>",
  ">&2",
  "&&",
  "||",
  ">>",
  "2>",
  "1>",
  "|",
  "&",
  ";",
  "<",
  ">",
] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Token {
  readonly value: Word | Operator;
  /** Its place in the line. */
  readonly start: number;
  readonly end: number;
}

/** A command that is copied from a handout may come with no-break spaces. */
export const BLANKS = " \t\r\xa0";
export const OPERATOR_STARTS = "|&;<>";
const PARAMETERS = "?!$#0123456789";

/** The words that make a loop or a condition in other shells, where they start a command. */
const KEYWORDS = "for while until do done if then elif else fi case esac function".split(" ");
const SEPARATORS: readonly unknown[] = [undefined, ";", "&", "&&", "||", "|"];

export class ShellSyntaxError extends Error {
  constructor(
    cause: string,
    readonly position: number,
  ) {
    super(cause);
  }
}

function startsVariable(character: string): boolean {
  return character === "_" || character === "{" || character.toLowerCase() !== character.toUpperCase();
}

class Scanner {
  private position = 0;
  private pieces: Piece[] = [];

  constructor(private readonly line: string) {}

  next(): Token | null {
    const { line } = this;
    while (this.position < line.length && BLANKS.includes(line[this.position])) this.position++;
    const start = this.position;
    if (start === line.length || line[start] === "#") return null;
    if (line.startsWith("<<", start)) throw new ShellSyntaxError("this shell has no here-documents", start);
    const operator = OPERATORS.find((spelling) => line.startsWith(spelling, start));
    this.position += operator?.length ?? 0;
    const value = operator ?? this.word();
    return { value, start, end: this.position };
  }

  private add(kind: Piece["kind"], text: string): void {
    const last = this.pieces.at(-1);
    if (last?.kind === kind && kind !== "parameter") last.text += text;
    else this.pieces.push({ kind, text });
  }

  private word(): Word {
    const { line } = this;
    this.pieces = [];
    while (this.position < line.length && !(BLANKS + OPERATOR_STARTS).includes(line[this.position])) {
      const at = this.position++;
      const character = line[at];
      if (character === "'" || character === '"') this.quotation(at);
      else if (character === "$") this.dollar("bare");
      else if (character === "\\") {
        if (this.position === line.length) throw new ShellSyntaxError("nothing follows this backslash", at);
        this.add("quoted", line[this.position++]);
      } else if ("()`".includes(character))
        throw new ShellSyntaxError(`this shell has no use for ${character}, so put it in quotes`, at);
      else this.add("bare", character);
    }
    return this.pieces;
  }

  private quotation(start: number): void {
    const { line } = this;
    const quote = line[start];
    // Even with nothing between them, quotes make a word.
    this.add("quoted", "");
    for (let character = line[this.position++]; character !== quote; character = line[this.position++]) {
      if (this.position > line.length) throw new ShellSyntaxError(`this ${quote} is never closed`, start);
      if (quote === "'") this.add("quoted", character);
      else if (character === "$") this.dollar("quoted");
      else if (character === "\\" && '"\\$`'.includes(line[this.position] ?? " "))
        this.add("quoted", line[this.position++]);
      else this.add("quoted", character);
    }
  }

  /** A `$` that starts nothing stands for itself, as at the end of a regular expression. */
  private dollar(kind: Piece["kind"]): void {
    const name = this.line[this.position] ?? " ";
    if (PARAMETERS.includes(name)) this.add("parameter", this.line[this.position++]);
    else if (name === "(" || startsVariable(name)) {
      const missing = name === "(" ? "command substitution" : "variables";
      throw new ShellSyntaxError(`this shell has no ${missing}; for a plain $, write \\$`, this.position - 1);
    } else this.add(kind, "$");
  }
}

export function tokenize(line: string): Token[] {
  const scanner = new Scanner(line);
  const tokens: Token[] = [];
  for (let token = scanner.next(); token !== null; token = scanner.next()) {
    const text = line.slice(token.start, token.end);
    // Taken as an unknown command, `if` would fail, and what it was meant to guard would then run.
    if (KEYWORDS.includes(text) && SEPARATORS.includes(tokens.at(-1)?.value))
      throw new ShellSyntaxError(
        `this shell has no "${text}"; use && and ||, or write a program`,
        token.start,
      );
    tokens.push(token);
  }
  return tokens;
}

/** Spells `text` so that the shell reads it back as it is, within one word. */
export function escapeWord(text: string): string {
  const special = `${BLANKS}${OPERATOR_STARTS}'"\\$#*?()\``;
  return [...text].map((character) => (special.includes(character) ? `\\${character}` : character)).join("");
}
