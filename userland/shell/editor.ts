// The line editor: what each key does to the line.

import { STDOUT, write } from "sojourn";
import { continues } from "../../base/text/width.ts";
import { CLEAR_SCREEN } from "../common/colour.ts";
import { inColumns } from "../common/window.ts";
import { complete } from "./completion.ts";
import { Display } from "./display.ts";
import { type Action, BRACKETED_PASTE_OFF, BRACKETED_PASTE_ON, readKey } from "./keys.ts";

const MOST_CANDIDATES = 120;
const NO_SUSPENDING = "Ctrl-Z suspends nothing here. Start a job with &, or leave with Ctrl-D.";

/** What was last cut. It outlives the line, so that it can be pasted into another. */
let clipboard = "";

export class Editor {
  /** Each is a whole character, such as a letter with its accents or a flag, which the cursor passes in one step. */
  private cells: string[] = [];
  private cursor = 0;
  /** A copy of the history and then the new line, so that edits last while browsing but change no history. */
  private readonly drafts: string[];
  private draft: number;
  private readonly display: Display;

  constructor(prompt: readonly string[], history: readonly string[]) {
    this.display = new Display(prompt);
    this.drafts = [...history, ""];
    this.draft = history.length;
  }

  /** Needs raw mode. Blocks until the line is entered or given up. */
  read(): { line: string } | "cancelled" | "ended" {
    write(STDOUT, BRACKETED_PASTE_ON);
    this.display.draw(this.cells, this.cursor);
    for (let key = readKey(); key !== null; key = readKey()) {
      if ("character" in key) {
        const count = this.cells.length;
        this.insert(key.character);
        if (this.cells.length > count && this.display.append(key.character)) continue;
      } else if (key.action === "enter") {
        this.finish("\n");
        return { line: this.cells.join("") };
      } else if (key.action === "cancel") {
        this.finish("^C\n");
        return "cancelled";
      } else if (key.action === "deleteOrLeave" && this.cells.length === 0) break;
      else this.actions[key.action]();
      this.display.draw(this.cells, this.cursor);
    }
    this.finish("\n");
    return "ended";
  }

  /** The mode ends before the row does, so that a command's output begins with nothing of the shell's. */
  private finish(ending: string): void {
    write(STDOUT, BRACKETED_PASTE_OFF);
    this.display.leave(ending);
  }

  private readonly actions: Record<Exclude<Action, "enter" | "cancel">, () => unknown> = {
    left: () => this.moveTo(this.cursor - 1),
    right: () => this.moveTo(this.cursor + 1),
    wordLeft: () => this.moveTo(this.wordStart()),
    wordRight: () => this.moveTo(this.wordEnd()),
    home: () => this.moveTo(0),
    end: () => this.moveTo(this.cells.length),
    older: () => this.recall(this.draft - 1),
    newer: () => this.recall(this.draft + 1),
    backspace: () => this.remove(Math.max(0, this.cursor - 1), this.cursor),
    delete: () => this.remove(this.cursor, this.cursor + 1),
    deleteOrLeave: () => this.actions.delete(),
    cutToEnd: () => this.cut(this.cursor, this.cells.length),
    cutToStart: () => this.cut(0, this.cursor),
    cutWord: () => this.cut(this.wordStart(), this.cursor),
    paste: () => this.insert(clipboard),
    clearScreen: () => this.display.leave(CLEAR_SCREEN),
    complete: () => this.complete(),
    pageUp: () => this.recall(0),
    pageDown: () => this.recall(this.drafts.length - 1),
    suspend: () => this.display.leave(`^Z\n${NO_SUSPENDING}\n`),
  };

  private moveTo(position: number): void {
    this.cursor = Math.max(0, Math.min(position, this.cells.length));
  }

  private wordStart(): number {
    let position = this.cursor;
    while (this.cells[position - 1] === " ") position--;
    while (position > 0 && this.cells[position - 1] !== " ") position--;
    return position;
  }

  private wordEnd(): number {
    let position = this.cursor;
    while (this.cells[position] === " ") position++;
    while (position < this.cells.length && this.cells[position] !== " ") position++;
    return position;
  }

  private insert(text: string): void {
    for (const character of text) {
      if (this.cursor > 0 && continues(this.cells[this.cursor - 1], character))
        this.cells[this.cursor - 1] += character;
      else this.cells.splice(this.cursor++, 0, character);
    }
  }

  private remove(from: number, to: number): string {
    this.cursor = from;
    return this.cells.splice(from, to - from).join("");
  }

  private cut(from: number, to: number): void {
    clipboard = this.remove(from, to) || clipboard;
  }

  private recall(draft: number): void {
    if (draft < 0 || draft >= this.drafts.length) return;
    this.drafts[this.draft] = this.remove(0, this.cells.length);
    this.draft = draft;
    this.insert(this.drafts[draft]);
  }

  private complete(): void {
    const { insertion, candidates } = complete(this.cells.slice(0, this.cursor).join(""));
    this.insert(insertion);
    if (insertion !== "" || candidates.length < 2) return;
    const unlisted = candidates.length - MOST_CANDIDATES;
    const note = unlisted > 0 ? `and ${unlisted} more\n` : "";
    this.display.leave(`\n${inColumns(candidates.slice(0, MOST_CANDIDATES))}${note}`);
  }
}
