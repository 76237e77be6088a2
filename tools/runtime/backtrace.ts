// Where a stopped thread stands, in source terms.
import type { Frame } from "./processor.ts";
import { Closure } from "./values.ts";

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The function, or "" at a module's top level. */
  readonly name: string;
}

const LONGEST_BACKTRACE = 16;

/** The calls in progress outside library code, innermost first, down to the nearest barrier. */
export function placesOf(top: Frame | undefined, most: number = Number.POSITIVE_INFINITY): Place[] {
  const places: Place[] = [];
  for (let frame = top; frame !== undefined && places.length < most; frame = frame.caller) {
    const { name, kind, file, sites, barrier } = Closure.routine(frame.closure);
    if (barrier) break;
    if (file && !file.library) {
      const [line, column] = sites[frame.site];
      places.push({ file: file.name, line, column, name: kind === "constructor" ? `new ${name}` : name });
    }
    // Below a module lie the modules that have yet to start.
    if (kind === "module") break;
  }
  return places;
}

/** The `at` lines of an error's stack, each with a line break in front. Recursion is folded. */
export function formatBacktrace(top: Frame | undefined): string {
  return formatPlaces(placesOf(top));
}

export function formatPlaces(places: readonly Place[]): string {
  const runs: { text: string; count: number }[] = [];
  for (const { file, line, column, name } of places) {
    const text = name === "" ? `${file}:${line}:${column}` : `${name} (${file}:${line}:${column})`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) => `at ${text}${count > 1 ? `, ${count} times` : ""}`);
  const excess = lines.length - LONGEST_BACKTRACE;
  if (excess > 1) lines.splice(LONGEST_BACKTRACE / 2, excess, `... ${excess} more`);
  return lines.map((line) => `\n    ${line}`).join("");
}
