// Counts lines, words and bytes.
import { main } from "../common/command.ts";
import { chunksOf, forEachInput, writeLines } from "../common/input.ts";

const MEASURES = ["lines", "words", "chars", "bytes"] as const;
const COLUMN_WIDTH = 7;

type Counts = Record<(typeof MEASURES)[number], number>;

function utf8Length(code: number): number {
  if (code < 0x800) return code < 0x80 ? 1 : 2;
  return code < 0x10000 ? 3 : 4;
}

function count(descriptor: number, onlyLines: boolean): Counts {
  const counts = { lines: 0, words: 0, chars: 0, bytes: 0 };
  let inWord = false;
  for (const chunk of chunksOf(descriptor)) {
    counts.lines += chunk.split("\n").length - 1;
    if (onlyLines) continue;
    for (const character of chunk) {
      if (character > " " && !inWord) counts.words++;
      inWord = character > " ";
      counts.chars++;
      counts.bytes += utf8Length(character.codePointAt(0) ?? 0);
    }
  }
  return counts;
}

main(
  {
    name: "wc",
    operands: "[FILE]...",
    summary: "Counts the lines, words and bytes of each file, or of standard input.",
    options: {
      lines: { short: "l", help: "count lines" },
      words: { short: "w", help: "count words" },
      chars: { short: "m", help: "count characters" },
      bytes: { short: "c", help: "count bytes, in UTF-8" },
    },
  },
  ({ options, operands }) => {
    const chosen = MEASURES.filter((measure) => options[measure]);
    const shown = chosen.length > 0 ? chosen : MEASURES.filter((measure) => measure !== "chars");
    const width = shown.length > 1 || operands.length > 1 ? COLUMN_WIDTH : 0;
    const report = (counts: Counts, label: string): void => {
      const numbers = shown.map((measure) => String(counts[measure]).padStart(width)).join(" ");
      writeLines([operands.length === 0 ? numbers : `${numbers} ${label}`]);
    };
    const total = { lines: 0, words: 0, chars: 0, bytes: 0 };
    const status = forEachInput("wc", operands, (descriptor, path) => {
      const counts = count(descriptor, shown.join() === "lines");
      for (const measure of MEASURES) total[measure] += counts[measure];
      report(counts, path);
    });
    if (operands.length > 1) report(total, "total");
    return status;
  },
);
