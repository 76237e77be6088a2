// Prints the lines that match a regular expression.

import { paint, styleCodes } from "../common/colour.ts";
import { main, UsageError } from "../common/command.ts";
import { forEachInput, lineBatchesOf, writeLines } from "../common/input.ts";
import { joinPath, kindOf, visibleNames } from "../common/paths.ts";

/** A link on the host can lead back to its own directory, so a search has to stop somewhere. */
const DEEPEST = 16;

function filesBelow(path: string, depth = 0): string[] {
  if (kindOf(path || ".") !== "directory") return [path];
  return depth === DEEPEST
    ? []
    : visibleNames(path).flatMap((name) => filesBelow(joinPath(path, name), depth + 1));
}

function compile(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    throw error instanceof SyntaxError ? new UsageError(error.message) : error;
  }
}

main(
  {
    name: "grep",
    operands: "PATTERN [FILE]...",
    summary: "Prints the lines that match PATTERN, a JavaScript regular expression.",
    options: {
      "ignore-case": { short: "i", help: "treat capitals and small letters alike" },
      "invert-match": { short: "v", help: "take the lines that do not match" },
      "line-number": { short: "n", help: "number the lines" },
      count: { short: "c", help: "print only how many lines there are" },
      recursive: { short: "r", help: "search directories, except for hidden names" },
      "files-with-matches": { short: "l", help: "print only the names of the files" },
    },
    notes: "The status is 0 if a line was found and every file could be read.",
  },
  ({ options, operands: [pattern, ...operands] }) => {
    if (pattern === undefined) throw new UsageError("it needs a pattern");
    const flags = options["ignore-case"] ? "i" : "";
    const expression = compile(pattern, flags);
    const everyMatch = styleCodes("red")[0] === "" ? null : compile(pattern, `${flags}g`);
    const paths = options.recursive
      ? (operands.length > 0 ? operands : [""]).flatMap((path) => filesBelow(path))
      : operands;
    if (options.recursive && paths.length === 0) return 1;
    const namesFiles = paths.length > 1 || paths[0] !== operands[0];
    let found = false;

    const search = (descriptor: number, path: string): void => {
      const label = namesFiles ? `${paint("magenta", path)}:` : "";
      let number = 0;
      let count = 0;
      for (const lines of lineBatchesOf(descriptor)) {
        const output: string[] = [];
        for (const line of lines) {
          number++;
          if (expression.test(line) === (options["invert-match"] ?? false)) continue;
          found = true;
          count++;
          if (options["files-with-matches"]) {
            writeLines([path === "-" ? "(standard input)" : path]);
            return;
          }
          if (options.count) continue;
          const place = options["line-number"] ? `${paint("green", String(number))}:` : "";
          const text =
            everyMatch === null ? line : line.replace(everyMatch, (match) => match && paint("red", match));
          output.push(label + place + text);
        }
        writeLines(output);
      }
      if (options.count && !options["files-with-matches"]) writeLines([label + count]);
    };
    return forEachInput("grep", paths, search) || (found ? 0 : 1);
  },
);
