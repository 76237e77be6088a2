// Sorts lines, by character code or by number.
import { main, parseWhole } from "../common/command.ts";
import { forEachInput, lineBatchesOf, writeLines } from "../common/input.ts";

function compare<T>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The line from that field on. Blanks separate fields. */
function fromField(line: string, field: number): string {
  return line
    .trim()
    .split(/\s+/)
    .slice(field - 1)
    .join(" ");
}

/** As on Unix, a line that starts with no number counts as 0. */
function leadingNumber(text: string): number {
  return Number(/^\s*-?\d*\.?\d+/.exec(text)?.[0] ?? 0);
}

main(
  {
    name: "sort",
    operands: "[FILE]...",
    summary: "Prints the lines of the files, or of standard input, in order.",
    options: {
      numeric: { short: "n", help: "by the number at the start, so 9 comes before 10" },
      reverse: { short: "r", help: "the greatest first" },
      unique: { short: "u", help: "only the first of the lines that compare equal" },
      key: { short: "k", value: "FIELD", help: "compare from this field on, counting from 1" },
    },
  },
  ({ options, operands }) => {
    const field = options.key === undefined ? null : parseWhole(options.key, "the field", 1);
    const rows: { line: string; key: string | number }[] = [];
    const status = forEachInput("sort", operands, (descriptor) => {
      for (const lines of lineBatchesOf(descriptor))
        for (const line of lines) {
          const text = field === null ? line : fromField(line, field);
          rows.push({ line, key: options.numeric ? leadingNumber(text) : text });
        }
    });
    const sign = options.reverse ? -1 : 1;
    rows.sort(
      (left, right) =>
        sign * (compare(left.key, right.key) || (options.unique ? 0 : compare(left.line, right.line))),
    );
    const kept = rows.filter(({ key }, index) => !options.unique || key !== rows[index - 1]?.key);
    writeLines(kept.map(({ line }) => line));
    return status;
  },
);
