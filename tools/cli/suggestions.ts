// What to say when the first word names no command.
import type { Command } from "commander";
import { LoadError } from "../loader/errors.ts";
import { builtinPrograms, isProgramName } from "../platform/files.ts";
import { root } from "../platform/installation.ts";

/** Commander suggests the nearest command. This covers a program in a command's place, and flags that come too early. */
export function refuseMisplaced(program: Command, words: readonly string[]): void {
  const isCommand = (word: string): boolean => program.commands.some((command) => command.name() === word);
  const [first = "boot"] = words;
  if (isCommand(first) || first === "help") return;
  if (!first.startsWith("-") && (isProgramName(first) || builtinPrograms(root).has(first)))
    throw new LoadError(`${first} is a program, not a command. Did you mean: sojourn run ${first}`);
  // A word straight after a flag could be its value, as in `--kernel lab`.
  const late = words.find((word, index) => isCommand(word) && !/^--[^=]+$/.test(words[index - 1]));
  if (first.startsWith("--") && late !== undefined)
    throw new LoadError(`The command comes before its flags: sojourn ${late} ${first} ...`);
}
