import { expect, test } from "vitest";
import { piecesOf } from "../../tools/system/input.ts";
import { NO_LIMITS, runForReport } from "../../tools/system/run.ts";
import { folderWith, jobFor, system } from "../support/machine.ts";
import { prints, program } from "./programs.ts";

const ECHO = `const lines = [];
  for (let line; (line = readLine()) !== null; ) lines.push(line);
  print(JSON.stringify(lines));
  assert(readLine() === null);`;

/** The report on `ECHO` when the host receives `bytes` in chunks of `size`. */
function feed(bytes, size = bytes.length) {
  let position = 0;
  const nextChunk = () => {
    position += size;
    return Uint8Array.from(bytes.slice(position - size, position));
  };
  const directory = folderWith({ "main.ts": program(ECHO) });
  const job = jobFor({ program: "main.ts", directory });
  return runForReport(system.bootFor(job), NO_LIMITS, piecesOf(nextChunk));
}

for (const [title, input, lines] of [
  ["no input", "", []],
  ["empty lines", "\n\na\n", ["", "", "a"]],
  ["CRLF", "a\r\n\r\nb\rc\r\n", ["a", "", "b\rc"]],
  ["no final line end", "a\nb", ["a", "b"]],
  ["UTF-8", "é€😀\n日本\n", ["é€😀", "日本"]],
  ["control characters, which are data in a pipe", "a\x03b\x04\x7f\0\n", ["a\x03b\x04\x7f\0"]],
  ["a long line", `${"€".repeat(4095)}\r\nend`, ["€".repeat(4095), "end"]],
]) {
  prints(title, ECHO, JSON.stringify(lines), { input });
}

test("the whole run is the same however the input is chunked", () => {
  const bytes = new TextEncoder().encode(`héllo 😀\r\n${"€".repeat(400)}\n\nlast`);
  const whole = feed(bytes);
  expect(JSON.parse(whole.stdout)).toHaveLength(4);
  for (const size of [1, 2, 7, 1024]) expect(feed(bytes, size)).toEqual(whole);
});

test.each([
  ["a stray continuation", [0x61, 0x80, 0x62]],
  ["a character cut short", [0xe2, 0x82, 0x61]],
  ["a character cut short by the end of input", [0x61, 0xe2, 0x82]],
  ["a byte that starts nothing", [0x61, 0xff, 0x62]],
  ["an overlong line feed", [0x61, 0xc0, 0x8a, 0x62]],
  ["half a surrogate pair", [0x61, 0xed, 0xa0, 0x80, 0x62]],
])("invalid UTF-8 is replaced: %s", (_, bytes) => {
  const merged = (text) => text.replace(/\ufffd+/g, "\ufffd");
  const expected = merged(new TextDecoder().decode(Uint8Array.from(bytes)));
  expect(JSON.parse(feed(bytes).stdout).map(merged)).toEqual([expected]);
});

prints(
  "a reader leaves the following lines to the next process",
  `print(readLine()); waitProcess(spawnProcess("child.ts")); print(readLine());`,
  "one|child two|three",
  { input: "one\ntwo\nthree\n", files: { "child.ts": program(`print("child", readLine());`) } },
);

prints(
  "several readers each get whole lines",
  `const readers = [1, 2, 3].map(() => spawn(() => [readLine(), readLine()]));
  print(...readers.flatMap((reader) => reader.join()).sort());`,
  "aa bb cc dd ee ff",
  { input: "aa\nbb\ncc\ndd\nee\nff\n" },
);
