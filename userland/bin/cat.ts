// Copies files to standard output.
import { STDOUT, write } from "sojourn";
import { main } from "../common/command.ts";
import { chunksOf, forEachInput, lineBatchesOf, writeLines } from "../common/input.ts";

main(
  {
    name: "cat",
    operands: "[FILE]...",
    summary: "Prints each file, or standard input.",
    options: { number: { short: "n", help: "number the lines" } },
  },
  ({ options, operands }) => {
    let count = 0;
    const numbered = (line: string): string => `${String(++count).padStart(6)}\t${line}`;
    return forEachInput("cat", operands, (descriptor) => {
      if (options.number) for (const lines of lineBatchesOf(descriptor)) writeLines(lines.map(numbered));
      else for (const chunk of chunksOf(descriptor)) write(STDOUT, chunk);
    });
  },
);
