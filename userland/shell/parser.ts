// The shell's grammar, by recursive descent:
//
//   line     = { chain ( ";" | "&" ) } [ chain ]
//   chain    = pipeline { ( "&&" | "||" ) pipeline }
//   pipeline = command { "|" command }
//   command  = one or more words and redirections
import { type Operator, ShellSyntaxError, type Token, tokenize, type Word } from "./tokens.ts";

type Mode = "read" | "write" | "append";

export type Redirection =
  | { readonly descriptor: number; readonly mode: Mode; readonly path: Word }
  | { readonly descriptor: number; readonly copyOf: number };

export interface Command {
  readonly words: Word[];
  readonly redirections: Redirection[];
}

export interface Pipeline {
  /** The operator before it, which decides whether it runs. */
  readonly after: "&&" | "||" | null;
  readonly commands: Command[];
}

export interface Chain {
  readonly pipelines: Pipeline[];
  readonly background: boolean;
  /** As it was typed. */
  readonly text: string;
}

const REDIRECTIONS: Partial<Record<Operator, [descriptor: number, modeOrSource: Mode | number]>> = {
  "<": [0, "read"],
  ">": [1, "write"],
  "1>": [1, "write"],
  ">>": [1, "append"],
  "1>>": [1, "append"],
  "2>": [2, "write"],
  "2>>": [2, "append"],
  "2>&1": [2, 1],
  ">&2": [1, 2],
  "1>&2": [1, 2],
};

class Parser {
  private readonly tokens: Token[];
  private index = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  line(): Chain[] {
    const chains: Chain[] = [];
    while (this.index < this.tokens.length) chains.push(this.chain());
    return chains;
  }

  private accept<Wanted extends Operator>(...operators: Wanted[]): Wanted | null {
    const found = operators.find((operator) => operator === this.tokens[this.index]?.value) ?? null;
    if (found !== null) this.index++;
    return found;
  }

  private chain(): Chain {
    const { start } = this.tokens[this.index];
    const pipelines = [this.pipeline(null)];
    for (let after = this.accept("&&", "||"); after !== null; after = this.accept("&&", "||"))
      pipelines.push(this.pipeline(after));
    const text = this.text.slice(start, this.tokens[this.index - 1].end);
    return { pipelines, text, background: this.accept(";", "&") === "&" };
  }

  private pipeline(after: Pipeline["after"]): Pipeline {
    const commands = [this.command()];
    while (this.accept("|") !== null) commands.push(this.command());
    return { after, commands };
  }

  private command(): Command {
    const command: Command = { words: [], redirections: [] };
    const first = this.index;
    for (; this.index < this.tokens.length; this.index++) {
      const { value } = this.tokens[this.index];
      if (typeof value !== "string") {
        command.words.push(value);
        continue;
      }
      const meaning = REDIRECTIONS[value];
      if (meaning === undefined) break;
      command.redirections.push(this.redirection(...meaning));
    }
    if (this.index > first) return command;
    const side = first < this.tokens.length ? "before" : "after";
    const { value, start } = this.tokens[side === "before" ? first : first - 1];
    throw new ShellSyntaxError(`a command must come ${side} ${value}`, start);
  }

  private redirection(descriptor: number, mode: Mode | number): Redirection {
    if (typeof mode === "number") return { descriptor, copyOf: mode };
    const { value, start } = this.tokens[this.index];
    const path = this.tokens.at(++this.index)?.value;
    if (typeof path !== "object") throw new ShellSyntaxError(`a file name must come after ${value}`, start);
    return { descriptor, mode, path };
  }
}

/** Throws a `ShellSyntaxError`, so no part of a faulty line runs. */
export function parse(line: string): Chain[] {
  return new Parser(line).line();
}

const QUOTED = /'[^']*'|"(?:\\.|[^"\\])*"|\\./g;
const COMMAND_BOUNDARY = /[;&|]|\b(?:then|else|do)\s/;

/**
 * Whether another shell would take the lines after this faulty one as the body of an `if`, a loop or a function.
 * It cannot use the tokens, which end at the first fault.
 */
export function opensBlock(line: string): boolean {
  const bare = line.replace(QUOTED, "_").replace(/(?:^|\s)#.*/, "");
  const firstWords = bare.split(COMMAND_BOUNDARY).map((command) => command.trim().split(/\s/)[0]);
  const count = (...words: string[]): number => firstWords.filter((word) => words.includes(word)).length;
  const functions = count("function") > 0 || /^\s*[\w-]+\s*\(\s*\)/.test(bare) ? 1 : 0;
  return count("if", "for", "while", "until", "case") + functions > count("fi", "done", "esac", "}");
}
