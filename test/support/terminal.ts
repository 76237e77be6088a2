// Runs the built program on a pseudo-terminal, and reads what a person would see there.
import { tmpdir } from "node:os";
import { join } from "node:path";
import xterm from "@xterm/headless";
import { onTestFinished } from "vitest";
import { loadPty } from "../../tools/web/pty.ts";
import { folderWith, root } from "./machine.ts";

/** Only a failing test waits this long. It then reports the screen, which the runner's time-out would not. */
const PATIENCE_MS = 30_000;

export const PROMPT = "sojourn:/host$";
export const BOOT = [process.execPath, join(root, "dist/sojourn.cjs"), "boot"];

export const KEY = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  home: "\x1b[H",
  end: "\x1b[F",
  delete: "\x1b[3~",
  backspace: "\x7f",
};

export function control(letter) {
  return String.fromCharCode(letter.charCodeAt(0) & 31);
}

export class Session {
  cursorVisible = true;
  /** The exit status, once there is one. */
  status = null;
  /** Everything received, escape sequences included. */
  received = "";
  #screen;
  #child;
  #onChange = () => {};

  constructor([program, ...words], { files, columns = 80, rows = 24, env = {} } = {}) {
    this.folder = folderWith(files);
    this.#screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    for (const final of ["h", "l"]) {
      this.#screen.parser.registerCsiHandler({ prefix: "?", final }, (modes) => {
        if (modes.includes(25)) this.cursorVisible = final === "h";
        return false;
      });
    }
    this.#child = loadPty().spawn(program, words, {
      name: "xterm-256color",
      cols: columns,
      rows,
      cwd: this.folder,
      env: { PATH: process.env.PATH, TMPDIR: tmpdir(), ...env },
    });
    this.#child.onData((data) => {
      this.received += data;
      this.#screen.write(data, () => this.#onChange());
    });
    this.#child.onExit(({ exitCode }) => {
      this.status = exitCode;
      this.#onChange();
    });
    onTestFinished(() => {
      if (this.status === null) this.#child.kill();
    });
  }

  /** The rows in the window, without the blank ones at the bottom. */
  get lines() {
    const buffer = this.#screen.buffer.active;
    const row = (_, index) =>
      buffer
        .getLine(buffer.baseY + index)
        .translateToString(false, 0, this.#screen.cols)
        .trimEnd();
    return Array.from({ length: this.#screen.rows }, row).join("\n").trimEnd().split("\n");
  }

  get text() {
    return this.lines.join("\n");
  }

  get cursor() {
    const { cursorX, cursorY } = this.#screen.buffer.active;
    return { row: cursorY, column: cursorX };
  }

  /** Whether the character at a place is in the terminal's own colour. */
  isPlain(row, column) {
    const buffer = this.#screen.buffer.active;
    return buffer
      .getLine(buffer.baseY + row)
      .getCell(column)
      .isAttributeDefault();
  }

  type(...keys) {
    this.#child.write(keys.join(""));
  }

  /** Whether a program has asked for pasted text to be marked. */
  get marksPastes() {
    return this.#screen.modes.bracketedPasteMode;
  }

  paste(text) {
    this.type(this.marksPastes ? `\x1b[200~${text}\x1b[201~` : text);
  }

  resize(columns, rows) {
    this.#screen.resize(columns, rows);
    this.#child.resize(columns, rows);
  }

  until(condition, what = String(condition)) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Never saw ${what} in:\n${this.text}`)), PATIENCE_MS);
      this.#onChange = () => {
        if (!condition()) return;
        clearTimeout(timer);
        resolve();
      };
      this.#onChange();
    });
  }

  see(text) {
    return this.until(() => (text instanceof RegExp ? text.test(this.text) : this.text.includes(text)), text);
  }

  /** Waits until the screen ends in these rows. */
  seeLast(...rows) {
    const ending = rows.join("\n");
    return this.until(() => `\n${this.text}`.endsWith(`\n${ending}`), ending);
  }

  /** Clears the screen, enters a line, and returns what appears between it and the next prompt. */
  async run(line) {
    this.type(control("L"));
    await this.until(() => this.text === PROMPT);
    this.type(line, "\r");
    await this.until(() => this.lines.length > 1 && this.lines.at(-1) === PROMPT, `the prompt after ${line}`);
    return this.lines.slice(1, -1).join("\n");
  }
}

/** Boots to the first prompt. */
export async function boot({ flags = [], ...options } = {}) {
  const session = new Session([...BOOT, ...flags], options);
  await session.seeLast(PROMPT);
  return session;
}
