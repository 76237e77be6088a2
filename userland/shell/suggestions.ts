// Guesses what a command that was not found should have been.

import { nearest } from "../../base/text/spelling.ts";
import { suggestLocalFile } from "../common/command.ts";
import { kindOf, visibleNames } from "../common/paths.ts";
import { builtins } from "./builtins.ts";
import { escapeWord } from "./tokens.ts";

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
  ["more", "less"],
  ["copy", "cp"],
  ["rmdir", "rm -r"],
  ["renice", "nice -p"],
]);

const OWN_SHELL = "your computer's own shell";

/** Where to go for a command that belongs outside this machine. Null for any other. */
export function directionsFor([name, ...words]: readonly string[]): string | null {
  const rest = words.map((word) => ` ${escapeWord(word)}`).join("");
  const copiesDemo = name === "copy" && kindOf(`/bin/${words[0]}`) === "file";
  if (copiesDemo || ["debug", "lab", "view", "web"].includes(name))
    return `In ${OWN_SHELL}, type:\n  sojourn ${name}${rest}`;
  if (name === "gdb") return `In ${OWN_SHELL}, type:\n  sojourn debug${rest}`;
  if (name === "sojourn" && words[0] === "check") return `You are inside Sojourn, so just type:\n ${rest}`;
  if (name === "sojourn" && words[0] !== "run") return `You are inside Sojourn. Type that in ${OWN_SHELL}.`;
  if (["vi", "vim", "nvim", "nano", "emacs", "ed", "code", "edit", "notepad"].includes(name))
    return "Use your own editor:\nwhat you save in the folder where you started Sojourn appears at once in /host.";
  if (["node", "tsx", "ts-node", "deno", "bun", "tsc", "run", "sojourn"].includes(name)) {
    const file = words.find((word) => /\.m?[jt]s$/i.test(word)) ?? "mine.ts";
    return `A program runs here by its path, as in ${escapeWord(file.includes("/") ? file : `./${file}`)}`;
  }
  return ["npm", "npx", "make", "git", "gcc", "python"].includes(name) ? `Type it in ${OWN_SHELL}.` : null;
}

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

/** The same for an operand that names a program, where a file needs no `./`. */
export function suggestProgram(name: string): string | null {
  const file = suggestCommand(name.includes("/") ? name : `./${name}`)?.replace(/^\.\//, "");
  const meant = file ?? nearest(name, visibleNames("/bin"));
  return meant === name ? null : meant;
}
