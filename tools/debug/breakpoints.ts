// Breakpoints: lines of the program, the library or the kernel, at whose first step the run stops.
import type { Node } from "oxc-parser";
import { nearest } from "../../base/text/spelling.ts";
import type { Routine, SourceFile } from "../runtime/values.ts";
import type { BreakpointInfo, StopReason } from "./answers.ts";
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
import { didYouMean } from "./wording.ts";

interface Breakpoint {
  readonly info: BreakpointInfo;
  readonly test: Node | undefined;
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
): { file: SourceFile | string; line: number } {
  const colon = place.lastIndexOf(":");
  const [fileName, rest] = [colon < 0 ? undefined : place.slice(0, colon), place.slice(colon + 1)];
  const named = fileName === undefined ? undefined : findFile(files, fileName);
  if (/^\d+$/.test(rest)) {
    const file = fileName === undefined ? here : (named ?? fileName);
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

  add(
    number: number,
    place: string,
    condition: string | undefined,
    files: readonly SourceFile[],
    here: SourceFile | undefined,
  ): BreakpointInfo {
    const test = condition === undefined ? undefined : parseExpression(condition);
    const { file, line: wanted } = locate(place, files, here);
    const common = { kind: "break", number, condition } as const;
    let info: BreakpointInfo;
    if (typeof file === "string")
      info = { ...common, file, line: wanted, pending: { nearest: nearestFile(files, file) } };
    else {
      const line = lineWithStep(file, wanted);
      if (line === undefined)
        throw new CommandError(
          `${file.name} has ${linesOf(file).length} lines, and takes no step from line ${wanted} on.`,
        );
      info = { ...common, file: file.name, line };
    }
    this.all.push({ info, test });
    this.sites = new WeakMap();
    return info;
  }

  keepOnly(isKept: (number: number) => boolean): void {
    this.all = this.all.filter(({ info }) => isKept(info.number));
    this.sites = new WeakMap();
  }

  private sitesIn(routine: Routine): Map<number, Breakpoint[]> {
    const sites = new Map<number, Breakpoint[]>();
    const { file } = routine;
    for (const breakpoint of this.all) {
      const { info } = breakpoint;
      if (!isShown(file) || !(info.pending ? isCalled(file, info.file) : file.name === info.file)) continue;
      const wanted = lineWithStep(file, info.line);
      for (const [site, line] of symbolsOf(routine).lineStarts)
        if (line === wanted) sites.set(site, [...(sites.get(site) ?? []), breakpoint]);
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
        if (!test || evaluate(test, { debuggee, thread, call: callsOf(debuggee, thread)[0] }).value)
          return { kind: "breakpoint", number };
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        return { kind: "breakpoint", number, conditionError: error.message };
      }
    }
    return undefined;
  }
}
