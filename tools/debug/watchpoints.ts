// Watchpoints: places in memory at whose change the run stops.
//
// Each execution has its own objects. One is found again by the number that the debuggee gave it when it first
// changed. If it had yet to change, it is found by evaluating the expression again where the watch was set.
import type { Node } from "oxc-parser";
import type { Frame } from "../runtime/processor.ts";
import {
  Box,
  Closure,
  type GuestObject,
  Handle,
  isObject,
  type Routine,
  type Value,
} from "../runtime/values.ts";
import type { ThreadId, WatchedChange } from "./answers.ts";
import type { Debuggee } from "./debuggee.ts";
import { evaluate, parseExpression } from "./expressions.ts";
import { CommandError, callsOf, heightOf, routineOf } from "./stack.ts";
import { nameOfKey, privateKeysOf, privateRecordOf, show, wordOf } from "./values.ts";
import type { Found, Selection } from "./variables.ts";

/** One member of an object, or with no key all of them. */
interface Cell {
  readonly label: string;
  readonly object: object;
  readonly key?: PropertyKey;
}

interface Watchpoint {
  readonly number: number;
  readonly text: string;
  readonly expression: Node;
  /** Where it was set. The call is known by the height of its frame. */
  readonly position: number;
  readonly thread: ThreadId;
  readonly height: number;
  readonly routine: Routine | undefined;
  /** Set for a variable in a register, which is read at each point. */
  readonly register: Found["register"];
  readonly cells: readonly (Omit<Cell, "object"> & { readonly number: number | undefined })[];
}

/** Nothing if the expression means nothing here, as after the program's end. */
function attempt<Result>(evaluation: () => Result): Result | undefined {
  try {
    return evaluation();
  } catch (error) {
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}

function read({ object, key }: Cell): string {
  return show(key === undefined ? object : (object as GuestObject)[key], 1);
}

function contentsOf(value: Value, label: string): Cell[] {
  const word = wordOf(value);
  if (word !== undefined) return [{ label, object: word, key: "value" }];
  if (!isObject(value) || Closure.is(value) || Handle.open(value) !== undefined) return [];
  const record = privateRecordOf(value) ?? {};
  const members = privateKeysOf(value).map(
    (key): Cell => ({ label: `${label}.${nameOfKey(key)}`, object: record, key }),
  );
  const names = Array.isArray(value) || ArrayBuffer.isView(value) ? [] : Object.keys(value);
  const words = [
    ...members,
    ...names.map((key) => ({ label: `${label}.${key}`, object: value, key })),
  ].flatMap((cell) => {
    const inner = wordOf((cell.object as GuestObject)[cell.key as string]);
    return inner ? [{ label: cell.label, object: inner, key: "value" }] : [];
  });
  return [{ label, object: value }, ...members, ...words];
}

function cellsOf(expression: Node, label: string, selection: Selection): Cell[] {
  const { value, cell } = evaluate(expression, selection);
  return [...(cell ? [{ label, ...cell }] : []), ...contentsOf(value, label)];
}

export class Watchpoints {
  all: Watchpoint[] = [];
  /** Whether a write to a watched object has the run stop at its next point. */
  isAlert = false;
  private debuggee!: Debuggee;
  /** Who ran when a watched place last changed. */
  private writer: ThreadId = 0;
  /** Who stood at the last point that was looked at. */
  private lastThread: ThreadId = 0;
  private readonly bound = new Map<object, [Watchpoint, Cell][]>();
  /** What each cell that the last step may have changed held before it. */
  private readonly touched = new Map<Cell, [Watchpoint, string]>();
  private readonly locals = new Map<Watchpoint, string | undefined>();

  add(number: number, text: string, selection: Selection): void {
    const { debuggee, thread, call } = selection;
    const expression = parseExpression(text);
    const cells = cellsOf(expression, text, selection);
    const register = cells.length === 0 ? evaluate(expression, selection).register : undefined;
    if (cells.length === 0 && register === undefined)
      throw new CommandError(`${text} is no variable or member that can change.`);
    const numbered = cells.map((cell) => ({
      label: cell.label,
      key: cell.key,
      number: debuggee.numberOf(cell.object),
    }));
    const where = {
      position: debuggee.position,
      thread,
      height: heightOf(call?.frame),
      routine: call?.routine,
    };
    const watch = { number, text, expression, ...where, register, cells: numbered };
    this.all.push(watch);
    this.settle(watch);
  }

  get needsEachPoint(): boolean {
    return this.all.some(({ register }) => register);
  }

  keepOnly(isKept: (number: number) => boolean): void {
    this.all = this.all.filter(({ number }) => isKept(number));
  }

  begin(debuggee: Debuggee): void {
    // Going back to a checkpoint leaves every object that was there at the time the same object.
    if (debuggee !== this.debuggee) this.bound.clear();
    this.debuggee = debuggee;
    this.touched.clear();
    this.locals.clear();
    debuggee.onChange = (object, number, isFirst): void => {
      if (this.all.length === 0) return;
      if (isFirst) this.bindNumbered(object, number);
      const cells = this.bound.get(object);
      if (cells === undefined) return;
      for (const [watch, cell] of cells)
        if (!this.touched.has(cell)) this.touched.set(cell, [watch, read(cell)]);
      this.writer = debuggee.thread;
      if (this.isAlert) debuggee.stepper.stopSoon();
    };
  }

  private bind(watch: Watchpoint, cell: Cell): void {
    const others = this.bound.get(cell.object) ?? [];
    if (!others.some(([owner, { key }]) => owner === watch && key === cell.key))
      this.bound.set(cell.object, [...others, [watch, cell]]);
  }

  private bindNumbered(object: object, wanted: number): void {
    for (const watch of this.all)
      for (const { label, key, number } of watch.cells)
        if (number === wanted) this.bind(watch, { label, key, object });
  }

  private selectionOf({ thread, height, routine }: Watchpoint): Selection {
    const { debuggee } = this;
    const isTheOne = (frame: Frame): boolean => routineOf(frame) === routine && heightOf(frame) === height;
    return { debuggee, thread, call: callsOf(debuggee, thread).find(({ frame }) => isTheOne(frame)) };
  }

  /** Binds the watchpoints that were set at this position, and returns the next position where one was. */
  anchor(): number {
    const { position } = this.debuggee;
    let next = Number.POSITIVE_INFINITY;
    for (const watch of this.all) {
      if (watch.position === position) this.settle(watch);
      else if (watch.position > position) next = Math.min(next, watch.position);
    }
    return next;
  }

  private settle(watch: Watchpoint): void {
    const cells = attempt(() => cellsOf(watch.expression, watch.text, this.selectionOf(watch)));
    for (const cell of cells ?? []) this.bind(watch, cell);
  }

  private readRegister(watch: Watchpoint): string | undefined {
    const { debuggee } = this;
    const selection =
      watch.register === "local"
        ? this.selectionOf(watch)
        : { debuggee, thread: watch.thread, call: undefined };
    if (watch.register === "local" && selection.call === undefined) return undefined;
    const found = attempt(() => evaluate(watch.expression, selection));
    return found && found.register === watch.register ? show(found.value, 1) : undefined;
  }

  /** What has changed since the last call, and who changed it. */
  takeChanges(): { changes: WatchedChange[]; writer: ThreadId } {
    const changes: WatchedChange[] = [];
    for (const [cell, [watch, before]] of this.touched) {
      const after = read(cell);
      // A lost update often stores the value that is there already. Only a variable's box tells of such a store.
      if (this.all.includes(watch) && (before !== after || cell.object instanceof Box))
        changes.push({ number: watch.number, label: cell.label, before, after });
    }
    if (this.touched.size > 0) this.touched.clear();
    let { writer } = this;
    for (const watch of this.all) {
      if (watch.register === undefined) continue;
      const [before, after] = [this.locals.get(watch), this.readRegister(watch)];
      this.locals.set(watch, after);
      if (before === undefined || after === undefined || before === after) continue;
      changes.push({ number: watch.number, label: watch.text, before, after });
      writer = this.lastThread;
    }
    this.lastThread = this.debuggee.thread;
    return { changes, writer };
  }
}
