// Turns the characters that a terminal sends in raw mode into keys.
import { read, STDIN } from "sojourn";

const ESCAPE = "\x1b";

/** While bracketed paste is on, a terminal puts pasted text between two marks, to tell it from typed keys. */
export const BRACKETED_PASTE_ON = "\x1b[?2004h";
export const BRACKETED_PASTE_OFF = "\x1b[?2004l";
const PASTE_START = "[200~";
const PASTE_END = "[201~";

/** By control character, or by what follows the escape character. Terminals differ, so some have several. */
const BINDINGS = {
  enter: ["\r", "\n"],
  complete: ["\t"],
  cancel: ["\x03"],
  deleteOrLeave: ["\x04"],
  clearScreen: ["\x0c"],
  left: ["\x02", "[D", "OD"],
  right: ["\x06", "[C", "OC"],
  wordLeft: ["b", "[1;5D", "[1;3D"],
  wordRight: ["f", "[1;5C", "[1;3C"],
  home: ["\x01", "[H", "OH", "[1~", "[7~"],
  end: ["\x05", "[F", "OF", "[4~", "[8~"],
  older: ["\x10", "[A", "OA"],
  newer: ["\x0e", "[B", "OB"],
  backspace: ["\x7f", "\b"],
  delete: ["[3~"],
  cutToEnd: ["\x0b"],
  cutToStart: ["\x15"],
  cutWord: ["\x17"],
  paste: ["\x19"],
  pageUp: ["[5~"],
  pageDown: ["[6~"],
  suspend: ["\x1a"],
};

export type Action = keyof typeof BINDINGS;
export type Key = { readonly action: Action } | { readonly character: string };

/** Characters that `watchForInterrupt` read, kept for the next prompt. */
const typedAhead: string[] = [];
/** What is left of a paste. Its later lines wait here for later prompts. */
let pasted: Key[] = [];
let previous: string | null = null;

function isControl(character: string): boolean {
  return character < " " || (character >= "\x7f" && character < "\xa0");
}

/** One at a time, so that what is typed after a command's line is left for that command. */
function nextCharacter(descriptor: number): string | null {
  return typedAhead.shift() ?? read(descriptor, 1);
}

/** Reads on from the `[` or `O` of an escape sequence to its last character. */
function restOfSequence(descriptor: number): string {
  let rest = "";
  for (;;) {
    const character = nextCharacter(descriptor);
    rest += character ?? "";
    if (character === null || character < " " || character >= "@") return rest;
  }
}

/**
 * Reads a paste to its end, so that no command is given the closing mark. A Tab in it is text, a line end is
 * Enter, and other control characters are dropped. Ctrl-C gives up on a paste that never ends.
 */
function readPaste(descriptor: number): Key[] {
  const keys: Key[] = [];
  for (let last = ""; ; ) {
    const character = nextCharacter(descriptor);
    if (character === null) return keys;
    if (BINDINGS.cancel.includes(character)) return [{ action: "cancel" }];
    if (last === ESCAPE && character === "[") {
      if (character + restOfSequence(descriptor) === PASTE_END) return keys;
    } else if (character === "\t" || !isControl(character)) keys.push({ character });
    else if (character === "\r" || (character === "\n" && last !== "\r")) keys.push({ action: "enter" });
    last = character;
  }
}

export function discardPaste(): void {
  pasted = [];
}

/** Blocks for a key that means something. Null at the end of input. */
export function readKey(descriptor: number = STDIN): Key | null {
  for (let escaped = false; ; escaped = previous === ESCAPE) {
    const key = pasted.shift();
    if (key !== undefined) return key;
    const character = nextCharacter(descriptor);
    const endsSameLine = previous === "\r" && character === "\n";
    previous = character;
    if (character === null) return null;
    if (endsSameLine) continue;
    if (!isControl(character) && !(escaped && "[Obf".includes(character))) return { character };
    const sequence =
      character === "[" || character === "O" ? character + restOfSequence(descriptor) : character;
    if (sequence === PASTE_START) pasted = readPaste(descriptor);
    const action = (Object.keys(BINDINGS) as Action[]).find((name) => BINDINGS[name].includes(sequence));
    if (action !== undefined) return { action };
  }
}

/** Returns at Ctrl-C or the end of input. */
export function watchForInterrupt(): void {
  for (let key = read(STDIN, 1); key !== null && !BINDINGS.cancel.includes(key); key = read(STDIN, 1))
    typedAhead.push(key);
  typedAhead.length = 0;
}
