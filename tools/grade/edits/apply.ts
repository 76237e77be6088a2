// Applies edits to a tree. A starter is the real kernel with a lab's edits, so there is no second copy to drift.
import { LoadError } from "../../loader/errors.ts";
import type { Tree } from "../tree.ts";
import type { Edit } from "./format.ts";
import { headerOf, importedNames, withImports, withoutUnusedImports } from "./imports.ts";
import { extentOf, findBody, findDeclaration, findStatements, Misfit, parse, spliced } from "./syntax.ts";

function editDeclaration(text: string, { operation, names: [name, identifier], code }: Edit): string {
  const parsed = parse(text);
  const extent = extentOf(parsed, findDeclaration(parsed, name));
  if (operation === "replace") return spliced(text, extent, `${code}\n`);
  if (operation === "remove") return spliced(text, extent, "");
  if (operation === "after") return spliced(text, { start: extent.end, end: extent.end }, `${code}\n`);

  const body = findBody(parsed, name);
  if (operation === "body") {
    const indentation = /^[ \t]*/.exec(text.slice(extent.start))?.[0];
    return spliced(text, body, `{\n${code}\n${indentation}}`);
  }
  const statements = findStatements(body, identifier);
  if (statements.length === 0) throw new Misfit(`no statement of ${name} mentions ${identifier}`);
  return statements.reduceRight((after, statement) => spliced(after, extentOf(parsed, statement), ""), text);
}

/** Undefined stands for no file. */
function edited(text: string | undefined, edit: Edit): string | undefined {
  const { operation, code } = edit;
  if (operation === "write") return `${code}\n`;
  if (text === undefined) throw new Misfit("there is no such file");
  if (operation === "delete") return undefined;
  if (operation === "header") return `${code}\n${text.slice(headerOf(text).length)}`;
  if (operation === "import") return withImports(text, code);
  if (operation === "append") return `${text}\n${code}\n`;
  return editDeclaration(text, edit);
}

/** Closes the gaps that a removal leaves. */
function tidied(text: string): string {
  return `${text
    .replace(/\n{3,}/g, "\n\n")
    .replace(/\n\n( *\};?\n)/g, "\n$1")
    .trimEnd()}\n`;
}

/** Throws a `LoadError` that names the first edit that does not fit. */
export function applyEdits(tree: Tree, edits: readonly Edit[]): Tree {
  const result = new Map(tree);
  /** By file: the imports that an edit asked for. They stay though nothing uses them yet. */
  const wanted = new Map<string, string[]>();
  for (const edit of edits) {
    const { path, operation, code, place } = edit;
    try {
      const text = edited(result.get(path)?.replaceAll("\r\n", "\n"), edit);
      if (text === undefined) result.delete(path);
      else result.set(path, parse(text).text);
      const asked = operation === "import" || operation === "write" ? importedNames(code) : [];
      wanted.set(path, [...(wanted.get(path) ?? []), ...asked]);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw new LoadError(`${place}: this edit does not fit ${path}: ${error.message}`);
    }
  }
  for (const [path, names] of wanted) {
    const text = result.get(path);
    if (text !== undefined) result.set(path, tidied(withoutUnusedImports(text, names)));
  }
  return result;
}
