// Breakpoints: lines of the program, the library or the kernel, at which the run stops.
import type { Node } from "oxc-parser";
import { nearest } from "../../base/text/spelling.ts";
import { LINE_SLOTS } from "../compiler/emit-stepping.ts";
import type { Routine, SourceFile } from "../runtime/values.ts";
import type { BreakpointInfo, StopReason } from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";
import { evaluate, parseExpression } from "./expressions.ts";
import {
  CommandError,
  callAt,
  isShown,
  linesOf,
  routineOf,
  symbolsOf,
  symbolsOfFile,
  topOf,
} from "./stack.ts";
import { didYouMean } from "./wording.ts";

const NO_LINES = new Uint8Array(LINE_SLOTS);

interface Breakpoint {
  readonly info: BreakpointInfo;
  readonly test: Node | undefined;
  /** For a breakpoint on a function: its place among the routines of its file. */
  readonly routine: number | undefined;
}

function isCalled({ name }: SourceFile, wanted: string): boolean {
  return name === wanted || name.endsWith(`/${wanted}`) || wanted.endsWith(`/${name}`);
}

/** A line with no code, such as a comment, stands for the next that has some, in the same function. */
function lineWithCode(file: SourceFile, line: number): number | undefined {
  const { routines } = symbolsOfFile(file);
  const around = routines.filter(({ firstLine, lastLine }) => firstLine < line && line <= lastLine);
  const last = Math.min(...around.map(({ lastLine }) => lastLine));
  const lines = routines.flatMap(({ breakable }) => [...breakable.values()]);
  return lines.sort((left, right) => left - right).find((other) => other >= line && other <= last);
}

/** Of several files that a name fits, the program's own comes first, and then the kernel's. */
function findFile(files: readonly SourceFile[], wanted: string): SourceFile | undefined {
  const fitting = files.filter((file) => isCalled(file, wanted));
  return fitting.find(({ name }) => name === wanted) ?? fitting.find(({ library }) => !library) ?? fitting[0];
}

function nearestFile(files: readonly SourceFile[], wanted: string): string | null {
  return nearest(
    wanted,
    files.map(({ name }) => name.slice(name.lastIndexOf("/") + 1)),
  );
}

/** `place` is LINE, FILE:LINE, FUNCTION or FILE:FUNCTION. A file that is not loaded is given by its name. */
function locate(
  place: string,
  files: readonly SourceFile[],
  here: SourceFile = files[0],
): { file: SourceFile | string; line: number; routine?: number } {
  const colon = place.lastIndexOf(":");
  const [fileName, rest] = [colon < 0 ? undefined : place.slice(0, colon), place.slice(colon + 1)];
  const named = fileName === undefined ? undefined : findFile(files, fileName);
  if (/^\d+$/.test(rest)) {
    const file = fileName === undefined ? here : (named ?? fileName);
    return { file, line: Number(rest) };
  }
  const name = rest.slice(rest.lastIndexOf(".") + 1);
  const candidates =
    fileName === undefined
      ? [here, ...files.filter(({ library }) => !library), ...files]
      : [named, ...files.filter((file) => isCalled(file, fileName))];
  for (const file of candidates) {
    const routines = name !== "" && file?.text.includes(name) ? symbolsOfFile(file).routines : [];
    const routine = routines.findIndex((one) => one.name === name);
    const entry = routines[routine]?.entry;
    if (file && entry) return { file, line: routines[routine].lineOf(entry), routine };
  }
  throw new CommandError(`There is no function ${place}. A place is LINE, FILE:LINE or FUNCTION.`);
}

/** For a listing: `place` may also be just a file, and must exist. */
export function locateLoaded(
  place: string,
  files: readonly SourceFile[],
  here: SourceFile | undefined,
): { file: SourceFile; line: number } {
  const whole = findFile(files, place);
  const { file, line } = whole ? { file: whole, line: 1 } : locate(place, files, here);
  if (typeof file === "string")
    throw new CommandError(`No file ${file} is loaded.${didYouMean(nearestFile(files, file))}`);
  if (line > linesOf(file).length)
    throw new CommandError(`${file.name} has only ${linesOf(file).length} lines.`);
  return { file, line };
}

export class Breakpoints {
  all: Breakpoint[] = [];
  private sites = new WeakMap<Routine, Map<number, Breakpoint[]>>();
  private lines = NO_LINES;

  add(
    number: number,
    place: string,
    condition: string | undefined,
    files: readonly SourceFile[],
    here: SourceFile | undefined,
  ): BreakpointInfo {
    const test = condition === undefined ? undefined : parseExpression(condition);
    const { file, line: wanted, routine } = locate(place, files, here);
    const common = { kind: "break", number, condition } as const;
    let info: BreakpointInfo;
    if (typeof file === "string")
      info = { ...common, file, line: wanted, pending: { nearest: nearestFile(files, file) } };
    else {
      const line = routine === undefined ? lineWithCode(file, wanted) : wanted;
      if (line === undefined)
        throw new CommandError(
          `${file.name} has ${linesOf(file).length} lines, and no code can run at line ${wanted}.`,
        );
      info = { ...common, file: file.name, line };
    }
    this.replace([...this.all, { info, test, routine }]);
    return info;
  }

  keepOnly(isKept: (number: number) => boolean): void {
    this.replace(this.all.filter(({ info }) => isKept(info.number)));
  }

  private replace(all: Breakpoint[]): void {
    this.all = all;
    this.sites = new WeakMap();
    this.lines = new Uint8Array(LINE_SLOTS);
    for (const { info } of all) this.lines[info.line % LINE_SLOTS] = 1;
  }

  /** For `SteppingHooks.lines`. */
  armedLines(isHeeded: boolean): Uint8Array {
    return isHeeded ? this.lines : NO_LINES;
  }

  /** Until a file is loaded, nobody knows which line its breakpoint will be at. */
  get needsEachPoint(): boolean {
    return this.all.some(({ info }) => info.pending);
  }

  private sitesIn(routine: Routine): Map<number, Breakpoint[]> {
    const sites = new Map<number, Breakpoint[]>();
    const { file } = routine;
    for (const breakpoint of this.all) {
      const { info } = breakpoint;
      if (!isShown(file) || !(info.pending ? isCalled(file, info.file) : file.name === info.file)) continue;
      const { breakable, entry } = symbolsOf(routine);
      const line = info.pending ? lineWithCode(file, info.line) : info.line;
      const onLine = [...breakable.keys()].filter((point) => breakable.get(point) === line);
      const onEntry = breakpoint.routine === routine.index && entry ? [entry] : [];
      for (const { site } of breakpoint.routine === undefined ? onLine : onEntry)
        sites.set(site, [...(sites.get(site) ?? []), breakpoint]);
    }
    this.sites.set(routine, sites);
    return sites;
  }

  /** The breakpoint that the run stands at, if any. */
  hit(debuggee: Debuggee): StopReason | undefined {
    if (this.all.length === 0) return undefined;
    const top = topOf(debuggee);
    const routine = routineOf(top);
    for (const { info, test } of (this.sites.get(routine) ?? this.sitesIn(routine)).get(top.site) ?? []) {
      const [{ number }, { thread }] = [info, debuggee];
      try {
        if (!test || evaluate(test, { debuggee, thread, call: callAt(top) }).value)
          return { kind: "breakpoint", number };
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        return { kind: "breakpoint", number, conditionError: error.message };
      }
    }
    return undefined;
  }
}
