// Shortens names so that they can still be told apart.
import { charactersOf, truncate, widthOf } from "./width.ts";

export type Shortener = (name: string) => string;

/** The least that is kept of a name's beginning: a letter, and the mark of the cut. */
const LEAST_HEAD = 2;

/** For a name on its own. It keeps a number at its end, since numbered threads differ only there. */
export function shortenName(name: string, width: number): string {
  if (widthOf(name) <= width) return name;
  const digits = /\d{1,5}$/.exec(name)?.[0] ?? "";
  const ending = digits.length < width ? digits : "";
  return truncate(name.slice(0, name.length - ending.length), width - ending.length) + ending;
}

/** How many characters all of `names` begin with. With `wholeWords`, a word that differs anywhere is left out. */
function sharedLength(names: readonly string[][], wholeWords: boolean): number {
  const [first] = names;
  let length = 0;
  while (length < first.length && names.every((name) => name[length] === first[length])) length++;
  while (wholeWords && length > 0 && /[\p{L}\p{N}]/u.test(first[length - 1])) length--;
  return length;
}

/** Splits each name into the part that differs from the others, and what all have before and after that. */
function split(
  names: readonly string[],
  wholeWords: boolean,
): { head: string; middles: string[]; tail: string } {
  const all = names.map(charactersOf);
  const head = all[0].slice(0, sharedLength(all, wholeWords));
  const backwards = all.map((name) => name.slice(head.length).reverse());
  const tail = backwards[0].slice(0, sharedLength(backwards, wholeWords)).reverse();
  const middles = backwards.map((name) => name.slice(tail.length).reverse().join(""));
  return { head: head.join(""), middles, tail: tail.join("") };
}

/** For names that are cut to the same: keeps the words that differ, or if those are too long, the letters. */
function keepDifferences(names: readonly string[], width: number): string[] {
  const words = split(names, true);
  const fits = words.middles.every(
    (middle) => widthOf(middle) + LEAST_HEAD + Math.min(1, words.tail.length) <= width,
  );
  const { head, middles, tail } = fits ? words : split(names, false);
  const room = width - Math.min(LEAST_HEAD, widthOf(head)) - Math.min(1, tail.length);
  if (room < 1 || room === width) return names.map((name) => shortenName(name, width));
  const kept = middles.map(shortenerFor(middles, room));
  const spare = kept.reduce((least, middle) => Math.min(least, width - widthOf(middle)), width);
  const start = truncate(head, spare - Math.min(1, tail.length));
  const end = truncate(tail, spare - widthOf(start));
  return kept.map((middle) => start + middle + end);
}

/**
 * Gives a function that cuts any of `names` down to `width` columns, so that different names stay different.
 * In 12 columns `transfer_worker_one` and `transfer_worker_two` become `transfer…one` and `transfer…two`.
 */
export function shortenerFor(names: readonly string[], width: number): Shortener {
  const taken = new Set<string>();
  const byCut = new Map<string, string[]>();
  for (const name of new Set(names)) {
    const cut = shortenName(name, width);
    if (cut === name) taken.add(name);
    else if (byCut.has(cut)) byCut.get(cut)?.push(name);
    else byCut.set(cut, [name]);
  }

  const chosen = new Map<string, string>();
  let count = 0;
  for (const [cut, alike] of byCut) {
    const cuts = alike.length === 1 ? [cut] : keepDifferences(alike, width);
    alike.forEach((name, index) => {
      let short = cuts[index];
      // The last resort is a number, for as long as there is room for one.
      while (taken.has(short) && `#${count + 1}`.length < width) {
        const number = `#${++count}`;
        short = truncate(name, width - number.length) + number;
      }
      taken.add(short);
      chosen.set(name, short);
    });
  }
  return (name) => chosen.get(name) ?? (taken.has(name) ? name : shortenName(name, width));
}
