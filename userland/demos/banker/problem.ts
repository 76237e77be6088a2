// Makes one consistent state out of a table's rows, or says which line stands in the way.
import { type Matrix, minus, plus, type Vector } from "../../lib/resources/vectors.ts";
import { counted, TableError } from "./error.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { linesOf, requireText, withDigitsApart } from "./lines.ts";
import { type Entry, type Row, rowOf } from "./rows.ts";
import { type Heading, readingsOf } from "./vocabulary.ts";

/** The safety test can take n² / 2 steps, and each is printed. */
const MOST_PROCESSES = 200;

export interface Question {
  readonly process: number;
  readonly request: Vector;
}

export interface Problem {
  readonly kind: "avoidance" | "detection";
  readonly processes: readonly string[];
  readonly resources: readonly string[];
  readonly allocation: Matrix;
  /** Need for avoidance, and Request for detection. */
  readonly demand: Matrix;
  readonly available: Vector;
  readonly total: Vector;
  readonly questions: readonly Question[];
  readonly notes: readonly string[];
}

function placeOf(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
}

function resourcesOf(first: Entry, entries: readonly Entry[]): readonly string[] {
  const { length } = first.counts;
  const named = [first, ...entries].find(({ resources }) => resources?.length === length);
  if (named?.resources?.every((name) => /^P\d+$/.test(name)))
    throw new TableError(named.line, "the processes are in columns here: give each a row");
  const letterOf = (type: number): string => (length > 26 ? `R${type + 1}` : String.fromCharCode(65 + type));
  return named?.resources ?? first.counts.map((_, type) => letterOf(type));
}

/** An entry's counts in the order of `resources`. */
function vectorOf({ line, heading, counts, resources: own }: Entry, resources: readonly string[]): Vector {
  if (counts.length !== resources.length) {
    const types = counted(resources.length, "resource type");
    throw new TableError(
      line,
      `${heading} has ${counted(counts.length, "number")}, but Allocation has ${types}`,
    );
  }
  if (own === null) return counts;
  const places = resources.map((name) => placeOf(own, name));
  if (places.includes(-1) || new Set(places).size < places.length) {
    const expected = [...new Set(resources)].join(", ");
    throw new TableError(line, `${heading} must name each of ${expected} once, but has ${own.join(", ")}`);
  }
  return places.map((place) => counts[place]);
}

/** Null if the rows have no labels. */
function labelsOf(rows: readonly Entry[]): string[] | null {
  const labels = rows.map(({ words }) => words.join(" "));
  for (const [index, { line, heading }] of rows.entries()) {
    if ((labels[index] === "") !== (labels[0] === ""))
      throw new TableError(line, `some rows of ${heading} have a label and some have none`);
    if (labels[index] !== "" && labels.indexOf(labels[index]) < index)
      throw new TableError(line, `${labels[index]} has a second row of ${heading}`);
  }
  return rows.length === 0 || labels[0] === "" ? null : labels;
}

/** A matrix's rows in the order of `processes`: by label if they have labels, and else as they come. */
function inOrder(rows: readonly Entry[], processes: readonly string[]): readonly Entry[] {
  if (rows.length === 0) return rows;
  const labels = labelsOf(rows);
  const { heading, line } = rows[Math.min(rows.length - 1, processes.length)];
  if (rows.length !== processes.length)
    throw new TableError(
      line,
      `${heading} has ${counted(rows.length, "row")}, but Allocation has ${processes.length}`,
    );
  if (labels === null) return rows;
  const places = processes.map((name) => placeOf(labels, name));
  const stray = rows.findIndex((_, index) => !places.includes(index));
  if (stray >= 0) throw new TableError(rows[stray].line, `${labels[stray]} has no row of Allocation`);
  return places.map((place) => rows[place]);
}

function questionOf(entry: Entry, processes: readonly string[], resources: readonly string[]): Question {
  const candidates = [entry.words.join(" "), ...entry.words.map((word) => word.replace(/^\d+$/, "P$&"))];
  const named = new Set(candidates.map((name) => placeOf(processes, name)).filter((place) => place >= 0));
  if (named.size !== 1) {
    const example = `${processes[0]}=${resources.map(() => 1).join(",")}`;
    throw new TableError(entry.line, `a request must name one of ${processes.join(", ")}, as in ${example}`);
  }
  return { process: [...named][0], request: vectorOf(entry, resources) };
}

/** The rows of a table by heading, in one order of processes and of resources. */
class Table {
  readonly processes: readonly string[];
  readonly resources: readonly string[];

  constructor(private readonly entries: readonly Entry[]) {
    if (entries.length === 0) throw new TableError(null, "there is no table in it");
    const held = this.under("Allocation");
    if (held.length === 0) throw new TableError(entries[0].line, "the table has no Allocation");
    if (held.length > MOST_PROCESSES)
      throw new TableError(held[MOST_PROCESSES].line, `a table can have at most ${MOST_PROCESSES} processes`);
    const labels = labelsOf(held) ?? labelsOf(this.under("Max")) ?? labelsOf(this.under("Need"));
    this.processes = labels?.length === held.length ? labels : held.map((_, process) => `P${process}`);
    this.resources = resourcesOf(held[0], entries);
  }

  under(heading: Heading): Entry[] {
    return this.entries.filter((entry) => entry.heading === heading);
  }

  matrix(heading: Heading): Row[] {
    return inOrder(this.under(heading), this.processes).map((entry) => this.#sorted(entry));
  }

  vector(heading: Heading): Row | undefined {
    const [first, second] = this.under(heading);
    if (second !== undefined)
      throw new TableError(second.line, `${heading} was already given on line ${first.line}`);
    return first && this.#sorted(first);
  }

  /** Fails at the first type of resource whose count in `row` has a fault. */
  check(row: Row, fault: (count: number, type: number, name: string) => string | false): void {
    for (const [type, count] of row.counts.entries()) {
      const message = fault(count, type, this.resources[type]);
      if (message !== false) throw new TableError(row.line, message);
    }
  }

  #sorted(entry: Entry): Row {
    return { ...entry, counts: vectorOf(entry, this.resources) };
  }
}

function totalOf(table: Table, allocated: Vector): Vector {
  const [available, total] = [table.vector("Available"), table.vector("Total")];
  if (total === undefined) {
    if (available !== undefined) return plus(available.counts, allocated);
    throw new TableError(table.under("Allocation")[0].line, "the table has neither Available nor Total");
  }
  table.check(total, (count, type, name) => {
    const [held, free] = [allocated[type], available?.counts[type]];
    if (held > count) return `${held} of ${name} are allocated, above the Total of ${count}`;
    const sum = `${held} allocated and ${free} available do not make`;
    return free !== undefined && held + free !== count && `${sum} the Total of ${count} for ${name}`;
  });
  return total.counts;
}

/** Empty if the table has neither Max nor Need. */
function needOf(table: Table, allocation: Matrix): Matrix {
  const [max, need] = [table.matrix("Max"), table.matrix("Need")];
  const stated = table.vector("Total")?.counts;
  return (max.length > 0 ? max : need).map((row, process) => {
    const [who, held] = [table.processes[process], allocation[process]];
    const claim = max.length > 0 ? row.counts : plus(held, row.counts);
    table.check({ ...row, counts: claim }, (count, type, name) => {
      if (held[type] > count) return `${who} holds ${held[type]} of ${name}, above its Max of ${count}`;
      const total = stated?.[type] ?? Infinity;
      return count > total && `${who} claims ${count} of ${name}, above the Total of ${total}`;
    });
    const rest = minus(claim, held);
    table.check(need[process] ?? { ...row, counts: rest }, (count, type, name) => {
      return (
        count !== rest[type] &&
        `${who} has a Need of ${count} for ${name}, but Max - Allocation is ${rest[type]}`
      );
    });
    return rest;
  });
}

function requestEntry(text: string): Entry {
  const tokens = linesOf(text).flatMap((line) => line.tokens);
  return { ...rowOf(tokens, null), heading: "Request" };
}

function problemOf({ entries, notes }: Layout): Problem {
  const table = new Table(entries);
  const { processes, resources } = table;
  const allocation = table.matrix("Allocation").map(({ counts }) => counts);
  const allocated = allocation.reduce(plus);
  const total = totalOf(table, allocated);
  const state = { processes, resources, allocation, total, available: minus(total, allocated), notes };

  const need = needOf(table, allocation);
  if (need.length > 0) {
    const questions = table.under("Request").map((entry) => questionOf(entry, processes, resources));
    return { ...state, kind: "avoidance", demand: need, questions };
  }
  const request = table.matrix("Request").map(({ counts }) => counts);
  if (request.length > 0) return { ...state, kind: "detection", demand: request, questions: [] };
  throw new TableError(table.under("Allocation")[0].line, "the table has no Max, Need or Request");
}

function attempt(read: () => Problem): Problem | TableError {
  try {
    return read();
  } catch (error) {
    if (error instanceof TableError) return error;
    throw error;
  }
}

function withNote(problem: Problem, note: string): Problem {
  return { ...problem, notes: [...problem.notes, note] };
}

/** Some books print the row 1 0 2 1 1 as 10211. That is read digit by digit only if it cannot be one count. */
function readEitherWay(text: string): Problem | TableError {
  const lines = linesOf(text);
  const whole = attempt(() => problemOf(layoutOf(text, lines)));
  const packed = withDigitsApart(lines);
  if (packed === null) return whole;
  const { example } = packed;
  const spaced = [...example].join(" ");
  if (!(whole instanceof TableError)) {
    const doubt = `${example} is taken as one count. If it means ${spaced}, put spaces between the digits.`;
    return whole.resources.length === 1 ? withNote(whole, doubt) : whole;
  }
  const apart = attempt(() => problemOf(layoutOf(text, packed.lines)));
  if (apart instanceof TableError) return example.startsWith("0") ? apart : whole;
  return apart.resources.length === example.length
    ? withNote(apart, `${example} is taken as ${spaced}.`)
    : whole;
}

/** Reads a table, in the first way that fits its numbers. Throws the `TableError` of the way that got furthest. */
export function readProblem(raw: string): Problem {
  let furthest: TableError | undefined;
  for (const text of readingsOf(requireText(raw))) {
    const result = readEitherWay(text);
    if (!(result instanceof TableError)) return result;
    if (furthest === undefined || (result.line ?? 0) > (furthest.line ?? 0)) furthest = result;
  }
  throw furthest;
}

/** Reads a request such as "P1=1,0,2". Throws a `TableError`. */
export function readQuestion(text: string, { kind, processes, resources }: Problem): Question {
  if (kind === "detection") throw new TableError(null, "only a table with Max or Need can judge a request");
  return questionOf(requestEntry(text), processes, resources);
}
