// Works out why a search is too large, from the longest run that it has followed.
import type { Place } from "../../runtime/backtrace.ts";
import type { Frame } from "../../runtime/processor.ts";
import { Box, Closure, isObject, type Value } from "../../runtime/values.ts";
import type { Snapshot, StateSpace } from "../model/state-space.ts";
import { Names } from "../report/names.ts";
import { placeText } from "../report/story.ts";
import { SyncObject } from "../spec/threads.ts";
import type { Node, Version } from "../state/heap.ts";
import type { Pass } from "./pass.ts";

/** How many moves of the run's end to look at. */
const WINDOW = 4000;
/** Something that takes fewer different values than this is not to blame. */
const LEAST_VALUES = 25;
/** The search counts for little below this many states, whatever their cause. */
const MANY_STATES = 1000;

/** Either completes a sentence. */
export type Cause = { readonly growing: string } | { readonly threads: number };

class Tally {
  /** By what takes them. Among those that take about as many, the first of the lowest rank is blamed. */
  private readonly seen = new Map<
    unknown,
    Map<unknown, { name(): string; rank: number; values: Set<Value> }>
  >();
  private readonly names = new Names();

  constructor(declared: ReadonlyMap<object, string>) {
    for (const [object, name] of declared) this.names.declare(object, name);
  }

  note(owner: unknown, part: unknown, name: () => string, value: Value, rank = 0): void {
    if (isObject(value) || typeof value === "function") return;
    const parts = this.seen.get(owner) ?? new Map();
    const entry = parts.get(part) ?? { name, rank, values: new Set() };
    this.seen.set(owner, parts.set(part, entry));
    entry.values.add(value);
  }

  noteChange({ object }: Node, { contents: { properties, values } }: Version): void {
    const called = (otherwise: string): string => this.names.find(object) ?? otherwise;
    if (object instanceof SyncObject)
      this.note(object, "", () => `the count of ${called("a semaphore")}`, values[0]);
    // The variable of a `for` loop is a new one in each round.
    else if (object instanceof Box)
      this.note(
        object.name,
        "",
        () => `the variable ${object.name}`,
        values[0],
        object.name === "nextId" ? 3 : 0,
      );
    else if (properties?.keys) {
      this.note(
        object,
        "",
        () => `the number of properties in ${called("an object")}`,
        properties.values.length,
      );
      for (const [index, key] of properties.keys.list.slice(0, 64).entries()) {
        const name = (): string =>
          this.names.find(object)
            ? this.names.location(object, key)
            : `the property ${String(key).split(" ")[0]}`;
        this.note(object, key, name, properties.values[index]);
      }
    } else if (properties) {
      this.note(object, "", () => `the length of ${called("an array")}`, properties.values.length);
      for (const value of properties.values.slice(0, 16))
        this.note(object, 0, () => `the elements of ${called("an array")}`, value, 2);
    } else if (values[0] === "Map" || values[0] === "Set")
      this.note(object, "", () => `the size of ${called(`a ${values[0]}`)}`, values.length);
  }

  noteFrame({ closure, site, registers }: Frame): void {
    const routine = Closure.routine(closure);
    const { file, sites, name, facts } = routine;
    if (file === undefined || file.library) return;
    const where = `${name === "" ? "" : ` of ${name}`} near ${file.name}:${sites[site][0]}`;
    for (const [register, variable] of facts?.variables ?? [])
      this.note(routine, variable, () => `the variable ${variable}${where}`, registers[register], 1);
  }

  worst(): string | undefined {
    const entries = [...this.seen.values()].flatMap((parts) => [...parts.values()]);
    const enough = entries.reduce((least, { values }) => Math.max(least, values.size / 4), LEAST_VALUES);
    return entries
      .filter(({ values }) => values.size >= enough)
      .sort((left, right) => left.rank - right.rank)[0]
      ?.name();
  }
}

/** What keeps taking new values in a run that is far longer than any that was seen to end. */
export function findGrowth(space: StateSpace, { deepest, longestEnded }: Pass): string | undefined {
  if (deepest.depth < 2 * longestEnded && deepest.depth < WINDOW) return undefined;
  const { names, callers } = space.monitor;
  const tally = new Tally(names);
  const at = (place: Place | undefined): string => (place ? ` at ${placeText(place)}` : "");
  let [moves, objects] = [0, 0];
  for (
    let state: Snapshot | undefined = deepest;
    state !== undefined && moves < WINDOW;
    state = state.parent
  ) {
    const { situation, delta } = state;
    const { newest, tops } = space.stacksIn(state);
    moves++;
    tally.note("threads", "", () => "the number of threads that have been started", newest);
    tally.note("clock", "", () => `the time that now() reads${at(callers.get("clock"))}`, situation.clock);
    tally.note(
      "random",
      "",
      () => `the number of calls of Math.random()${at(callers.get("random"))}; choose() costs no state`,
      situation.draws,
    );
    tally.note("output", "", () => "the output", situation.output);
    for (const { node, after } of delta.changes) tally.noteChange(node, after);
    for (const top of tops)
      for (let frame = top; frame !== undefined; frame = frame.caller) tally.noteFrame(frame);
    for (const { isFrame, object } of delta.created) {
      if (isFrame) tally.noteFrame(object as Frame);
      else if (!(object instanceof Box) && !Closure.is(object)) objects++;
    }
  }
  return (
    tally.worst() ?? (moves === WINDOW && objects > LEAST_VALUES ? "a linked structure, perhaps" : undefined)
  );
}

export function causeOfSize(space: StateSpace, pass: Pass): Cause | undefined {
  const growing = findGrowth(space, pass);
  if (growing !== undefined) return { growing };
  return pass.graph.states > MANY_STATES ? { threads: pass.mostThreads } : undefined;
}
