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
import { type Selection, unfinishedCode } from "./variables.ts";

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
  readonly site: number | undefined;
  /** A variable in a register of that call, which is read after each step. */
  readonly isLocal: boolean;
  readonly cells: readonly (Omit<Cell, "object"> & {
    readonly number: number | undefined;
    readonly text: string;
  })[];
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
  private debuggee!: Debuggee;
  /** The watchpoints whose place of setting this execution has passed. */
  private readonly anchored = new Set<Watchpoint>();
  private readonly bound = new Map<object, [Watchpoint, Cell][]>();
  /** What each cell that the last step may have changed held before it. */
  private readonly touched = new Map<Cell, [Watchpoint, string]>();
  private readonly locals = new Map<Watchpoint, string | undefined>();

  add(number: number, text: string, selection: Selection): void {
    const { debuggee, thread, call } = selection;
    const expression = parseExpression(text);
    const cells = cellsOf(expression, text, selection);
    const isLocal = cells.length === 0 && evaluate(expression, selection).isLocal === true;
    if (cells.length === 0 && !isLocal)
      throw new CommandError(`${text} is no variable or member that can change.`);
    const numbered = cells.map((cell) => ({
      label: cell.label,
      key: cell.key,
      number: debuggee.numberOf(cell.object),
      text: read(cell),
    }));
    const where = {
      position: debuggee.position,
      thread,
      height: heightOf(call?.frame),
      routine: call?.routine,
      site: call?.frame.site,
    };
    const watch = { number, text, expression, ...where, isLocal, cells: numbered };
    this.all.push(watch);
    this.settle(watch);
  }

  keepOnly(isKept: (number: number) => boolean): void {
    this.all = this.all.filter(({ number }) => isKept(number));
  }

  begin(debuggee: Debuggee): void {
    this.debuggee = debuggee;
    for (const collection of [this.anchored, this.bound, this.touched, this.locals]) collection.clear();
    let highest = 0;
    debuggee.onChange = (object, number): void => {
      if (this.all.length === 0) return;
      if (number > highest) this.bindNumbered(object, number);
      highest = Math.max(highest, number);
      for (const [watch, cell] of this.bound.get(object) ?? [])
        if (!this.touched.has(cell)) this.touched.set(cell, [watch, read(cell)]);
    };
  }

  /** False if it was bound already. */
  private bind(watch: Watchpoint, cell: Cell): boolean {
    const others = this.bound.get(cell.object) ?? [];
    if (others.some(([owner, { key }]) => owner === watch && key === cell.key)) return false;
    this.bound.set(cell.object, [...others, [watch, cell]]);
    return true;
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
    let next = Number.POSITIVE_INFINITY;
    for (const watch of this.all) {
      if (this.anchored.has(watch)) continue;
      const { position } = this.debuggee;
      if (watch.position > position || !this.settle(watch))
        next = Math.min(next, Math.max(watch.position, position + 1));
    }
    return next;
  }

  /** False while the watch's call has yet to make objects that the source shows as made. */
  private settle(watch: Watchpoint): boolean {
    const selection = this.selectionOf(watch);
    const frame = selection.call?.frame;
    const isEarly =
      frame !== undefined && frame.site === watch.site && unfinishedCode(frame).includes("allocated");
    for (const cell of attempt(() => cellsOf(watch.expression, watch.text, selection)) ?? []) {
      const first = watch.cells.find(({ label, key }) => label === cell.label && key === cell.key);
      if (this.bind(watch, cell) && first) this.touched.set(cell, [watch, first.text]);
    }
    if (!isEarly) this.anchored.add(watch);
    return !isEarly;
  }

  private readLocal(watch: Watchpoint): string | undefined {
    const selection = this.selectionOf(watch);
    const found = selection.call && attempt(() => evaluate(watch.expression, selection));
    return found?.isLocal ? show(found.value, 1) : undefined;
  }

  /** What has changed since the last call. */
  changes(): WatchedChange[] {
    const changes: WatchedChange[] = [];
    for (const [cell, [watch, before]] of this.touched) {
      const after = read(cell);
      // A lost update often stores the value that is there already. Only a variable's box tells of such a store.
      if (this.all.includes(watch) && (before !== after || cell.object instanceof Box))
        changes.push({ number: watch.number, label: cell.label, before, after });
    }
    if (this.touched.size > 0) this.touched.clear();
    for (const watch of this.all) {
      if (!watch.isLocal) continue;
      const [before, after] = [this.locals.get(watch), this.readLocal(watch)];
      if (before !== undefined && after !== undefined && before !== after)
        changes.push({ number: watch.number, label: watch.text, before, after });
      this.locals.set(watch, after);
    }
    return changes;
  }
}
