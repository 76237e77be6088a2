// How text lies in the cells of an xterm.js terminal: how many a character takes, and what a resize does to rows.
import { UnicodeGraphemesAddon } from "@xterm/addon-unicode-graphemes";
import type { IUnicodeVersionProvider, Terminal } from "@xterm/xterm";

/** The addon's tables lack the newer emoji, and give a column to three characters that take none. */
const FIRST_NEW_EMOJI = 0x1f6d8;
const EMOJI = /\p{Emoji_Presentation}/u;
const INVISIBLE = [0x200b, 0x200e, 0x200f];
const [KNOWN_EMOJI, KNOWN_INVISIBLE] = [0x1f600, 0x200c];

/** A code point that the addon measures as `code` should be measured. */
function standInFor(code: number): number {
  if (code >= FIRST_NEW_EMOJI && EMOJI.test(String.fromCodePoint(code))) return KNOWN_EMOJI;
  return INVISIBLE.includes(code) ? KNOWN_INVISIBLE : code;
}

/** Gives characters the widths that the shell expects, which are those of `base/text/width.ts`. */
export function useGraphemes({ unicode }: Terminal): void {
  const register = (provider: IUnicodeVersionProvider): void => {
    unicode.register({
      version: provider.version,
      wcwidth: (code) => provider.wcwidth(standInFor(code)),
      charProperties: (code, before) => provider.charProperties(standInFor(code), before),
    });
  };
  // The addon does not export its providers, so they are caught as it registers them.
  const registry = { register, versions: unicode.versions, activeVersion: unicode.activeVersion };
  new UnicodeGraphemesAddon().activate({ unicode: registry } as unknown as Terminal);
  unicode.activeVersion = registry.activeVersion;
}

/** `wanted`, or more if a row is wider than that. A chart whose rows were wrapped could not be read. */
export function columnsToKeep({ buffer: { normal }, cols }: Terminal, wanted: number): number {
  const cell = normal.getNullCell();
  let widest = wanted;
  for (let row = 0; row < normal.length && widest < cols; row++) {
    const line = normal.getLine(row);
    for (let column = cols - 1; column >= widest; column--) {
      // A cell of no width is the right half of a wide character.
      if (line?.getCell(column, cell) && (cell.getChars().trim() !== "" || cell.getWidth() === 0))
        widest = column + 1;
    }
  }
  return widest;
}

/**
 * A half-typed line is wrapped afresh like any other, so that the shell finds its start. xterm.js loses the
 * cursor's row in doing so unless that is the line's last, and then the line is left as it is.
 */
export function resize(terminal: Terminal, columns: number, rows: number): void {
  const { active } = terminal.buffer;
  terminal.options.reflowCursorLine = active.getLine(active.baseY + active.cursorY + 1)?.isWrapped !== true;
  terminal.resize(columns, rows);
}
