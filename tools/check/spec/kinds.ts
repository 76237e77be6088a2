// Which threads count as identical.
//
// Threads that start with the same function and the same values are of one family, and at first of one kind:
// states that differ only in which of them is where are one state. That is right for as long as the program
// cannot tell them apart. If it does anything that could, the family is marked distinct and the search starts
// again, with a kind for each of its threads.
import { Box, Closure, isObject, type Value } from "../../runtime/values.ts";
import type { Assumptions } from "../model/assumptions.ts";
import { capturesOf, type Mask } from "../state/contents.ts";
import type { Heap } from "../state/heap.ts";

export const MAIN = 1;

interface Kind {
  readonly family: string;
  readonly isDistinct: boolean;
}

/** A number or a plain string that is only printed counts for its type alone. */
export function maskFor(assumptions: Assumptions): Mask {
  const isPlain = (value: Value): boolean =>
    typeof value === "number" || (typeof value === "string" && !value.includes("%"));
  return (value) => {
    if (isPlain(value)) return typeof value;
    const isConstant =
      value instanceof Box && isPlain(value.value) && assumptions.assumeConstant(`let ${value.name}`);
    return isConstant ? typeof value.value : value;
  };
}

export class Kinds {
  /** By number. */
  private readonly all: Kind[] = [
    { family: "", isDistinct: true },
    { family: "main", isDistinct: true },
  ];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly assumptions: Assumptions,
    private readonly heap: Heap,
    private readonly mask: Mask | undefined,
  ) {}

  /** It only has to be the same for threads that are alike. The hash still compares all that they hold. */
  private describe(value: Value, depth: number): string {
    if (!isObject(value)) return typeof value === "symbol" ? "symbol" : String(value).slice(0, 100);
    if (this.heap.isBase(value)) return `#${this.heap.baseNumberOf(value)}`;
    if (depth === 0) return "";
    if (value instanceof Box)
      return this.assumptions.assumeConstant(`let ${value.name}`)
        ? this.describe(value.value, depth - 1)
        : "";
    if (!Closure.is(value)) return "";
    const { file, index } = Closure.routine(value);
    return `${file?.name}/${index}(${capturesOf(value, this.mask).map((part) => this.describe(part, depth - 1))})`;
  }

  /** The kind of a new thread. Without `mayMerge` it gets one of its own. */
  kindFor(body: Value, id: number, daemon: boolean, mayMerge: boolean): number {
    const family = `${daemon} ${this.describe(body, 3)}`;
    const isDistinct = !mayMerge || this.assumptions.has(`distinct ${family}`);
    const key = isDistinct ? `${family} ${id}` : family;
    const number = this.numbers.get(key) ?? this.all.push({ family, isDistinct }) - 1;
    this.numbers.set(key, number);
    return number;
  }

  isDistinct(kind: number): boolean {
    return this.all[kind].isDistinct;
  }

  /** The program is about to do something that tells a thread of this kind from the others. */
  tellApart(kind: number): void {
    if (!this.isDistinct(kind)) this.assumptions.learn(`distinct ${this.all[kind].family}`);
  }

  /** A result tells threads apart only if some thread returns one, and some `join` of that family looks at it. */
  noteResult(kind: number, what: "returns" | "resultUsed"): void {
    const { family } = this.all[kind];
    this.assumptions.note(`${what} ${family}`);
    if (this.assumptions.has(`returns ${family}`) && this.assumptions.has(`resultUsed ${family}`))
      this.tellApart(kind);
  }

  isVictim(kind: number): boolean {
    return this.assumptions.has("kills") && this.assumptions.has(`victim ${this.all[kind].family}`);
  }

  noteKill(kind: number): void {
    this.tellApart(kind);
    this.assumptions.note("kills");
    this.assumptions.learn(`victim ${this.all[kind].family}`);
  }
}
