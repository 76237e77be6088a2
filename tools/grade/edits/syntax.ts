// Finds things in a source file by name, so that the kernel needs no markers for its labs.
import { type Node, type Program, parseSync, type Span, visitorKeys } from "oxc-parser";

/** An edit does not fit its file. The caller knows which edit that is. */
export class Misfit extends Error {}

export interface Parsed {
  readonly text: string;
  readonly program: Program;
  readonly comments: readonly Span[];
}

export function parse(text: string): Parsed {
  const { program, comments, errors } = parseSync("edited.ts", text, { sourceType: "module" });
  if (errors.length === 0) return { text, program, comments };
  const line = text.slice(0, errors[0].labels[0]?.start).split("\n").at(-1);
  throw new Misfit(`the result does not parse: ${errors[0].message}, after "${line?.trim()}"`);
}

/** `node` and all that is in it, outer nodes first. */
export function* descendants(node: Node): Generator<Node> {
  yield node;
  for (const key of visitorKeys[node.type]) {
    for (const child of [Reflect.get(node, key)].flat()) if (child) yield* descendants(child);
  }
}

export function identifiersIn(node: Node): string[] {
  return [...descendants(node)].flatMap((inner) => (inner.type === "Identifier" ? [inner.name] : []));
}

function unwrapped(node: Node): Node {
  return node.type === "ExportNamedDeclaration" ? (node.declaration ?? node) : node;
}

function namesOf(node: Node): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => identifiersIn(id));
  const label = "key" in node ? node.key : "id" in node ? node.id : null;
  return label?.type === "Identifier" || label?.type === "PrivateIdentifier" ? [label.name] : [];
}

/** The members of a class or an interface, or the properties of the object that a variable is set to. */
function membersOf(node: Node): readonly Node[] {
  if (node.type === "ClassDeclaration" || node.type === "TSInterfaceDeclaration") return node.body.body;
  const value = node.type === "VariableDeclaration" ? node.declarations[0].init : null;
  return value?.type === "ObjectExpression" ? value.properties : [];
}

/** `name` is that of a declaration at the top level, or of a member of one, as in `Mutex.lock`. */
export function findDeclaration({ program }: Parsed, name: string): Node {
  let candidates: readonly Node[] = program.body;
  let found: Node = program;
  for (const part of name.split(".")) {
    const match = candidates.find((node) => namesOf(unwrapped(node)).includes(part));
    if (match === undefined) {
      const known = candidates.flatMap((node) => namesOf(unwrapped(node))).join(", ");
      throw new Misfit(
        `there is no ${name}${known === "" ? "" : `. Where it should be, there are: ${known}`}`,
      );
    }
    found = match;
    candidates = membersOf(unwrapped(match));
  }
  return found;
}

export function findBody(parsed: Parsed, name: string): Node {
  const node = unwrapped(findDeclaration(parsed, name));
  const body =
    node.type === "FunctionDeclaration" ? node.body : node.type === "MethodDefinition" && node.value.body;
  if (!body) throw new Misfit(`${name} is neither a function nor a method`);
  return body;
}

/** The innermost whole statements of `body` that mention `identifier`. */
export function findStatements(body: Node, identifier: string): Node[] {
  const statements = [...descendants(body)]
    .flatMap((node): Node[] => (node.type === "BlockStatement" ? node.body : []))
    .filter((statement) => identifiersIn(statement).includes(identifier));
  return statements
    .filter((outer) => !statements.some(({ start, end }) => start > outer.start && end <= outer.end))
    .sort((left, right) => left.start - right.start);
}

/** Where `node` stands with all that belongs to it: the comments right above, its indentation, and its line end. */
export function extentOf({ text, comments }: Parsed, node: Span): Span {
  const indented = (offset: number): number =>
    offset - (/(?<=^|\n)[ \t]*$/.exec(text.slice(0, offset))?.[0].length ?? 0);
  let start = indented(node.start);
  for (const comment of comments.toReversed()) {
    const above = indented(comment.start);
    if (comment.end === start - 1 && (above === 0 || text[above - 1] === "\n")) start = above;
  }
  return { start, end: node.end + (/^,?[ \t]*\n?/.exec(text.slice(node.end))?.[0].length ?? 0) };
}

export function spliced(text: string, { start, end }: Span, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}
