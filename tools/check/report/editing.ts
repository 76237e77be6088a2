// Cuts a told run down to what a reader needs.
import { Box } from "../../runtime/values.ts";
import type { Assumptions } from "../model/assumptions.ts";
import type { Note, Row } from "./story.ts";

/** A schedule with more rows than this has its routine stretches folded. */
const COMFORTABLE_ROWS = 14;
const MOST_ROWS = 60;
const LONGEST_PERIOD = 12;

/** A row of the picture. It stands for one or more rows of the run. */
export interface Entry {
  readonly rows: readonly Row[];
  /** Said instead of the rows' notes. */
  readonly remark?: string;
}

/** Drops the accesses that concern one thread only, and the rows that are then left with nothing to say. */
export function essentialRows(rows: readonly Row[], assumptions: Assumptions): Row[] {
  const users = new Map<object, Set<number>>();
  for (const { notes, thread } of rows) {
    for (const { object } of notes.flatMap(({ accesses }) => accesses ?? [])) {
      users.set(object, (users.get(object) ?? new Set<number>()).add(thread));
    }
  }
  const matters = ({ text, accesses, inLibrary, notable }: Note, { kept }: Row): boolean => {
    if (text === "" || (inLibrary && !notable)) return false;
    const isShared = (object: object): boolean => object instanceof Box || (users.get(object)?.size ?? 0) > 1;
    return (
      accesses?.some(
        ({ object, label }) =>
          (kept && object instanceof Box) || (isShared(object) && assumptions.isWritten(label)),
      ) ?? true
    );
  };

  const essential: Row[] = [];
  for (const row of rows) {
    row.notes = row.notes.filter((note) => matters(note, row));
    if (row.notes.length > 0 || row.kept) essential.push(row);
  }
  return essential;
}

/** Says each thing once, for a line that a thread goes round many times. */
export function textOf(notes: readonly Note[]): string[] {
  const texts = notes.map(({ text }) => text);
  for (let period = 1; period <= LONGEST_PERIOD && 3 * period <= texts.length; period++) {
    if (texts.every((text, index) => index < period || text === texts[index - period]))
      return texts.slice(0, period);
  }
  return texts.length > 8 ? [...texts.slice(0, 4), "…", ...texts.slice(-3)] : texts;
}

function signature({ thread, place, notes, inCycle }: Row): string {
  return [thread, place?.file, place?.line, inCycle, ...textOf(notes)].join();
}

function foldRepeats(rows: readonly Row[]): Entry[] {
  const signatures = rows.map(signature);
  const entries: Entry[] = [];
  for (let start = 0; start < rows.length; ) {
    let [period, end] = [1, start + 1];
    for (let candidate = 1; candidate <= LONGEST_PERIOD; candidate++) {
      let limit = start + candidate;
      while (limit < rows.length && signatures[limit] === signatures[limit - candidate]) limit++;
      limit -= (limit - start) % candidate;
      if (limit - start >= 3 * candidate && limit > end) [period, end] = [candidate, limit];
    }
    for (const row of rows.slice(start, start + period)) entries.push({ rows: [row] });
    const rounds = (end - start) / period - 1;
    if (rounds > 0)
      entries.push({ rows: rows.slice(start + period, end), remark: `the same, ${rounds} more times` });
    start = end;
  }
  return entries;
}

/** Keeps the rows that explain the bug, and perhaps each thread's last before a switch. Each stretch between is one row. */
function foldRoutine(entries: readonly Entry[], keepsSwitches: boolean): Entry[] {
  const isRoutine = (index: number): boolean => {
    const [{ rows, remark }, next] = [entries[index], entries[index + 1]?.rows[0]];
    const [row] = rows;
    if (remark !== undefined || row.kept || row.inCycle || row.notes.some(({ notable }) => notable))
      return false;
    return (
      next !== undefined &&
      (!keepsSwitches || next.thread === row.thread || row.notes.at(-1)?.text === "ends")
    );
  };
  const folded: Entry[] = [];
  for (const [index, entry] of entries.entries()) {
    const [last, [row]] = [folded.at(-1), entry.rows];
    const continues = last?.rows[0].thread === row.thread && last.rows[0].place?.file === row.place?.file;
    if (last && continues && isRoutine(index - 1) && isRoutine(index))
      folded[folded.length - 1] = { rows: [...last.rows, row] };
    else folded.push(entry);
  }
  return folded;
}

export function entriesFor(rows: readonly Row[], full: boolean): Entry[] {
  let entries = foldRepeats(rows);
  if (full || entries.length <= COMFORTABLE_ROWS) return entries;
  const unfolded = entries;
  entries = foldRoutine(unfolded, true);
  if (entries.length > 2 * COMFORTABLE_ROWS) entries = foldRoutine(unfolded, false);
  if (entries.length <= MOST_ROWS) return entries;
  const cut = entries.splice(MOST_ROWS / 3, entries.length - MOST_ROWS);
  entries.splice(MOST_ROWS / 3, 0, {
    rows: cut.flatMap((entry) => entry.rows),
    remark: `${cut.length} rows left out; --full shows them`,
  });
  return entries;
}
