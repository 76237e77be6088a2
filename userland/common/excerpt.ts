// What `head` and `tail` share: their options, and the headings between files.
import { argv } from "sojourn";
import { main, parseWhole } from "./command.ts";
import { forEachInput, writeLines } from "./input.ts";

function isCount(word: string): boolean {
  return (
    word.length > 1 && word[0] === "-" && [...word.slice(1)].every((digit) => digit >= "0" && digit <= "9")
  );
}

export function runExcerpt(
  name: string,
  end: "first" | "last",
  show: (descriptor: number, count: number) => void,
): never {
  const declaration = {
    name,
    operands: "[FILE]...",
    summary: `Prints the ${end} lines of each file, or of standard input.`,
    options: { lines: { short: "n", value: "COUNT", help: "how many (default 10); -5 is short for -n 5" } },
  };
  const words = argv.map((word, index) => (index === 0 && isCount(word) ? `-n${word.slice(1)}` : word));
  return main(
    declaration,
    ({ options, operands }) => {
      const count = parseWhole(options.lines ?? "10", "the count", 0);
      return forEachInput(name, operands, (descriptor, path) => {
        if (operands.length > 1) writeLines([`==> ${path} <==`]);
        show(descriptor, count);
      });
    },
    words,
  );
}
