// Works out what keeps a search from ending, from the longest run that it has followed.
import { Box, Closure, isObject, type Routine, type Value } from "../../runtime/values.ts";
import type { Snapshot } from "../model/world.ts";
import type { Node, Version } from "../state/heap.ts";

/** How many moves of the run's end to look at. */
const WINDOW = 4000;
/** Something that takes fewer different values than this is not to blame. */
const LEAST_VALUES = 25;

/** Completes "What keeps changing is". */
export type Growth = string;

function isPrimitive(value: Value): boolean {
  return !isObject(value) && typeof value !== "function";
}

class Tally {
  private readonly seen = new Map<string, Set<Value>>();
  private readonly names = new Map<object, string>();

  note(what: string, value: Value): void {
    if (isPrimitive(value)) this.seen.set(what, (this.seen.get(what) ?? new Set()).add(value));
  }

  noteChange({ object }: Node, { contents }: Version): void {
    const { properties } = contents;
    if (object instanceof Box) this.note(`the variable ${object.name}`, contents.values[0]);
    else if (properties?.keys) {
      this.note("the number of properties in an object", properties.values.length);
      for (const [index, key] of properties.keys.list.entries()) {
        const name =
          typeof key === "string" && !/^\d/.test(key) ? `the property ${key.split(" ")[0]}` : "an element";
        this.note(name, properties.values[index]);
      }
    } else if (properties) {
      this.note("the length of an array", properties.values.length);
      for (const value of properties.values.slice(0, 16)) this.note("an element of an array", value);
    } else if (contents.values[0] === "Map" || contents.values[0] === "Set") {
      this.note(`the size of a ${contents.values[0]}`, contents.values.length);
    }
  }

  noteFrame({ contents: { tag, values } }: Version): void {
    const { file, sites, name } = tag as Routine;
    if (file === undefined || file.library) return;
    const [place, closure, ...registers] = values as [number, Closure, ...Value[]];
    if (!this.names.has(closure)) {
      const line = sites[place >> 1][0];
      this.names.set(
        closure,
        `a local variable of ${name === "" ? "a function" : name} near ${file.name}:${line}`,
      );
    }
    this.note(this.names.get(closure) ?? "", registers.filter(isPrimitive).map(String).join());
  }

  /** The first of those that took about as many values as any. */
  worst(leastValues: number): string | undefined {
    const counts = [...this.seen].map(([what, values]): [string, number] => [what, values.size]);
    const most = counts.reduce((least, [, count]) => Math.max(least, count / 4), leastValues);
    const rank = (what: string): number =>
      Number(what.startsWith("a local")) + 2 * Number(what.endsWith("nextId"));
    return counts
      .filter(([, count]) => count >= most)
      .sort(([left], [right]) => rank(left) - rank(right))[0]?.[0];
  }
}

/** With `isSure`, only what took a new value again and again, right up to the end, is named. */
export function findGrowth(deepest: Snapshot, isSure = false): Growth | undefined {
  const tally = new Tally();
  let moves = 0;
  let objects = 0;
  for (
    let state: Snapshot | undefined = deepest;
    state !== undefined && moves < WINDOW;
    state = state.parent
  ) {
    const { situation, delta } = state;
    moves++;
    tally.note("the number of threads that have been started", situation.model.newest);
    tally.note("the time that now() reads", situation.clock);
    tally.note("the number of calls of Math.random(); choose() costs no state", situation.draws);
    tally.note("the output", situation.output);
    for (const { node, after } of delta.changes) tally.noteChange(node, after);
    for (const node of delta.created) {
      if (node.isFrame) tally.noteFrame(node.version);
      else if (!(node.object instanceof Box) && !Closure.is(node.object)) objects++;
    }
  }
  if (isSure) return tally.worst(WINDOW / 20);
  return (
    tally.worst(LEAST_VALUES) ??
    (moves === WINDOW && objects > LEAST_VALUES ? "a linked structure, perhaps" : undefined)
  );
}
