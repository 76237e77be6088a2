// Works out what Tab can add to the text before the cursor.
import { kindOf, visibleNames } from "../common/paths.ts";
import { commandNames } from "./suggestions.ts";
import { BLANKS, escapeWord, OPERATOR_STARTS } from "./tokens.ts";

/** Commands whose operand is another command, with the number of operands before that one. */
const WRAPPERS = new Map([
  ["help", 0],
  ["time", 0],
  ["trace", 0],
  ["nice", 1],
  ["taskset", 1],
]);

export interface Completion {
  /** What all the candidates go on with, spelt for the shell. */
  readonly insertion: string;
  readonly candidates: string[];
}

interface Context {
  /** The finished words of the command that the cursor is in. */
  words: string[];
  /** The unfinished word, without its quotes. */
  word: string;
  openQuote: string | null;
  afterRedirection: boolean;
}

/** The parser rejects an unfinished line, so this reads one leniently. */
function contextOf(text: string): Context {
  const context: Context = { words: [], word: "", openQuote: null, afterRedirection: false };
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === context.openQuote) context.openQuote = null;
    else if (character === "\\" && context.openQuote !== "'") context.word += text[++index] ?? "";
    else if (context.openQuote !== null) context.word += character;
    else if (character === "'" || character === '"') context.openQuote = character;
    else if (!(BLANKS + OPERATOR_STARTS).includes(character)) context.word += character;
    else {
      if (context.word !== "" && !context.afterRedirection) context.words.push(context.word);
      if (context.word !== "") context.afterRedirection = false;
      context.word = "";
      if ("<>".includes(character)) context.afterRedirection = true;
      else if (!BLANKS.includes(character) && text[index - 1] !== ">") context.words = [];
    }
  }
  return context;
}

function expectsCommand(words: string[]): boolean {
  const operands = words.filter((word) => !word.startsWith("-"));
  let position = 0;
  while (position < operands.length) position += 1 + (WRAPPERS.get(operands[position]) ?? Infinity);
  return position === operands.length;
}

function isProgram(path: string): boolean {
  return (
    path.startsWith("/bin/") ||
    [".ts", ".js", ".mts", ".mjs"].some((ending) => path.toLowerCase().endsWith(ending))
  );
}

/** The names that could stand in place of the word's last part. A directory's ends in a slash. */
function candidatesFor({ words, word, afterRedirection }: Context, directory: string): string[] {
  const isCommand = !afterRedirection && expectsCommand(words);
  if (isCommand && directory === "" && !word.startsWith("."))
    return commandNames().filter((name) => name.startsWith(word));
  const prefix = word.slice(directory.length);
  if (prefix === "..") return ["../"];
  return visibleNames(directory, prefix).flatMap((name) => {
    if (kindOf(directory + name) === "directory") return [`${name}/`];
    const fits = isCommand ? isProgram(directory + name) : words[0] !== "cd";
    return fits ? [name] : [];
  });
}

function commonPrefix(names: string[]): string {
  const shared = [...names[0]];
  for (const name of names) while (!name.startsWith(shared.join(""))) shared.pop();
  return shared.join("");
}

function spell(text: string, quote: string | null): string {
  if (quote === null) return escapeWord(text);
  // What would mean something inside the quotes steps outside them.
  const special = quote === "'" ? "'" : '"\\$';
  return [...text].map((one) => (special.includes(one) ? `${quote}\\${one}${quote}` : one)).join("");
}

export function complete(beforeCursor: string): Completion {
  const context = contextOf(beforeCursor);
  const { word, openQuote } = context;
  const directory = word.slice(0, word.lastIndexOf("/") + 1);
  const candidates = candidatesFor(context, directory);
  if (candidates.length === 0) return { insertion: "", candidates };
  const added = spell(commonPrefix(candidates).slice(word.length - directory.length), openQuote);
  const isFinished = candidates.length === 1 && !candidates[0].endsWith("/");
  return { insertion: isFinished ? `${added}${openQuote ?? ""} ` : added, candidates };
}
