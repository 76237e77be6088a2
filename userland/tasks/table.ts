// Reads a task set from a table, as a spreadsheet saves it or a person types it.
import { findMisreading } from "../../base/text/encoding.ts";
import { nearest } from "../../base/text/spelling.ts";
import { type Cell, isEmpty, readBody, readTime, refuse, UNITS } from "./cells.ts";
import { type Grid, type Row, readGrid } from "./grid.ts";
import { type Body, TableError, type Task, toMs } from "./task.ts";

/** The kernel has priorities 0 to 63, and by default each task gets one of its own, from 1 up. */
const HIGHEST_PRIORITY = 63;
const LONGEST_NAME = 40;
/** The analysis of nested locks takes time that grows with a power of this. */
const MOST_SECTIONS = 250;

/** The headings of each column, in lower case and without spaces. */
const HEADINGS = {
  name: "name task taskname process thread",
  period: "period t ti",
  deadline: "deadline d di relativedeadline",
  offset: "offset o oi phase release releasetime arrival arrivaltime",
  priority: "priority prio pri",
  body: "body",
  wcet: "wcet c ci cost executiontime exectime computationtime",
  // These cannot change a schedule. Any other column might, so it is refused and not passed over.
  remark:
    "note notes comment comments remark remarks description u ui utilisation utilization c/t # no id index unnamed0",
};
type Field = keyof typeof HEADINGS;

const FIELDS = new Map(
  Object.entries(HEADINGS).flatMap(([field, words]) =>
    words.split(" ").map((word): [string, Field] => [word, field as Field]),
  ),
);
const MAIN_HEADINGS = ["name", "period", "deadline", "offset", "priority", "body", "wcet"];

interface Column {
  readonly field: Field;
  readonly unit: number;
}

/** Understands "Period", "period (ms)", "period_us" and "Period (T)". */
function columnOf(heading: string): Column | undefined {
  const words = heading
    .toLowerCase()
    .split(/[\s_*$`.:,()[\]{}-]+|\/(?!t)/)
    .filter((word) => word !== "" && word !== "in");
  const unit = words.length > 1 ? UNITS.get(words[words.length - 1]) : undefined;
  if (unit !== undefined) words.pop();
  const twice = words.length > 1 ? FIELDS.get(words[words.length - 1]) : undefined;
  const field =
    FIELDS.get(words.join("")) ?? (twice === FIELDS.get(words.slice(0, -1).join("")) ? twice : undefined);
  return field && { field, unit: unit ?? 1 };
}

/** A column with no heading is null. */
function columnsOf({ line, cells }: Row): (Column | null)[] {
  const seen = new Set<Field>();
  const columns = cells.map((heading) => {
    if (heading === "") return null;
    const column = columnOf(heading);
    if (column === undefined) {
      const meant = nearest(heading, MAIN_HEADINGS);
      const advice =
        meant === null ? `The headings are ${MAIN_HEADINGS.join(", ")} and notes` : `Did you mean ${meant}?`;
      throw new TableError(line, `"${heading}" is no heading. ${advice}`);
    }
    if (seen.has(column.field) && column.field !== "remark")
      throw new TableError(line, `two columns give the ${column.field}`);
    seen.add(column.field);
    return column;
  });
  if (!seen.has("body") && !seen.has("wcet"))
    throw new TableError(line, "the header needs a column for the work: body, wcet or C");
  return columns;
}

/** The cells of a row that are not empty. */
function cellsOf(
  { line, cells }: Row,
  columns: readonly (Column | null)[],
  { separator }: Grid,
): Partial<Record<Field, Cell>> {
  const found: Partial<Record<Field, Cell>> = {};
  cells.forEach((written, index) => {
    const column = columns[index];
    // A spreadsheet keeps a number as text behind an apostrophe, or in a formula.
    const text = written.replace(/^'(.*?)'?$|^="(.*)"$/, "$1$2");
    if (column?.field === "name" ? text === "" : isEmpty(text)) return;
    // A first column with no heading numbers the rows.
    if (!column && index === 0 && /^\d+$/.test(text)) return;
    if (!column) {
      const hint = separator === "," ? ". If a number has a decimal comma, write it with a point" : "";
      throw new TableError(line, `"${text}" stands under no heading${hint}`);
    }
    found[column.field] = {
      text,
      line,
      role: `the ${column.field}`,
      unit: column.unit,
      mayGroupByPoint: separator === ";",
    };
  });
  return found;
}

function positiveTime(cell: Cell | undefined): number | undefined {
  if (cell === undefined) return undefined;
  return readTime(cell) || refuse(cell, "it must be more than 0, or be left empty");
}

function priorityOf(cell: Cell): number {
  const priority = /^\+?\d+(?:[.,]0{1,2})?$/.test(cell.text) ? Number.parseInt(cell.text, 10) : Infinity;
  return priority <= HIGHEST_PRIORITY
    ? priority
    : refuse(cell, `write a whole number from 0 to ${HIGHEST_PRIORITY}. Higher is more urgent`);
}

function workOf(line: number, name: string, body: Cell | undefined, wcet: Cell | undefined): Body {
  const cell = body ?? wcet;
  if (cell === undefined)
    throw new TableError(line, `"${name}" has no work. If this line is no task, begin it with #`);
  // Two times side by side would be added up, but under wcet they are more likely one number, as in "1 500".
  if (body === undefined && !cell.text.includes("(")) readTime(cell);
  const work = readBody(cell);
  if (body !== undefined && wcet !== undefined && readTime(wcet) !== work.cost)
    refuse(wcet, `the body adds up to ${toMs(work.cost)} ms`);
  return work;
}

/** Its priority is NaN if the table gives none. */
function taskOf(line: number, cells: Partial<Record<Field, Cell>>, index: number): Task {
  const name = cells.name?.text ?? `T${index + 1}`;
  if (cells.name !== undefined) {
    if (name.length > LONGEST_NAME)
      refuse(
        cells.name,
        `a name can have ${LONGEST_NAME} characters. If this line is no task, begin it with #`,
      );
    if (/^(?:grand )?totals?:?$/i.test(name))
      refuse(cells.name, "delete a row of totals, or give the task another name");
    const misreading = findMisreading(name);
    if (misreading !== null) throw new TableError(line, misreading.cause);
  }
  const work = workOf(line, name, cells.body, cells.wcet);
  const period = positiveTime(cells.period) ?? Infinity;
  const deadline = positiveTime(cells.deadline) ?? period;
  const offset = cells.offset === undefined ? 0 : readTime(cells.offset);
  const priority = cells.priority === undefined ? Number.NaN : priorityOf(cells.priority);
  return { name, period, deadline, offset, priority, ...work };
}

/** The shorter the deadline, the higher the priority. Among equals, the earlier row has the higher. */
function withDeadlineMonotonicPriorities(tasks: readonly Task[]): Task[] {
  const order = tasks.toSorted((one, other) =>
    one.deadline === other.deadline ? 0 : one.deadline - other.deadline,
  );
  return tasks.map((task) => ({ ...task, priority: tasks.length - order.indexOf(task) }));
}

/** In the table's order. Throws a `TableError`. */
export function readTasks(text: string): Task[] {
  const grid = readGrid(
    text,
    (cell) => columnOf(cell) !== undefined,
    (cell) => columnOf(cell)?.field === "body",
  );
  if (grid === null)
    throw new TableError(null, "there is no header. Begin with a line such as: name,period,deadline,body");
  const { header, rows } = grid;
  const columns = columnsOf(header);
  if (rows.length === 0) throw new TableError(header.line, "there are no tasks below this header");
  if (rows.length > HIGHEST_PRIORITY)
    throw new TableError(rows[HIGHEST_PRIORITY].line, `there can be at most ${HIGHEST_PRIORITY} tasks`);

  const tasks = rows.map((row, index) => taskOf(row.line, cellsOf(row, columns, grid), index));
  const hasPriorities = tasks.some(({ priority }) => !Number.isNaN(priority));
  let sectionCount = 0;
  tasks.forEach(({ name, priority, sections }, index) => {
    sectionCount += sections.length;
    if (sectionCount > MOST_SECTIONS)
      throw new TableError(
        rows[index].line,
        `there can be at most ${MOST_SECTIONS} critical sections in all`,
      );
    const first = tasks.findIndex((other) => other.name === name);
    if (first < index)
      throw new TableError(rows[index].line, `line ${rows[first].line} already has a task named "${name}"`);
    if (hasPriorities && Number.isNaN(priority))
      throw new TableError(rows[index].line, `"${name}" has no priority. Give one to every task, or to none`);
  });
  return hasPriorities ? tasks : withDeadlineMonotonicPriorities(tasks);
}
