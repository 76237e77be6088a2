// Describes a stopped machine: its calls, variables, threads, cores and locks.
import type { Wait } from "../../base/trace/thread-model.ts";
import { Closure, type SourceFile, UNSET } from "../runtime/values.ts";
import type {
  CoreInfo,
  FrameInfo,
  LockInfo,
  SourceLine,
  ThreadId,
  ThreadInfo,
  VariableInfo,
  WaitObject,
} from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";
import { type Call, callAt, callsOf, linesOf, ownCall, symbolsOf } from "./stack.ts";
import { show } from "./values.ts";
import { readIn, type Selection } from "./variables.ts";

const LOCKS: readonly Wait["on"][] = ["mutex", "cond", "semaphore"];

export function frameInfo({ routine: { name, kind }, file, place, enteredBy }: Call): FrameInfo {
  const { line, column, point } = place;
  const text = linesOf(file)[line - 1] ?? "";
  const isWithinLine = point?.kind === "statement" && text.slice(0, column - 1).trim() !== "";
  return { name, kind, file: file.name, line, text, column: isWithinLine ? column : undefined, enteredBy };
}

/** A thread's innermost call in the program's own files, if it has started. */
function ownFrame(debuggee: Debuggee, thread: ThreadId): FrameInfo | undefined {
  const calls = callsOf(debuggee, thread);
  return calls.length === 0 ? undefined : frameInfo(calls[ownCall(calls)]);
}

/** The same for a thread between two bursts, at the line of its next step. Statements that take none may come first. */
export function nextStepOf(debuggee: Debuggee, thread: ThreadId): FrameInfo | undefined {
  const calls = callsOf(debuggee, thread);
  const call: Call | undefined = calls[ownCall(calls)];
  return call && frameInfo({ ...call, place: symbolsOf(call.routine).placeAt(call.frame.site, true) });
}

export function sourceLines(file: SourceFile, first: number, count: number): SourceLine[] {
  return linesOf(file)
    .slice(first - 1, first - 1 + count)
    .map((text, index) => ({ line: first + index, text }));
}

/** The compiler's own variables have other names. */
function isPlainName(name: string): boolean {
  return name !== "this" && name !== "arguments" && /^[\p{ID_Continue}$]+$/u.test(name);
}

/** Innermost first, and without those that an inner one hides. */
export function localsOf(call: Call): VariableInfo[] {
  const symbols = call.place.variables().filter(({ isLocal, name }) => isLocal && isPlainName(name));
  return symbols.flatMap((symbol, index) => {
    const isHidden = symbols.findIndex(({ name }) => name === symbol.name) < index;
    const found = isHidden ? undefined : readIn(call, symbol);
    return found ? { name: symbol.name, value: show(found.value, 1) } : [];
  });
}

/** The top-level variables of the selected call's file and of `main`. Functions, classes and those with no value yet are left out. */
export function globalsOf({ debuggee, thread, call }: Selection, main: SourceFile): VariableInfo[] {
  const modules = [...debuggee.kernelModules(), ...debuggee.programModules(thread)].map(callAt);
  return [...new Set([call?.file, main])]
    .flatMap((wanted) => modules.filter(({ file }) => file === wanted && !file.library))
    .flatMap((module) =>
      module.place.variables().flatMap((symbol) => {
        const found = symbol.isGlobal && isPlainName(symbol.name) ? readIn(module, symbol) : undefined;
        if (found === undefined || found.value === UNSET || Closure.is(found.value)) return [];
        return { name: symbol.name, value: show(found.value, 1) };
      }),
    );
}

function waitObject(debuggee: Debuggee, kind: Wait["on"], name: string | null, number: number): WaitObject {
  const hold = kind === "mutex" ? debuggee.model.holds.get(number) : undefined;
  // The checker's report has a name even for a lock that the program gave none.
  const isNamed = name !== `${kind} #${number}`;
  return { kind, name: isNamed ? name : null, number, owner: hold && debuggee.nameOf(hold.thread) };
}

/** A thread with a core of its own is never kept from running, so its core means nothing. */
export function threadsOf(debuggee: Debuggee, selected: ThreadId, hasOwnCores: boolean): ThreadInfo[] {
  return [...debuggee.model.threads.values()].map(({ id, base, priority, state, core, wait }) => ({
    id,
    name: debuggee.nameOf(id),
    isSelected: id === selected,
    priority,
    base,
    state: hasOwnCores && state === "running" ? "ready" : state,
    core: hasOwnCores ? null : core,
    waitsFor: wait === null ? undefined : waitObject(debuggee, wait.on, wait.name, wait.object),
    frame: ownFrame(debuggee, id),
  }));
}

export function coresOf(debuggee: Debuggee): CoreInfo[] {
  return debuggee.machine.cores.map((core) => {
    const { index, state, inUserMode, interruptsEnabled } = core;
    const [thread, isNext] = [debuggee.threadOn(core), core === debuggee.core];
    const [top] = callsOf(debuggee, thread);
    const doing = { thread: thread > 0 ? debuggee.nameOf(thread) : undefined, frame: top && frameInfo(top) };
    return { index, state, inUserMode, interruptsEnabled, isNext, ...doing };
  });
}

/** Those that are held or waited for. */
export function locksOf(debuggee: Debuggee): LockInfo[] {
  const locks = new Map<number, LockInfo>();
  for (const { lock, name } of debuggee.model.holds.values())
    locks.set(lock, { ...waitObject(debuggee, "mutex", name, lock), waiters: [] });
  for (const { wait, id } of debuggee.model.threads.values()) {
    if (wait === null || !LOCKS.includes(wait.on)) continue;
    const { on, object } = wait;
    const lock = locks.get(object) ?? { ...waitObject(debuggee, on, wait.name, object), waiters: [] };
    lock.waiters.push(debuggee.nameOf(id));
    locks.set(object, lock);
  }
  return [...locks.values()];
}
