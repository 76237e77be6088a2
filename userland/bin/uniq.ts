// Merges equal lines that follow one another.
import { main, UsageError } from "../common/command.ts";
import { forEachInput, lineBatchesOf, writeLines } from "../common/input.ts";

main(
  {
    name: "uniq",
    operands: "[FILE]",
    summary: "Prints one of each run of equal lines. To count all lines, use sort | uniq -c.",
    options: {
      count: { short: "c", help: "put the length of the run before each line" },
      repeated: { short: "d", help: "only the lines that are repeated" },
      unique: { short: "u", help: "only the lines that are not" },
    },
  },
  ({ options, operands }) => {
    if (operands.length > 1) throw new UsageError("give one file; to write another, use >");
    let previous: string | null = null;
    let count = 0;
    const endOfRun = (): string[] => {
      if (previous === null || (count > 1 ? options.unique : options.repeated)) return [];
      return [options.count ? `${String(count).padStart(7)} ${previous}` : previous];
    };
    const next = (line: string): string[] => {
      const finished = line === previous ? [] : endOfRun();
      count = line === previous ? count + 1 : 1;
      previous = line;
      return finished;
    };
    return forEachInput("uniq", operands, (descriptor) => {
      for (const lines of lineBatchesOf(descriptor)) writeLines(lines.flatMap(next));
      writeLines(endOfRun());
    });
  },
);
