// Draws the prompt and the line being edited, over as many rows as they take.
import { STDOUT, terminal, write } from "sojourn";
import { widthOf } from "../../base/text/width.ts";
import { windowColumns } from "../common/window.ts";

interface Place {
  readonly row: number;
  readonly column: number;
}

/** A cell is one whole character, or a change of colour. */
function cellWidth(cell: string): number {
  return cell.startsWith("\x1b") ? 0 : widthOf(cell);
}

/** A pasted Tab stays in the line, but is shown as a space. */
function shown(cell: string): string {
  return cell.replace("\t", " ");
}

/** Wraps as the terminal will. The last place is the one after the last cell. */
function layOut(cells: readonly string[], columns: number): { rows: string[]; places: Place[] } {
  const rows = [""];
  const places: Place[] = [];
  let column = 0;
  for (const cell of [...cells, ""]) {
    const width = cell === "" ? 1 : cellWidth(cell);
    if (column + width > columns) {
      // A wide character that does not fit moves down whole.
      rows[rows.length - 1] += " ".repeat(Math.max(0, columns - column));
      rows.push("");
      column = 0;
    }
    places.push({ row: rows.length - 1, column });
    rows[rows.length - 1] += cell;
    column += width;
  }
  return { rows, places };
}

function move(count: number, direction: "A" | "C"): string {
  return count > 0 ? `\x1b[${count}${direction}` : "";
}

export class Display {
  /** What is on the screen, prompt included, and the index in it of the cursor. */
  private cells: string[] = [];
  private cursor = 0;
  /** The index of the first cell that was drawn. */
  private first = 0;
  /** The cursor's place, from the first row that is drawn, in a window of `columns`. */
  private place: Place = { row: 0, column: 0 };
  private columns = windowColumns();

  constructor(private readonly prompt: readonly string[]) {}

  draw(line: readonly string[], cursor: number): void {
    const { columns, rows: height } = terminal(STDOUT) ?? { columns: this.columns, rows: 1 };
    const erase = this.cells.length === 0 ? "" : `${this.toFirstRow(columns)}\x1b[J`;
    this.columns = columns;
    this.cells = [...this.prompt, ...line.map(shown)];
    this.cursor = this.prompt.length + cursor;

    const { rows, places } = layOut(this.cells, columns);
    const { row, column } = places[this.cursor];
    // The cursor cannot move above the window, so of a line taller than that only a part is drawn.
    const top = Math.max(0, row - height + 1);
    const visible = rows.slice(top, top + height);
    this.place = { row: row - top, column };
    this.first = top === 0 ? 0 : places.findIndex((place) => place.row === top);
    // After a full row the terminal keeps the cursor on it, until another character comes.
    const wrap = visible.at(-1) === "" ? " \r" : "";
    const back = `\r${move(visible.length - 1 - this.place.row, "A")}${move(column, "C")}`;
    write(STDOUT, erase + visible.join("") + wrap + (cursor < line.length ? back : ""));
  }

  /**
   * Moves to the start of what was drawn, in a window that now has `columns`. After a resize some terminals wrap
   * the line afresh and others leave it, so the cursor goes up only as far as is safe in both. If the window has
   * narrowed it then tries backspaces, which in tmux go up a row only where that row continues the one above.
   */
  private toFirstRow(columns: number): string {
    const { row } = this.place;
    if (columns === this.columns) return `\r${move(row, "A")}`;
    const rewrapped = layOut(this.cells.slice(this.first), columns).places[this.cursor - this.first].row;
    return `\r${move(Math.min(row, rewrapped), "A")}${"\b\r".repeat(Math.max(0, rewrapped - row))}`;
  }

  /** The usual case, a character typed at the end, needs only an echo. False if this is not that case. */
  append(character: string): boolean {
    const cell = shown(character);
    const { columns, rows: height } = terminal(STDOUT) ?? { columns: 0, rows: 1 };
    if (this.cursor < this.cells.length || columns !== this.columns) return false;
    this.cursor = this.cells.push(cell);
    const [room, width] = [columns - this.place.column, cellWidth(cell)];
    const nextRow = Math.min(this.place.row + 1, height - 1);
    if (width < room) this.place = { row: this.place.row, column: this.place.column + width };
    else this.place = { row: nextRow, column: width === room ? 0 : width };
    // As in `draw`. Drawing the whole line at each wrap would make a long paste take for ever.
    write(STDOUT, width < room ? cell : width === room ? `${cell} \r` : " ".repeat(room) + cell);
    return true;
  }

  /** Writes `text` after the line. The next `draw` starts afresh from where that leaves the cursor. */
  leave(text: string): void {
    const line = this.cells.slice(this.prompt.length);
    if (this.cursor < this.cells.length) this.draw(line, line.length);
    write(STDOUT, this.place.column === 0 && text.startsWith("\n") ? text.slice(1) : text);
    this.cells = [];
    this.cursor = 0;
  }
}
