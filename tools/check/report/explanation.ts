// Turns a counterexample into what the user reads.
import { paint, wrap } from "../../../base/text/layout.ts";
import type { Place } from "../../runtime/backtrace.ts";
import type { Subject } from "../model/state-space.ts";
import type { Counterexample } from "../search/findings.ts";
import { type Finding, hasOwnCores } from "../settings.ts";
import { diagnose } from "./diagnosis.ts";
import { Diagram, effectsOf, type Layout } from "./diagram.ts";
import { type Entry, entriesFor, essentialRows } from "./editing.ts";
import { replay } from "./replay.ts";
import { recordSchedule, type Schedule } from "./schedule.ts";
import type { Row, Story } from "./story.ts";

/** One row of the report's picture. */
export interface Step {
  readonly thread: string;
  readonly threadId: number;
  readonly place: Place | undefined;
  readonly source: string;
  readonly effects: string;
  /** It explains the bug. */
  readonly isNotable: boolean;
  /** Words that stand above it. */
  readonly divider: string | undefined;
}

/** The report as data, for a page to lay out. */
export interface Account {
  readonly steps: readonly Step[];
  readonly ending: readonly string[];
}

export type Keep = (schedule: Schedule, account: Account) => void;

function stepOf(story: Story, entry: Entry, dividers: ReadonlyMap<Row, string>): Step {
  const [{ thread, place }] = entry.rows;
  return {
    thread: story.nameOf(thread),
    threadId: thread,
    place,
    source: place && entry.remark === undefined ? story.sourceOf(place) : "",
    effects: effectsOf(entry),
    isNotable: entry.rows.some(({ notes }) => notes.some(({ notable }) => notable)),
    divider: dividers.get(entry.rows[0]),
  };
}

function sourceReader({ kernel, first }: Subject): Story["sourceOf"] {
  const files = new Map(
    [...kernel, ...first.program].map(({ file }) => [file.name, file.text.split(/\r\n?|\n/)]),
  );
  // Control characters in a source must not reach the terminal.
  return ({ file, line }: Place): string =>
    (files.get(file)?.[line - 1] ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
}

export function explainBug(subject: Subject, bug: Counterexample, layout: Layout, keep?: Keep): Finding {
  const run = replay(subject, bug);
  const { message, keyRows, ending } = diagnose(run, bug);
  for (const row of keyRows) if (row) row.kept = true;

  const { narrator, rivalRow } = run;
  const afterRival = narrator.rows.slice(rivalRow ? narrator.rows.indexOf(rivalRow) : narrator.rows.length);
  const rows = essentialRows(narrator.rows, bug.assumptions);
  const entries = entriesFor(rows, layout.full);
  // A step begins with its move, unless the step before it has part of that.
  const starts = entries.map(({ rows: [{ moveStart, position }] }, index) =>
    moveStart === entries[index - 1]?.rows.at(-1)?.moveStart ? position : moveStart,
  );
  const story: Story = {
    rows,
    mainFile: subject.first.program.at(-1)?.file.name ?? "",
    nameOf: (thread) => narrator.nameOf(thread),
    sourceOf: sourceReader(subject),
  };

  const dividers = new Map<Row, string>();
  const divideAt = (row: Row | undefined, words: string): unknown => row && dividers.set(row, words);
  divideAt(
    rows.find(({ inCycle }) => inCycle),
    "the cycle: these steps repeat for ever",
  );
  divideAt(
    rows.find((row) => afterRival.includes(row)),
    "now either of these two threads can go first",
  );
  const diagram = new Diagram(
    story,
    entries,
    layout,
    !hasOwnCores(subject.settings) && subject.settings.cores > 1,
  );
  const step = (row: Row | undefined): string =>
    `step ${entries.findIndex((entry) => row && entry.rows.includes(row)) + 1}`;

  const lines = [
    ...wrap(message, layout.width).map((line) => paint(line, "1;31", layout.colour)),
    "",
    ...diagram.lines(dividers),
    "",
    ...ending(step).flatMap((line) => (line.startsWith(" ") ? line : wrap(line, layout.width))),
  ];
  const numbering = { starts, locks: [...narrator.calls.objectNames] };
  keep?.(recordSchedule(subject, bug.assumptions.toRecord(), run.moves, numbering), {
    steps: entries.map((entry) => stepOf(story, entry, dividers)),
    ending: ending(step),
  });
  const schedule = rows.flatMap(({ thread, place }) =>
    place ? [{ thread: narrator.nameOf(thread), file: place.file, line: place.line }] : [],
  );
  return { verdict: bug.kind, message, schedule, text: `${lines.join("\n").trimEnd()}\n` };
}
