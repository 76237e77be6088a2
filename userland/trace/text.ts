// Fits words and numbers into a terminal's columns.

export const NARROWEST = 40;
/** The width to use when there is no terminal to ask. */
export const USUAL_WIDTH = 80;

const MAYBE_NOT_ONE_COLUMN = /[\u0300-\u036f\u1100-\u115f\u2e80-\uffff]/;
const TWO_COLUMNS = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u;
const NO_COLUMN = /[\u0300-\u036f]|[\ufe00-\ufe0f]/;

/** The columns that plain text takes. East Asian characters and emoji take two each. */
export function widthOf(text: string): number {
  if (!MAYBE_NOT_ONE_COLUMN.test(text)) return text.length;
  let width = 0;
  for (const character of text) if (!NO_COLUMN.test(character)) width += TWO_COLUMNS.test(character) ? 2 : 1;
  return width;
}

function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const characters = [...text].slice(0, width);
  while (characters.length > 0 && widthOf(characters.join("")) >= width) characters.pop();
  return `${characters.join("")}…`;
}

/** Exactly `width` columns. A long name loses its middle, since numbered threads differ only at the end. */
export function fit(text: string, width: number): string {
  const ending = widthOf(text) > width ? (/\d{1,5}$/.exec(text)?.[0] ?? "") : "";
  const short = shorten(text.slice(0, text.length - ending.length), width - ending.length) + ending;
  return short + " ".repeat(Math.max(0, width - widthOf(short)));
}

/** Breaks `text` between words. The first line begins with `lead`, and the others with as many spaces. */
export function wrap(text: string, width: number, lead = ""): string[] {
  const room = width - widthOf(lead);
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(" ")) {
    if (line !== "" && widthOf(line) + 1 + widthOf(word) <= room) line += ` ${word}`;
    else {
      if (line !== "") lines.push(line);
      line = shorten(word, room);
    }
  }
  lines.push(line);
  return lines.map((part, index) => (index === 0 ? lead : " ".repeat(width - room)) + part);
}

/** `style` holds the parameters of the terminal's "select graphic rendition" sequence. */
export function paint(text: string, style: string, colour: boolean): string {
  return colour && style !== "" ? `\x1b[${style}m${text}\x1b[0m` : text;
}

/** One decimal, or two significant digits if it is below 1. */
export function milliseconds(ms: number): string {
  return `${Number(Math.abs(ms) < 1 ? ms.toPrecision(2) : ms.toFixed(1))} ms`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
