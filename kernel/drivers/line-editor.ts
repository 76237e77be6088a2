// The terminal's cooked mode: echo and erase, until a line is complete.
import { uartTransmit } from "sojourn:hardware";

const END_OF_FILE = "\x04";
const ERASE_LINE = "\x15";
const SUSPEND = "\x1a";
const NO_SUSPENDING = "^Z\nJobs cannot be suspended here. Ctrl-C ends this one.\n";

/** Control characters are echoed as `^X`, so that a stray key cannot move the cursor. */
function shown(character: string): string {
  if (character === "\t") return " ";
  return character < " " ? `^${String.fromCharCode(character.charCodeAt(0) + 64)}` : character;
}

/** The columns that the echo of `character` took: none for an accent, two for East Asian scripts and emoji. */
function widthOf(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code >= 0x300 && code < 0x370) return 0;
  const wide = (code >= 0x2e80 && code < 0xd7b0) || (code > 0xff00 && code <= 0xff60) || code >= 0x1f300;
  return wide ? 2 : shown(character).length;
}

export class LineEditor {
  private characters: string[] = [];

  /** Returns the line once `character` completes it, and null until then. "" means the end of input. */
  type(character: string): string | null {
    if (character === END_OF_FILE) return this.take();
    if (character === "\r" || character === "\n") {
      uartTransmit(1, "\n");
      return `${this.take()}\n`;
    }
    if (character === "\x7f" || character === "\b") this.erase();
    else if (character === ERASE_LINE) while (this.characters.length > 0) this.erase();
    else if (character === SUSPEND) uartTransmit(1, NO_SUSPENDING + this.characters.map(shown).join(""));
    else {
      this.characters.push(character);
      uartTransmit(1, shown(character));
    }
    return null;
  }

  /** Empties the line so far, and returns it. */
  take(): string {
    const line = this.characters.join("");
    this.characters = [];
    return line;
  }

  private erase(): void {
    const character = this.characters.pop();
    if (character !== undefined) uartTransmit(1, "\b \b".repeat(widthOf(character)));
  }
}
