// Finds a variable by its name.
import type { VariableSymbol } from "../compiler/symbols.ts";
import { isHardened } from "../runtime/harden.ts";
import { globals } from "../runtime/helpers.ts";
import type { Frame } from "../runtime/processor.ts";
import { prototypeOf } from "../runtime/properties.ts";
import {
  Box,
  Closure,
  type GuestObject,
  hostRoutine,
  isObject,
  UNSET,
  type Value,
} from "../runtime/values.ts";
import type { ThreadId } from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";
import { type Call, CommandError, callsFrom, callsOf, isShown, routineOf, symbolsOf } from "./stack.ts";
import { privateRecordOf } from "./values.ts";

const MOST_OBJECTS_SEARCHED = 50_000;

export interface Selection {
  readonly debuggee: Debuggee;
  readonly thread: ThreadId;
  readonly call: Call | undefined;
}

/** A value, and the place in memory that it was read from, if other code can change that. */
export interface Found {
  readonly value: Value;
  readonly cell?: { readonly object: object; readonly key: PropertyKey };
  /** It is in a register of one call. */
  readonly isLocal?: boolean;
}

function found(content: Value, { isBoxed, isSet, register }: VariableSymbol): Found {
  if (isBoxed && content instanceof Box)
    return { value: content.value, cell: { object: content, key: "value" } };
  return { value: isSet ? content : UNSET, isLocal: register !== undefined };
}

/** What a frame that stands before a step has yet to do to its registers, though the source has it earlier. */
export function unfinishedCode(frame: Frame): string {
  return frame.waiting ? "" : symbolsOf(routineOf(frame)).codeBefore(frame.site);
}

/** The registers as the source suggests. The work is done on a copy, and can touch nothing else. */
function settledRegisters(frame: Frame): Value[] {
  const { closure, registers } = frame;
  const names = registers.map((_, register) => `r${register}`);
  const surroundings = {
    cpu: { allocated: 0 },
    callee: closure,
    captures: Closure.captures(closure),
    routines: [],
    createClosure: (): Closure =>
      new Closure(
        hostRoutine("", 0, () => undefined),
        [],
      ),
    globals,
    Box,
    Closure,
    UNSET,
  };
  const settle = new Function(
    ...Object.keys(surroundings),
    ...names,
    `"use strict";${unfinishedCode(frame)}return[${names}]`,
  );
  return settle(...Object.values(surroundings), ...registers);
}

export function readIn(frame: Frame, symbol: VariableSymbol): Found | undefined {
  const { closure, registers } = frame;
  if (symbol.register !== undefined)
    return found(
      (unfinishedCode(frame) === "" ? registers : settledRegisters(frame))[symbol.register],
      symbol,
    );
  return symbol.capture === undefined ? undefined : found(Closure.captures(closure)[symbol.capture], symbol);
}

export function variablesOf({ routine, frame }: Call): VariableSymbol[] {
  return symbolsOf(routine).variablesAt(frame.site);
}

/** A closure keeps only the variables that it uses, so any other must be found in some call or closure that does. */
function search(
  { debuggee, thread }: Selection,
  name: string,
  isWanted: (symbol: VariableSymbol) => boolean,
): Found | undefined {
  const space = debuggee.contextOf(thread)?.space;
  const siblings = [...debuggee.model.threads.keys()].filter(
    (id) => space === undefined || debuggee.contextOf(id)?.space === space,
  );
  const calls = [
    ...callsFrom(debuggee.remains),
    ...[thread, ...siblings].flatMap((id) => callsOf(debuggee, id)),
  ];
  for (const call of calls) {
    const symbol = call.file.text.includes(name) ? variablesOf(call).find(isWanted) : undefined;
    const result = symbol && readIn(call.frame, symbol);
    if (result) return { ...result, isLocal: false };
  }

  const roots = calls.flatMap(({ frame }) => [frame.closure, ...frame.registers]);
  const reached = new Set<Value>([...roots, ...Object.values(debuggee.machine.handlers)]);
  for (const object of reached) {
    if (!isObject(object) || isHardened(object) || ArrayBuffer.isView(object)) continue;
    if (reached.size > MOST_OBJECTS_SEARCHED) break;
    const captures = Closure.is(object) ? Closure.captures(object) : [];
    const routine = Closure.is(object) ? Closure.routine(object) : undefined;
    if (isShown(routine?.file) && routine.file.text.includes(name)) {
      const symbol = symbolsOf(routine).captures.find(isWanted);
      if (symbol) return found(captures[symbol.capture ?? 0], symbol);
    }
    const members = Object.getOwnPropertyNames(object).map((key) => (object as GuestObject)[key]);
    for (const next of [...captures, ...members, privateRecordOf(object), prototypeOf(object)])
      reached.add(next);
  }
  return undefined;
}

/** What the name means in the selected call, or else a top-level variable of the program's or the kernel's. */
export function findVariable(selection: Selection, name: string): Found {
  const { call } = selection;
  const symbol = call && variablesOf(call).find((candidate) => candidate.name === name);
  const result =
    call && symbol
      ? (readIn(call.frame, symbol) ??
        search(selection, name, ({ identity }) => identity === symbol.identity))
      : search(selection, name, (candidate) => candidate.isGlobal && candidate.name === name);
  if (result !== undefined) return result;
  throw new CommandError(
    symbol
      ? `No code that can still run uses ${name}, so it is not kept.`
      : `There is no variable ${name} here.`,
  );
}
