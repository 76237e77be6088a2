// Why a program cannot be loaded, in the form that users see.
import type { Position } from "../runtime/artifact.ts";
import type { SourceFile } from "../runtime/values.ts";

const WIDEST_EXCERPT = 160;

export class LoadError extends Error {}

/** `file:line:column: cause`, then the line, with a mark under the place. */
export function errorAt(file: SourceFile, { line, column }: Position, cause: string): LoadError {
  const text = file.text.split(/\r\n?|\n/)[line - 1] ?? "";
  const start = Math.max(0, column - WIDEST_EXCERPT / 2);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they must not reach the terminal
  const excerpt = text.slice(start, start + WIDEST_EXCERPT).replace(/[\0-\x08\n-\x1f\x7f]/g, "?");
  const indent = excerpt.slice(0, column - 1 - start).replace(/[^\t]/g, " ");
  return new LoadError(`${file.name}:${line}:${column}: ${cause}\n  ${excerpt}\n  ${indent}^`);
}
