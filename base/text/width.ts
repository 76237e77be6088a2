// Measures and fits text in a terminal's columns, of which a character takes none, one or two.

/** The width to use when there is no terminal to ask. */
export const USUAL_WIDTH = 80;

type Ranges = readonly (readonly [first: number, last: number])[];

/** Accents, joiners and variation selectors. */
const ZERO_WIDTH: Ranges = [
  [0x300, 0x36f],
  [0x1ab0, 0x1aff],
  [0x1dc0, 0x1dff],
  [0x200b, 0x200f],
  [0x20d0, 0x20ff],
  [0x3099, 0x309a],
  [0xfe00, 0xfe0f],
  [0xfe20, 0xfe2f],
];

/** East Asian scripts and emoji. */
const DOUBLE_WIDTH: Ranges = [
  [0x1100, 0x115f],
  [0x2e80, 0xa4cf],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe30, 0xfe6f],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x1f300, 0x1faff],
  [0x20000, 0x3fffd],
];

function isIn(ranges: Ranges, code: number): boolean {
  return ranges.some(([first, last]) => code >= first && code <= last);
}

export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    if (code < ZERO_WIDTH[0][0]) width++;
    else if (!isIn(ZERO_WIDTH, code)) width += isIn(DOUBLE_WIDTH, code) ? 2 : 1;
  }
  return width;
}

/** The spaces that bring `text` up to `width`. */
export function padding(text: string, width: number): string {
  return " ".repeat(Math.max(0, width - widthOf(text)));
}

/** Cuts `text` down to `width`, and marks the cut. */
export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  let used = 0;
  for (const character of text) {
    used += widthOf(character);
    if (used >= width) break;
    kept += character;
  }
  return `${kept}…`;
}
