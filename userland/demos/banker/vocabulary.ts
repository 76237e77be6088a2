// The words that textbooks put on a table of resources.

export type Heading = "Allocation" | "Max" | "Need" | "Request" | "Available" | "Total";

const SPELLINGS: Readonly<Record<Heading, string>> = {
  Allocation:
    "allocation allocations allocated alloc assigned has held holds holding holdings used loan loans",
  Max: "max maximum maximal claim claims claimed",
  Need: "need needs needed remaining",
  Request: "request requests requested requesting req asks wants",
  Available: "available avail availability free unallocated unused",
  Total: "total totals existing capacity",
};

/** Phrases that mean something else than their words do one by one, each with its plain form. */
const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/\b(?:need\W+)?max\w* *[-−–] *alloc\w*/gi, "Need"],
  [/\bmax(?:imum)?\.?[ _-]?(?:need|claim|demand|request|require)[a-z]*/gi, "Max"],
  [/\bremaining[ _-]?(?:need|claim)s?/gi, "Need"],
  // Silberschatz heads the tape drives that a process holds in this way.
  [/\bcurrent needs\b/gi, "Allocation"],
  [/\bin use\b/gi, "Allocation"],
  [/\bin existence\b/gi, "Total"],
  // The table shows its own size.
  [/^ *(?:number of )?(?:processes|resources|resource types) *[:=] *\d+ *$/gi, ""],
  [/\bresource vector\b/gi, "Total"],
  [/\b(?:matrix|vector) [a-z] *$|\bat (?:time )?t\d\b|\bunnamed: \d+/gi, ""],
  [/\b(?:process|thread|job|task|customer) (\d+)\b/gi, "P$1"],
];

const FILLERS =
  "matrix vector resource resources instances units current currently still of the and for".split(" ");
const CORNERS = "process processes proc pid id name thread threads job task customer".split(" ");

export function withPlainPhrases(cell: string): string {
  return PHRASES.reduce((text, [phrase, plain]) => text.replace(phrase, plain), cell);
}

/** The ways to take the phrases that books use in two senses, the likelier first. */
export function readingsOf(text: string): string[] {
  // "Max Need" is two headings, or one.
  const readings = [text.replace(/\b(max|maximum) (need)\b/gi, "$1  $2"), text];
  // "Resources" or "Instances" at the start of a line is a title, or stands over the totals.
  const asTotal = /^([\s"|*#]*)(?:resources|instances)\b(?![ \t]*[a-z]{3}| *[:=] *\d+ *$)/gim;
  return [...new Set([...readings, ...readings.map((reading) => reading.replace(asTotal, "$1Total"))])];
}

export function headingOf(word: string): Heading | undefined {
  const headings = Object.keys(SPELLINGS) as Heading[];
  return headings.find((heading) => ` ${SPELLINGS[heading]} `.includes(` ${word.toLowerCase()} `));
}

/** Available and Total are one row. The others have a row for each process. */
export function isMatrix(heading: Heading): boolean {
  return heading !== "Available" && heading !== "Total";
}

export function isFiller(word: string): boolean {
  return FILLERS.includes(word.toLowerCase());
}

/** Whether it could head the column of labels. */
export function isCorner(word: string): boolean {
  return CORNERS.includes(word.toLowerCase());
}

export function isRemark(word: string): boolean {
  return /^(?:remark|note|comment)s?$/i.test(word);
}

/** As in "Exercise 3", which has the shape of a row. */
export function isTitleWord(word: string): boolean {
  return /^(?:homework|assignment|exercise|question|problem|table|figure|chapter|week|lab)$/i.test(word);
}

/** Such as P0, B or R2, which no sentence is made of. */
export function isSymbol(word: string): boolean {
  return /^\p{L}\d*$/u.test(word);
}
