// The shell and the page's terminal must agree on where the cursor is. xterm.js is the second model.
import xterm from "@xterm/headless";
import { expect, test } from "vitest";
import { widthOf } from "../../base/text/width.ts";
import { LiveMachine } from "../support/live.ts";
import { KEY, PROMPT } from "../support/terminal.ts";

// On Node the addon reads its tables from the start of a buffer's memory, which must then not be shared.
Buffer.poolSize = 0;
const { columnsToKeep, resize, useGraphemes } = await import("../../tools/viewer/cells.ts");

const CHARACTERS = [
  "✅",
  "⚡",
  "❤️",
  "❤",
  "👍🏽",
  "☝🏽",
  "🇫🇷",
  "🇩🇪",
  "👩‍💻",
  "🏳️‍🌈",
  "1️⃣",
  "🫠",
  "🌡",
  "語",
  "한",
  "한".normalize("NFD"),
  "e\u0301\u0323",
  "กิ",
  "कि",
  "a\u200b",
];

function terminalOf(cols, rows = 12) {
  const terminal = new xterm.Terminal({ cols, rows, allowProposedApi: true, convertEol: true });
  useGraphemes(terminal);
  return terminal;
}

const written = (terminal, text) => new Promise((resolve) => terminal.write(text, resolve));

class Shell extends LiveMachine {
  constructor(columns) {
    super({ columns, rows: 12, cores: 1 });
    this.terminal = terminalOf(columns);
  }

  async press(keys) {
    this.type(keys);
    this.pass(500);
    await written(this.terminal, this.output);
    this.output = "";
  }

  get rows() {
    const { active } = this.terminal.buffer;
    const row = (_, index) => active.getLine(index).translateToString(true, 0, this.terminal.cols).trimEnd();
    return Array.from({ length: active.length }, row).join("\n").trimEnd().split("\n");
  }

  get underCursor() {
    const { active } = this.terminal.buffer;
    return active
      .getLine(active.baseY + active.cursorY)
      .getCell(active.cursorX)
      .getChars();
  }
}

test("every emoji, and a sample of the letters, has the width that xterm.js gives it", () => {
  const { unicodeService } = terminalOf(80)._core;
  const all = Array.from({ length: 0x21000 }, (_, code) => String.fromCodePoint(code));
  const sample = all.filter(
    (one, code) =>
      /\p{Emoji}/u.test(one) ||
      (code % 7 === 0 && /(?=\p{L})[\p{sc=Han}\p{sc=Hiragana}\p{sc=Latin}\p{sc=Cyrillic}가-힣]/u.test(one)),
  );
  expect(sample.length).toBeGreaterThan(5000);
  const texts = [...sample, ...CHARACTERS, CHARACTERS.join("")];
  expect(texts.filter((text) => widthOf(text) !== unicodeService.getStringCellWidth(text))).toEqual([]);
});

test.each([80, 21])("in %i columns, the arrows and Backspace go by whole characters", async (columns) => {
  const shell = new Shell(columns);
  await shell.press(`echo ${CHARACTERS.join("")}`);
  for (const character of CHARACTERS.toReversed()) {
    await shell.press(KEY.left);
    expect(shell.underCursor).toBe(character);
  }
  for (const character of CHARACTERS.slice(1)) {
    await shell.press(KEY.right + KEY.backspace);
    expect(shell.underCursor).toBe(character);
  }
});

const RESIZES = {
  "the page": resize,
  "a terminal that leaves the line as it is": (terminal, columns, rows) => terminal.resize(columns, rows),
};

test.each(Object.keys(RESIZES))(
  "in %s, a resize with a long line half typed erases no output",
  async (kind) => {
    for (const [from, to, keys] of [
      [60, 25, ""],
      [25, 60, ""],
      [25, 60, KEY.left.repeat(50)],
      [60, 25, KEY.left.repeat(50)],
    ]) {
      const shell = new Shell(from);
      await shell.press("");
      await shell.press("echo one; echo -n two\r");
      await shell.press(`echo ${"x".repeat(90)}${keys}`);
      const columns = kind === "the page" ? columnsToKeep(shell.terminal, to) : to;
      RESIZES[kind](shell.terminal, columns, 12);
      shell.resize(columns, 12);
      await shell.press(`y${KEY.end}`);
      const screen = shell.rows.filter((row) => row !== "").join("\n");
      expect(screen).toContain(`\none\ntwo\n${PROMPT} echo x`);
      if (kind === "the page" && keys === "")
        expect(screen.split("\ntwo\n")[1].replaceAll("\n", "")).toBe(`${PROMPT} echo ${"x".repeat(90)}y`);
    }
  },
);

test("a terminal keeps the columns that its widest row needs", async () => {
  const terminal = terminalOf(100, 3);
  await written(terminal, `${"x".repeat(88)}語\n${" ".repeat(99)}\n\n\n\nshort`);
  expect([80, 95, 120].map((wanted) => columnsToKeep(terminal, wanted))).toEqual([90, 95, 120]);
});
