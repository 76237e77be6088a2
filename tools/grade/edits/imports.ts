// Keeps an edited file's imports in step with its code. One that was left behind would hint at the answer.
import type { ImportDeclaration } from "oxc-parser";
import { identifiersIn, type Parsed, parse, spliced } from "./syntax.ts";

const LINE_WIDTH = 110;

function importsOf({ program }: Parsed): ImportDeclaration[] {
  return program.body.filter((node) => node.type === "ImportDeclaration");
}

function namesOf({ specifiers }: ImportDeclaration): string[] {
  return specifiers.map(({ local }) => local.name);
}

function isNamed({ specifiers }: ImportDeclaration): boolean {
  return specifiers.length > 0 && specifiers.every(({ type }) => type === "ImportSpecifier");
}

/** The items between the braces whose names `wanted` accepts, each in a form that can stand beside any other. */
function itemsOf(text: string, node: ImportDeclaration, wanted: (name: string) => boolean): string[] {
  return node.specifiers
    .filter(({ local }) => wanted(local.name))
    .map(({ start, end }) => (node.importKind === "type" ? "type " : "") + text.slice(start, end));
}

function render(items: readonly string[], { source }: ImportDeclaration): string {
  if (items.length === 0) return "";
  const bare = (item: string): string => item.replace(/^type /, "");
  const sorted = items.toSorted((left, right) => bare(left).localeCompare(bare(right), "en"));
  const [keyword, shown] = items.some((item) => item === bare(item))
    ? ["import", sorted]
    : ["import type", sorted.map(bare)];
  const line = `${keyword} { ${shown.join(", ")} } from ${source.raw};`;
  return line.length <= LINE_WIDTH
    ? `${line}\n`
    : `${keyword} {\n  ${shown.join(",\n  ")},\n} from ${source.raw};\n`;
}

function rewritten(text: string, node: ImportDeclaration, items: readonly string[]): string {
  return spliced(
    text,
    { start: node.start, end: node.end + Number(text[node.end] === "\n") },
    render(items, node),
  );
}

export function importedNames(text: string): string[] {
  return importsOf(parse(text)).flatMap(namesOf);
}

/** The comment with which a file opens, with its line end. */
export function headerOf(text: string): string {
  return /^(\/\/.*\n)*/.exec(text)?.[0] ?? "";
}

/** Adds what `code` imports and `text` does not, to an import of the same module if there is one. */
export function withImports(text: string, code: string): string {
  return importsOf(parse(code)).reduce((before, added) => {
    const present = importsOf(parse(before));
    const isNew = (name: string): boolean => !present.some((node) => namesOf(node).includes(name));
    if (!namesOf(added).some(isNew)) return before;
    const items = itemsOf(code, added, isNew);
    const sibling = present.find((node) => node.source.value === added.source.value && isNamed(node));
    if (sibling && isNamed(added))
      return rewritten(before, sibling, [...itemsOf(before, sibling, () => true), ...items]);
    const end = (present.at(-1)?.end ?? headerOf(before).length - 1) + 1;
    const line = isNamed(added) ? render(items, added) : `${code.slice(added.start, added.end)}\n`;
    return spliced(before, { start: end, end }, line);
  }, text);
}

export function withoutUnusedImports(text: string, kept: readonly string[]): string {
  const parsed = parse(text);
  const code = parsed.program.body.filter(({ type }) => type !== "ImportDeclaration");
  const used = new Set([...kept, ...code.flatMap(identifiersIn)]);
  const isUsed = (name: string): boolean => used.has(name);
  return importsOf(parsed)
    .filter((node) => isNamed(node) && !namesOf(node).every(isUsed))
    .reduceRight((after, node) => rewritten(after, node, itemsOf(text, node, isUsed)), text);
}
