// A run as it is told: rows of who did what on which line.

import type { ThreadModel } from "../../../base/trace/thread-model.ts";
import type { Place } from "../../runtime/backtrace.ts";
import type { Access } from "../model/accesses.ts";

export interface Note {
  /** It may be rewritten until the step that it describes is over. "" says nothing. */
  text: string;
  /** For a load, a store or a built-in. Such a note is shown only if the memory is really shared. */
  readonly accesses?: readonly Access[];
  /** It explains the bug, so its row is never folded into others. */
  notable?: boolean;
  /** The library made the access, on its own data. */
  readonly inLibrary?: boolean;
  /** A folded row leaves it out if it has more to say. */
  minor?: boolean;
}

export interface Row {
  readonly thread: number;
  /** Missing for what no line of a program does, such as a time-out. */
  readonly place: Place | undefined;
  /** The threads as the row begins. */
  readonly model: ThreadModel;
  notes: Note[];
  inCycle: boolean;
  /** The machine's count of steps as the row begins, and as its move began. */
  readonly position: number;
  readonly moveStart: number;
  /** Shown even if it has nothing to say. */
  kept: boolean;
}

export interface Story {
  readonly rows: readonly Row[];
  /** Lines of other files say which they are from. */
  readonly mainFile: string;
  nameOf(thread: number): string;
  /** The text of a line, trimmed. */
  sourceOf(place: Place): string;
}

export function placeText(place: Place | undefined): string {
  return place === undefined ? "an unknown place" : `${place.file}:${place.line}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** The number of a row in the picture. It is known only once the rows to keep have been chosen. */
export type StepOf = (row: Row | undefined) => string;

export interface Diagnosis {
  readonly message: string;
  /** The rows that `ending` speaks of. */
  readonly keyRows: readonly (Row | undefined)[];
  ending(step: StepOf): string[];
}
