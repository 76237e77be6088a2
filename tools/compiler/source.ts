// One source text: its syntax tree, and the way from an offset to a line and column.
import { type Program, parseSync } from "oxc-parser";
import { CompileError, type Language, type Position } from "../runtime/artifact.ts";
import { findExcessiveNesting } from "./nesting.ts";

export class Source {
  private readonly lineStarts: number[] = [0];

  constructor(readonly text: string) {
    for (const lineEnd of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(lineEnd.index + lineEnd[0].length);
  }

  position(offset: number): Position {
    let low = 0;
    let high = this.lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low] + 1 };
  }

  refuse(offset: number, message: string): never {
    throw new CompileError(message, this.position(offset));
  }

  parse(language: Language): Program {
    const excess = findExcessiveNesting(this.text);
    if (excess !== undefined)
      this.refuse(excess, "this is nested too deeply or chained too long: split it up");
    const { errors, program } = parseSync(`module.${language}`, this.text, {
      sourceType: "module",
      astType: "ts",
      preserveParens: false,
      showSemanticErrors: true,
    });
    const error = errors.find(({ severity }) => String(severity) === "Error");
    if (error === undefined) return program;
    // Of two labels ("opened here", "expected here") the later one is where the text went wrong.
    const offset = Math.max(0, ...error.labels.map(({ start }) => start));
    return this.refuse(offset, error.helpMessage ? `${error.message} (${error.helpMessage})` : error.message);
  }

  /** Tells this text from others. Private names carry it, so that two files' `#x` never meet. */
  fingerprint(): string {
    let hash = 0x811c9dc5;
    for (let index = 0; index < this.text.length; index++) {
      hash = Math.imul(hash ^ this.text.charCodeAt(index), 0x01000193);
    }
    return (hash >>> 0).toString(36);
  }
}
