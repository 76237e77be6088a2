// Finds a variable by its name.
import type { VariableSymbol } from "../compiler/symbols.ts";
import { Box, Closure, UNSET, type Value } from "../runtime/values.ts";
import type { ThreadId } from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";
import { type Call, CommandError, callAt, callsOf } from "./stack.ts";

/** Where an expression is evaluated. With no call, only top-level variables are in reach. */
export interface Selection {
  readonly debuggee: Debuggee;
  readonly thread: ThreadId;
  readonly call: Call | undefined;
}

/** A value, and the place in memory that it was read from, if other code can change that. */
export interface Found {
  readonly value: Value;
  readonly cell?: { readonly object: object; readonly key: PropertyKey };
  /** Set for a variable in a register: of the selected call, or of a module's top level. */
  readonly register?: "local" | "global";
}

/** Undefined if that call does not have the variable. */
export function readIn({ frame }: Call, symbol: VariableSymbol): Found | undefined {
  const { register, capture, unused, isBoxed, isSet, isGlobal } = symbol;
  let value: Value;
  if (register !== undefined) value = isSet ? frame.registers[register] : UNSET;
  else if (capture !== undefined) value = Closure.captures(frame.closure)[capture];
  else if (unused !== undefined) value = frame.unused?.[unused];
  else return undefined;
  if (isBoxed && value instanceof Box) return { value: value.value, cell: { object: value, key: "value" } };
  return { value, register: isGlobal ? "global" : capture === undefined ? "local" : undefined };
}

function search(
  calls: readonly Call[],
  name: string,
  isWanted: (symbol: VariableSymbol) => boolean,
): Found | undefined {
  for (const call of calls) {
    const symbol = call.file.text.includes(name) ? call.place.variables().find(isWanted) : undefined;
    const found = symbol && readIn(call, symbol);
    if (found) return found;
  }
  return undefined;
}

/** The top levels of the program's own files, then of the kernel's, then of the library's. In the kernel, its own come first. */
function topLevels({ debuggee, thread, call }: Selection): Call[] {
  const [program, kernel] = [debuggee.programModules(thread), debuggee.kernelModules()].map((frames) =>
    frames.map(callAt).reverse(),
  );
  const [own, library] = [false, true].map((wanted) => program.filter(({ file }) => file.library === wanted));
  const isInKernel = kernel.some(({ file }) => file === call?.file);
  return isInKernel ? [...kernel, ...own, ...library] : [...own, ...kernel, ...library];
}

/** A closure keeps only the variables that it uses, so any other must be found in a call that has it. */
function findOuter({ debuggee, thread }: Selection, symbol: VariableSymbol): Found | undefined {
  const space = debuggee.contextOf(thread)?.space;
  const siblings = [...debuggee.model.threads.keys()].filter((id) => debuggee.contextOf(id)?.space === space);
  const calls = [thread, ...siblings].flatMap((id) => callsOf(debuggee, id));
  const found = search(calls, symbol.name, ({ identity }) => identity === symbol.identity);
  return found && { ...found, register: undefined };
}

/** What the name means in the selected call, or else a top-level variable of the program's or the kernel's. */
export function findVariable(selection: Selection, name: string): Found {
  const { call } = selection;
  const symbol = call?.place.variables().find((candidate) => candidate.name === name);
  let found = call && symbol && readIn(call, symbol);
  if (found === undefined && symbol?.isGlobal === false) {
    found = findOuter(selection, symbol);
    if (found === undefined)
      throw new CommandError(
        `This function does not use ${name}, and no call in progress has it, so it is not kept.`,
      );
  }
  if (found !== undefined) return found;
  const modules = topLevels(selection);
  // An import that no code uses has no box in this file, so it is found by its name in the file that exports it.
  found =
    (symbol && search(modules, name, ({ identity }) => identity === symbol.identity)) ??
    search(modules, name, (candidate) => candidate.isGlobal && candidate.name === name);
  if (found === undefined) throw new CommandError(`There is no variable ${name} here.`);
  return found;
}
