// Breakpoints: lines of the program, the library or the kernel, at whose first step the run stops.
import type { Node } from "oxc-parser";
import { nearest } from "../../base/text/spelling.ts";
import type { Routine, SourceFile } from "../runtime/values.ts";
import type { Debuggee } from "./debuggee.ts";
import { evaluate, parseExpression } from "./expressions.ts";
import {
  CommandError,
  callsOf,
  isShown,
  linesOf,
  routineOf,
  symbolsOf,
  symbolsOfFile,
  topOf,
} from "./stack.ts";

export interface Breakpoint {
  readonly number: number;
  /** A file's name, or the end of it. */
  readonly file: string;
  readonly line: number;
  readonly condition: Node | undefined;
  readonly text: string;
}

function isCalled({ name }: SourceFile, wanted: string): boolean {
  return name === wanted || name.endsWith(`/${wanted}`) || wanted.endsWith(`/${name}`);
}

/** A line that takes no step, such as a comment, stands for the next that does. */
function lineWithStep(file: SourceFile, line: number): number | undefined {
  const lines = symbolsOfFile(file).flatMap(({ lineStarts }) => [...lineStarts.values()]);
  return lines.sort((left, right) => left - right).find((other) => other >= line);
}

/** Of several files that a name fits, the program's own comes first, and then the kernel's. */
export function findFile(files: readonly SourceFile[], wanted: string): SourceFile | undefined {
  const fitting = files.filter((file) => isCalled(file, wanted));
  return fitting.find(({ name }) => name === wanted) ?? fitting.find(({ library }) => !library) ?? fitting[0];
}

export function suggestFile(files: readonly SourceFile[], wanted: string): string {
  const guess = nearest(
    wanted,
    files.map(({ name }) => name.slice(name.lastIndexOf("/") + 1)),
  );
  return guess === null ? "" : ` Did you mean ${guess}?`;
}

/** `place` is LINE, FILE:LINE, FUNCTION or FILE:FUNCTION. */
export function locate(
  place: string,
  files: readonly SourceFile[],
  here: SourceFile | undefined,
): { file: SourceFile | string; line: number } {
  const colon = place.lastIndexOf(":");
  const [fileName, rest] = [colon < 0 ? undefined : place.slice(0, colon), place.slice(colon + 1)];
  const named = fileName === undefined ? undefined : findFile(files, fileName);
  if (/^\d+$/.test(rest)) {
    const file = fileName === undefined ? here : (named ?? fileName);
    if (file === undefined) throw new CommandError("No file is current. Name one, as in main.ts:12.");
    return { file, line: Number(rest) };
  }
  const name = rest.slice(rest.lastIndexOf(".") + 1);
  const candidates =
    fileName === undefined ? [here, ...files.filter(({ library }) => !library), ...files] : [named];
  for (const file of candidates) {
    const routine =
      file?.text.includes(name) &&
      symbolsOfFile(file).find((one) => one.name === name && one.lineStarts.size > 0);
    if (file && routine && name !== "") return { file, line: Math.min(...routine.lineStarts.values()) };
  }
  throw new CommandError(`There is no function ${place}. A place is LINE, FILE:LINE or FUNCTION.`);
}

export class Breakpoints {
  all: Breakpoint[] = [];
  private sites = new WeakMap<Routine, Map<number, Breakpoint[]>>();

  /** Returns what to tell the user. */
  add(number: number, words: string, files: readonly SourceFile[], here: SourceFile | undefined): string {
    const [, place, test] = /^(.*?)(?:\s+if\b\s*(.*))?$/.exec(words) ?? [];
    const condition = test === undefined ? undefined : parseExpression(test);
    const { file, line: wanted } = locate(place, files, here);
    const line = typeof file === "string" ? wanted : lineWithStep(file, wanted);
    if (typeof file !== "string" && line === undefined)
      throw new CommandError(
        `${file.name} has ${linesOf(file).length} lines, and takes no step from line ${wanted} on.`,
      );
    const name = typeof file === "string" ? file : file.name;
    const text = `${name}:${line}${test === undefined ? "" : ` if ${test}`}`;
    this.all.push({
      number,
      file: typeof file === "string" ? `/${name}` : name,
      line: line ?? wanted,
      condition,
      text,
    });
    this.sites = new WeakMap();
    const pending =
      typeof file === "string" ? `, once a file of that name is loaded.${suggestFile(files, name)}` : "";
    return `Breakpoint ${number} at ${text}${pending}`;
  }

  keepOnly(isKept: (number: number) => boolean): void {
    this.all = this.all.filter(({ number }) => isKept(number));
    this.sites = new WeakMap();
  }

  private sitesIn(routine: Routine): Map<number, Breakpoint[]> {
    const sites = new Map<number, Breakpoint[]>();
    const { file } = routine;
    for (const breakpoint of this.all) {
      const isPending = breakpoint.file.startsWith("/");
      if (
        !isShown(file) ||
        !(isPending ? isCalled(file, breakpoint.file.slice(1)) : file.name === breakpoint.file)
      )
        continue;
      const wanted = lineWithStep(file, breakpoint.line);
      for (const [site, line] of symbolsOf(routine).lineStarts)
        if (line === wanted) sites.set(site, [...(sites.get(site) ?? []), breakpoint]);
    }
    this.sites.set(routine, sites);
    return sites;
  }

  /** What to say, if the next step is at a breakpoint. */
  hit(debuggee: Debuggee): string | undefined {
    if (this.all.length === 0) return undefined;
    const top = topOf(debuggee);
    const routine = routineOf(top);
    for (const { number, condition } of (this.sites.get(routine) ?? this.sitesIn(routine)).get(top.site) ??
      []) {
      try {
        const { actor } = debuggee;
        if (!condition || evaluate(condition, { debuggee, actor, call: callsOf(debuggee, actor)[0] }).value)
          return `Breakpoint ${number}`;
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        return `Breakpoint ${number}, whose condition failed: ${error.message}`;
      }
    }
    return undefined;
  }
}
