// Guesses what a command that was not found should have been.

import { nearest } from "../../base/text/spelling.ts";
import { suggestLocalFile } from "../common/command.ts";
import { visibleNames } from "../common/paths.ts";
import { builtins } from "./builtins.ts";

/** What other systems call our commands. */
const ELSEWHERE = new Map([
  ["man", "help"],
  ["?", "help"],
  ["quit", "exit"],
  ["logout", "exit"],
  ["halt", "poweroff"],
  ["shutdown", "poweroff"],
  ["dir", "ls"],
  ["cls", "clear"],
  ["less", "cat"],
  ["more", "cat"],
  ["rmdir", "rm -r"],
  ["renice", "nice -p"],
]);

export function commandNames(): string[] {
  return [...new Set([...builtins.keys(), ...visibleNames("/bin")])].sort();
}

export function suggestCommand(name: string): string | null {
  const known = suggestLocalFile(name) ?? ELSEWHERE.get(name);
  if (known !== undefined) return known;
  const directory = name.slice(0, name.lastIndexOf("/") + 1);
  if (directory === "") return nearest(name, commandNames());
  const file = nearest(name.slice(directory.length), visibleNames(directory));
  return file === null ? null : directory + file;
}
