// Questions about the syntax tree that scope analysis and lowering both ask.
import {
  type ArrowFunctionExpression,
  type Class,
  type Function as FunctionNode,
  type IfStatement,
  type MethodDefinition,
  type ModuleExportName,
  type Node,
  type PropertyDefinition,
  type StaticBlock,
  visitorKeys,
} from "oxc-parser";

export type AnyFunction = FunctionNode | ArrowFunctionExpression;
export type Member = MethodDefinition | PropertyDefinition | StaticBlock;
export type Infix = Node & { type: "BinaryExpression" | "LogicalExpression" };

const TYPE_KEYS = new Set([
  "typeAnnotation",
  "typeParameters",
  "typeArguments",
  "superTypeArguments",
  "returnType",
  "implements",
]);

/** True for a node that only the type checker reads. */
export function isErased(node: Node): boolean {
  switch (node.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
    case "TSIndexSignature":
    case "TSAbstractMethodDefinition":
    case "TSAbstractPropertyDefinition":
    case "TSAbstractAccessorProperty":
      return true;
    case "MethodDefinition":
      return node.value.body === null;
    case "TSModuleDeclaration":
      return node.declare || childrenOf(node.body ?? node.id).length === 0;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration !== null && isErased(node.declaration);
    default:
      return "declare" in node && node.declare === true;
  }
}

/** The operators of `a + b - c`, in the order in which they apply. Each is the left side of the next. */
export function operatorChain(last: Infix): Infix[] {
  const chain: Infix[] = [];
  for (let node: Node = last; isInfix(node); node = node.left) chain.push(node);
  return chain.reverse();
}

function isInfix(node: Node): node is Infix {
  return node.type === "BinaryExpression" || node.type === "LogicalExpression";
}

/** An `if` and each `else if` after it. */
export function branchChain(first: IfStatement): IfStatement[] {
  const chain: IfStatement[] = [];
  for (let node: Node | null = first; node?.type === "IfStatement"; node = node.alternate) chain.push(node);
  return chain;
}

/**
 * The children that have a meaning at run time, in source order. A chain of operators or of `else if` is
 * deep only in the tree, so it counts as one node: its length must not cost the host's stack.
 */
export function childrenOf(node: Node): Node[] {
  if (isInfix(node)) {
    const chain = operatorChain(node);
    return [chain[0].left, ...chain.map(({ right }) => right)];
  }
  if (node.type === "IfStatement") {
    const chain = branchChain(node);
    const { alternate } = chain[chain.length - 1];
    return chain.flatMap(({ test, consequent }): Node[] => [test, consequent]).concat(alternate ?? []);
  }
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  return visitorKeys[node.type]
    .flatMap((key) => (TYPE_KEYS.has(key) ? [] : fields[key]))
    .filter((child): child is Node => child != null && !isErased(child));
}

/** Strips `as`, `satisfies`, `!` and type arguments. */
export function withoutTypes(node: Node): Node {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "TSNonNullExpression":
    case "TSInstantiationExpression":
      return withoutTypes(node.expression);
    default:
      return node;
  }
}

/** Strips `export` and `export default` from a declaration. */
export function withoutExport(node: Node): Node {
  const exported = node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  return (exported && node.declaration) || node;
}

/** The names that a declaration's pattern binds. */
export function boundNames(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundNames);
    case "ObjectPattern":
      return pattern.properties.flatMap(boundNames);
    case "Property":
      return boundNames(pattern.value);
    case "AssignmentPattern":
      return boundNames(pattern.left);
    case "RestElement":
      return boundNames(pattern.argument);
    case "TSParameterProperty":
      return boundNames(pattern.parameter);
    default:
      return [];
  }
}

/** The names that a statement declares. `export default` without a name declares `default`. */
export function declaredNames(statement: Node): string[] {
  const node = withoutExport(statement);
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => boundNames(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return [node.id?.name ?? "default"];
    default:
      return statement.type === "ExportDefaultDeclaration" ? ["default"] : [];
  }
}

export function exportName(node: ModuleExportName): string {
  return node.type === "Identifier" ? node.name : node.value;
}

/** The name of a key that is not computed. */
export function keyName(key: Node): string {
  if (key.type === "Identifier") return key.name;
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "TemplateLiteral") return key.quasis[0].value.cooked ?? "";
  return key.type === "Literal" ? String(key.value) : "";
}

/** True for a `const enum` whose values depend on nothing outside it. */
export function isLiteralEnum(node: Node): boolean {
  if (node.type !== "TSEnumDeclaration" || !node.const) return false;
  const names = [node.id.name, ...node.body.members.map(({ id }) => keyName(id))];
  const isOwn = (part: Node): boolean =>
    part.type === "Identifier" ? names.includes(part.name) : childrenOf(part).every(isOwn);
  return isOwn(node.body);
}

export function membersOf(node: Class): Member[] {
  return childrenOf(node.body) as Member[];
}

export function isConstructor(member: Member): member is MethodDefinition & { kind: "constructor" } {
  return member.type === "MethodDefinition" && member.kind === "constructor";
}

export function isStatic(member: Member): boolean {
  return member.type === "StaticBlock" || member.static;
}

export function isPrivateMethod(member: Member): member is MethodDefinition & { key: { name: string } } {
  return member.type === "MethodDefinition" && member.key.type === "PrivateIdentifier";
}

/** The members that run as each instance, or the class itself, is set up: private methods go first. */
export function initializedMembers(node: Class, side: "static" | "instance"): Member[] {
  const members = membersOf(node).filter((member) => isStatic(member) === (side === "static"));
  return [...members.filter(isPrivateMethod), ...members.filter(({ type }) => type !== "MethodDefinition")];
}

/**
 * The variable that holds what belongs to one node: a member's computed key or private method, the object
 * that a literal makes, or the strings of a tagged template.
 */
export function hiddenVariable(node: Node): string {
  return `%${node.type}${node.start}-${node.end}`;
}

/** True for a function or class that takes its name from where it is stored. */
export function isAnonymous(value: Node): boolean {
  const node = withoutTypes(value);
  if (node.type === "ArrowFunctionExpression") return true;
  return (node.type === "FunctionExpression" || node.type === "ClassExpression") && node.id === null;
}
