// Shows text a screen at a time. It reads only as far as it has shown, so its input need not end.
import { STDIN, STDOUT, setRawMode, terminal, write } from "sojourn";
import { charactersOf, truncate, widthOf } from "../../base/text/width.ts";
import { main, UsageError } from "../common/command.ts";
import { chunksOf, forEachInput, lineBatchesOf, writeLines } from "../common/input.ts";
import { ENTER_FULL_SCREEN, LEAVE_FULL_SCREEN, windowColumns } from "../common/window.ts";
import { readKey } from "../shell/keys.ts";

const KEYS = "Space, b: page   Up, Down: line   g, G: ends   /, n: find   q: leave";
const TAB_WIDTH = 8;

/** Cuts a line into rows that fit. Control characters become `?`, so that a file cannot move the cursor. */
function rowsOf(line: string, width: number): string[] {
  if (line.length <= width && /^[ -~]*$/.test(line)) return [line];
  const rows = [""];
  let used = 0;
  for (const character of charactersOf(line.replace(/\r$/, ""))) {
    const isControl = character < " " || (character >= "\x7f" && character < "\xa0");
    const shown =
      character === "\t" ? " ".repeat(TAB_WIDTH - (used % TAB_WIDTH)) : isControl ? "?" : character;
    if (used + widthOf(shown) > width) {
      rows.push("");
      used = 0;
    }
    rows[rows.length - 1] += shown;
    used += widthOf(shown);
  }
  return rows;
}

class Pager {
  private readonly rows: string[] = [];
  private readonly batches: Generator<string[]>;
  private top = 0;
  private wanted = "";

  constructor(descriptor: number) {
    this.batches = lineBatchesOf(descriptor);
  }

  /** The window, less the line at its foot. */
  private get height(): number {
    return Math.max(1, (terminal(STDOUT)?.rows ?? 0) - 1);
  }

  /** Reads on until there is such a row. False if the text ends first. */
  private has(row: number): boolean {
    while (row >= this.rows.length) {
      const next = this.batches.next();
      if (next.done) return false;
      const width = windowColumns();
      for (const line of next.value) for (const part of rowsOf(line, width)) this.rows.push(part);
    }
    return true;
  }

  private moveTo(top: number): void {
    const last = this.has(top + this.height - 1) ? top : this.rows.length - this.height;
    this.top = Math.max(0, last);
  }

  private draw(foot: string): void {
    this.has(this.top + this.height);
    const shown = Array.from(
      { length: this.height },
      (_, index) => `\x1b[K${this.rows[this.top + index] ?? "~"}\n`,
    );
    write(STDOUT, `\x1b[H${shown.join("")}\x1b[K${truncate(foot, windowColumns() - 1)}`);
  }

  /** Standard input may be the text, so keys are read from the terminal behind standard output. */
  private nextKey(): string {
    const key = readKey(STDOUT);
    return key === null ? "q" : "action" in key ? key.action : key.character;
  }

  private askWhatToFind(): void {
    const typed: string[] = [];
    for (;;) {
      this.draw(`/${typed.join("")}`);
      const key = readKey(STDOUT);
      if (key !== null && "character" in key) typed.push(key.character);
      else if (key?.action === "backspace") typed.pop();
      else if (key === null || key.action === "enter") break;
    }
    this.wanted = typed.join("") || this.wanted;
  }

  private findNext(): boolean {
    let row = this.top + 1;
    while (this.has(row) && !this.rows[row].includes(this.wanted)) row++;
    if (this.has(row)) this.top = row;
    return this.has(row);
  }

  /** Returns what to tell the reader, if anything. */
  private obey(key: string): string | null {
    if (key === " " || key === "f" || key === "pageDown") this.moveTo(this.top + this.height);
    else if (key === "b" || key === "pageUp") this.moveTo(this.top - this.height);
    else if (key === "j" || key === "newer" || key === "enter") this.moveTo(this.top + 1);
    else if (key === "k" || key === "older") this.moveTo(this.top - 1);
    else if (key === "g" || key === "home") this.moveTo(0);
    else if (key === "G" || key === "end") this.moveTo(Infinity);
    else if (key === "/" || key === "n") {
      if (key === "/") this.askWhatToFind();
      if (this.wanted !== "" && !this.findNext()) return `"${this.wanted}" is not found below`;
    }
    return null;
  }

  run(): void {
    if (!this.has(this.height)) {
      writeLines(this.rows);
      return;
    }
    setRawMode(true);
    write(STDOUT, ENTER_FULL_SCREEN);
    for (let key = ""; key !== "q" && key !== "Q"; key = this.nextKey()) {
      const remark = this.obey(key);
      this.draw(remark ?? (this.has(this.top + this.height) ? KEYS : `(end)  ${KEYS}`));
    }
    write(STDOUT, LEAVE_FULL_SCREEN);
  }
}

main(
  {
    name: "less",
    operands: "[FILE]...",
    summary: "Shows files, or standard input, a screen at a time.\nWithout a terminal it is cat.",
    notes: KEYS,
  },
  ({ operands }) => {
    if (operands.length === 0 && terminal(STDIN) !== null)
      throw new UsageError("name a file, or pipe into it, as in help | less");
    return forEachInput("less", operands, (descriptor) => {
      if (terminal(STDOUT) !== null) new Pager(descriptor).run();
      else for (const chunk of chunksOf(descriptor)) write(STDOUT, chunk);
    });
  },
);
