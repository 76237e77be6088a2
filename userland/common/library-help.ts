// Describes what "sojourn" exports, from the library's own source under /src, so that the two cannot disagree.
import { readFile } from "sojourn";
import { absolutePath } from "./paths.ts";

const INDEX = "/src/userland/lib/index.ts";
const DECLARATION = /^export (?:abstract )?(?:class|function\*?|const|interface|type) (\w+)/;

/** These exports are the machine's own instructions, whose source is not under /src. */
const INSTRUCTIONS: Readonly<Record<string, string[]>> = {
  choose: [
    "/** A whole number below `count`. `check` tries each. */",
    "function choose(count: number): number",
  ],
  progress: [
    "/** Marks useful work, so that `check` takes an endless loop for no livelock. */",
    "function progress(): void",
  ],
  fence: ["/** Drains this core's store buffer. */", "function fence(): void"],
  busTransactions: [
    "/** How often a core has had to fetch a cache line. */",
    "function busTransactions(): number",
  ],
};

/** By name, the file that declares each export of `path`. It is null for an instruction. */
function exportsOf(path: string): Map<string, string | null> {
  const found = new Map<string, string | null>();
  const statements = readFile(path)
    .split("\nexport ")
    .map((text) => (text.startsWith("export ") ? text : `export ${text}`));
  for (const statement of statements) {
    const declared = DECLARATION.exec(statement)?.[1];
    if (declared !== undefined) found.set(declared, path);
    const [, list, source] = /^export (?:type )?(\*|\{[^}]*\}) from "(.*)"/.exec(statement) ?? [];
    if (list === undefined) continue;
    const file = source.startsWith(".") ? absolutePath(path, `../${source}`) : null;
    if (list === "*") for (const [name, home] of exportsOf(file ?? path)) found.set(name, home);
    else for (const [name] of list.matchAll(/\w+/g)) if (name !== "type") found.set(name, file);
  }
  return found;
}

export function libraryNames(): Map<string, string | null> {
  return exportsOf(INDEX);
}

function isComment(line: string): boolean {
  return /^\s*(\/\*\*|\*)/.test(line);
}

/** The documentation comment that ends just before line `index`. */
function commentBefore(lines: readonly string[], index: number): string[] {
  let first = index;
  while (first > 0 && isComment(lines[first - 1])) first--;
  return lines.slice(first, index);
}

/** The lines from `index` on that declare one thing, without its body. */
function signatureAt(lines: readonly string[], index: number): string[] {
  let last = index;
  while (last + 1 < lines.length && !/[{;]$|\{\}$/.test(lines[last])) last++;
  const signature = lines.slice(index, last + 1).join("\n");
  return signature
    .replace(/^export /, "")
    .replace(/ \{\}?$/, "")
    .split("\n");
}

/** The declaration of `name` with its comment, and for a class or an interface its public members with theirs. */
function outlineOf(lines: readonly string[], name: string): string[] {
  const start = lines.findIndex((line) => line.startsWith("export ") && DECLARATION.exec(line)?.[1] === name);
  if (start < 0) return [];
  const outline = [...commentBefore(lines, start), ...signatureAt(lines, start)];
  if (!/^export (abstract class|class|interface) .*\{$/.test(lines[start])) return outline;
  for (let index = start + 1; index < lines.length && lines[index] !== "}"; index++) {
    if (/^ {2}(?!(readonly )?#|private |protected |static \{)\w/.test(lines[index]))
      outline.push(...commentBefore(lines, index), ...signatureAt(lines, index));
  }
  return outline;
}

export function describeExport(name: string, path: string | null): string[] {
  const usage = `import { ${name} } from "sojourn";`;
  if (path === null) return [usage, "", ...(INSTRUCTIONS[name] ?? [])];
  const lines = readFile(path).split(/\r?\n/);
  const outline = outlineOf(lines, name);
  const heading = lines.slice(
    0,
    lines.findIndex((line) => !line.startsWith("//")),
  );
  // A file that holds one class explains it in its heading.
  const isAlone = lines.filter((line) => line.startsWith("export ")).length === 1;
  const optionTypes = new Set(outline.join("\n").match(/\b\w+Options\b/g) ?? []);
  optionTypes.delete(name);
  const parts = [
    [usage],
    [...(isAlone ? heading : []), ...outline],
    ...[...optionTypes].map((type) => outlineOf(lines, type)),
  ];
  return [
    ...parts.filter((part) => part.length > 0).flatMap((part) => [...part, ""]),
    `The source is ${path}`,
  ];
}
