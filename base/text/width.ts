// Measures and fits text in a terminal's columns, of which a character takes none, one or two.

/** The width to use when there is no terminal to ask. */
export const USUAL_WIDTH = 80;

/** No code point below this is a part of another's character. */
const FIRST_MARK = "\u0300";
/** Most text has only Latin letters, arrows and the pieces of drawings, which take a column each. */
const NOT_PLAIN = /[\u0300-\u200f\u20d0-\u218f\u2300-\u24ff\u25fd-\uffff]/;

/** Accents, joiners, variation selectors, the tags in some flags, and the later parts of a Korean syllable. */
const MARK = /^[\p{M}\u200b-\u200f\u1160-\u11ff\u{e0020}-\u{e007f}]/u;
/** A flag is a pair of these letters. */
const FLAG_LETTER = /^\p{Regional_Indicator}$/u;
const SKIN_TONE = /^\p{Emoji_Modifier}/u;
const PICTOGRAPH = /^\p{Extended_Pictographic}/u;
const JOINER = "\u200d";

/** Emoji, the selector that makes an emoji of a sign such as ❤, and East Asian scripts. */
const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\u4dbf\u4e00-\ua4c6\ua960-\ua97c\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6b\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2fb}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]/u;

/** Whether the code point `next` is a further part of `character`, as an accent or a skin tone is. */
export function continues(character: string, next: string): boolean {
  if (next < FIRST_MARK) return false;
  if (MARK.test(next) || SKIN_TONE.test(next)) return true;
  return character.endsWith(JOINER)
    ? PICTOGRAPH.test(next)
    : FLAG_LETTER.test(character) && FLAG_LETTER.test(next);
}

/** Splits text into what a reader takes for characters. 👩‍💻 is one, though it has three code points. */
export function charactersOf(text: string): string[] {
  const characters: string[] = [];
  for (const next of text) {
    const last = characters.length - 1;
    if (last >= 0 && continues(characters[last], next)) characters[last] += next;
    else characters.push(next);
  }
  return characters;
}

function widthOfCharacter(character: string): number {
  if (MARK.test(character)) return 0;
  return WIDE.test(character) && !FLAG_LETTER.test(character) ? 2 : 1;
}

export function widthOf(text: string): number {
  if (!NOT_PLAIN.test(text)) return text.length;
  let width = 0;
  for (const character of charactersOf(text)) width += widthOfCharacter(character);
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
  for (const character of charactersOf(text)) {
    used += widthOf(character);
    if (used >= width) break;
    kept += character;
  }
  return `${kept}…`;
}
