// Fits words and numbers into a terminal's columns.
import { shortenName } from "./names.ts";
import { padding, truncate, widthOf } from "./width.ts";

export const NARROWEST = 40;

/** Exactly `width` columns. */
export function fit(text: string, width: number): string {
  const short = shortenName(text, width);
  return short + padding(short, width);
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
      line = truncate(word, room);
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
export function amount(time: number, unit: string): string {
  return `${Number(Math.abs(time) < 1 ? time.toPrecision(2) : time.toFixed(1))} ${unit}`;
}

export function milliseconds(ms: number): string {
  return amount(ms, "ms");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
