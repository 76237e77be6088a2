// Reads the cells of a task's row: times and bodies.
import { type Body, type Section, type Step, TableError, TICKS_PER_MS } from "./task.ts";

/** About 11 days. Sums of many such times are still exact. */
export const LONGEST_MS = 1e9;
const MOST_STEPS = 200;

/** Milliseconds in each unit. */
export const UNITS: ReadonlyMap<string, number> = new Map([
  ["s", 1000],
  ["sec", 1000],
  ["ms", 1],
  ["msec", 1],
  ["us", 0.001],
  // The Greek letter, and the micro sign.
  ["\u03bcs", 0.001],
  ["\u00b5s", 0.001],
]);

export interface Cell {
  readonly text: string;
  readonly line: number;
  /** What messages call it, as in "the period". */
  readonly role: string;
  /** Milliseconds in the unit of its column. */
  readonly unit: number;
  /** The table has semicolons between its cells, as where a point separates thousands. */
  readonly mayGroupByPoint: boolean;
}

const TIME = /^\+?((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?) ?(\p{L}*)$/iu;
/** A lock's name and its bracket, a time, or any other character. */
const TOKEN =
  /([\p{L}_][\p{L}\p{N}_.-]*) *\(|([\d.][\d.,]*(?:e[-+]?\d+)?(?: ?(?:[muμ]?s|m?sec)\b(?! *\())?)|[^\s+]/giu;

export function isEmpty(text: string): boolean {
  return /^(?:|[-–—−]+|∞|inf(?:inity)?|none|n\/?a|#n\/a|nan|null)$/i.test(text);
}

export function refuse({ line, role, text }: Cell, fault: string): never {
  throw new TableError(line, `${role} is "${text.length > 60 ? `${text.slice(0, 60)}…` : text}": ${fault}`);
}

/** In ticks. `text` is all of the cell, or one time in a body. */
export function readTime(cell: Cell, text = cell.text): number {
  if (/^[-−–] ?[\d.]/.test(text)) refuse(cell, "a time cannot be negative");
  const [, digits, unitName = ""] = TIME.exec(text) ?? [];
  const unit = unitName === "" ? cell.unit : UNITS.get(unitName.toLowerCase());
  if (digits === undefined || unit === undefined)
    refuse(cell, "write a number of milliseconds, such as 1500 or 2.5");
  const [, whole, mark, part] = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(digits) ?? [];
  if (mark === "," || (mark === "." && cell.mayGroupByPoint))
    refuse(cell, `${digits} can be read in two ways. Write ${whole}${part} or ${whole}${mark}${part}0`);
  const ms = Number(digits.replace(",", ".")) * unit;
  if (ms > LONGEST_MS) refuse(cell, `a time can be at most ${LONGEST_MS} ms`);
  const ticks = Math.round(ms * TICKS_PER_MS);
  if (ticks === 0 && ms > 0)
    refuse(cell, `the clock's tick is ${1 / TICKS_PER_MS} ms, and no time can be shorter`);
  return ticks;
}

/** A body such as `1 Q(2 V(1)) 1`. */
export function readBody(cell: Cell): Body {
  const steps: Step[] = [];
  const sections: Section[] = [];
  const open: { lock: string; start: number }[] = [];
  let cost = 0;
  for (const [token, lock, time] of cell.text.matchAll(TOKEN)) {
    if (steps.length >= MOST_STEPS) refuse(cell, `a body can have at most ${MOST_STEPS} steps`);
    if (lock !== undefined) {
      if (open.some((held) => held.lock === lock)) refuse(cell, `it locks ${lock} while it holds ${lock}`);
      open.push({ lock, start: cost });
      steps.push({ kind: "lock", lock });
    } else if (time !== undefined) {
      // In "1 000" the space may well separate thousands.
      if (/^0\d\d$/.test(time)) refuse(cell, "write a number without spaces in it");
      const ticks = readTime(cell, time);
      if (ticks > 0) steps.push({ kind: "work", ticks });
      cost += ticks;
    } else if (token === ")") {
      const { lock, start } = open.pop() ?? refuse(cell, "a ) closes no section");
      if (cost === start) refuse(cell, `the section on ${lock} has no work in it`);
      sections.push({ lock, length: cost - start, outer: open.map((held) => held.lock) });
      steps.push({ kind: "unlock", lock });
    } else refuse(cell, `"${token}" has no place here. A body is times and sections, as in 1 Q(2 V(1)) 1`);
  }
  if (open.length > 0) refuse(cell, `the section on ${open[0].lock} needs its )`);
  if (cost === 0) refuse(cell, "a task needs some work");
  return { steps, sections, cost };
}
