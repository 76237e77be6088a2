// Statements and declarations.
import type {
  IfStatement,
  Node,
  SwitchStatement,
  TryStatement,
  TSEnumDeclaration,
  VariableDeclaration,
} from "oxc-parser";
import { literal, type Operand, UNDEFINED } from "../ir.ts";
import { branchChain, isErased, isLiteralEnum, keyName, withoutExport } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { lowerClass } from "./classes.ts";
import { lowerJump, lowerReturn, tryCatch, tryFinally, within } from "./control.ts";
import { lowerExpression, lowerNamed } from "./expressions.ts";
import { lowerFunction } from "./functions.ts";
import { lowerLoop } from "./loops.ts";
import { lowerPattern } from "./patterns.ts";
import { initialize, read, withScope } from "./variables.ts";

/** The statements at which a debugger stops. The others only hold statements, do nothing, or mark their own stops. */
const STOPS = new Set<Node["type"]>([
  "ExpressionStatement",
  "VariableDeclaration",
  "ClassDeclaration",
  "TSEnumDeclaration",
  "SwitchStatement",
  "BreakStatement",
  "ContinueStatement",
  "ReturnStatement",
  "ThrowStatement",
  "DebuggerStatement",
]);

export function hoistFunctions(builder: Builder, statements: readonly Node[]): void {
  for (const node of statements.map(withoutExport)) {
    if (node.type !== "FunctionDeclaration" || isErased(node)) continue;
    const name = node.id?.name ?? "default";
    builder.scoped(() => initialize(builder, name, lowerFunction(builder, node, name, false), false));
  }
}

export function lowerStatements(builder: Builder, statements: readonly Node[]): void {
  // TypeScript inlines a `const enum`, so it can be used above its declaration.
  const first = new Set(statements.filter((statement) => isLiteralEnum(withoutExport(statement))));
  for (const statement of first) lowerStatement(builder, statement);
  for (const statement of statements) if (!first.has(statement)) lowerStatement(builder, statement);
}

/** Lowers a block, in the scope that `node` opens. */
export function lowerBlock(builder: Builder, node: Node & { body: Node[] }): void {
  withScope(builder, node, () => {
    hoistFunctions(builder, node.body);
    lowerStatements(builder, node.body);
  });
}

export function lowerStatement(
  builder: Builder,
  node: Node,
  labels: readonly string[] = [],
  start = node.start,
): void {
  if (!isErased(node)) builder.scoped(() => lowerLabelled(builder.at(node), node, labels, start));
}

/** `start` is that of the whole statement, with any `export` before it. */
function lowerLabelled(builder: Builder, node: Node, labels: readonly string[], start: number): void {
  if (STOPS.has(node.type)) builder.point("statement", start);
  switch (node.type) {
    case "ExpressionStatement":
      lowerExpression(builder, node.expression);
      break;
    case "VariableDeclaration":
      lowerDeclaration(builder, node);
      break;
    case "ClassDeclaration": {
      const name = node.id?.name ?? "default";
      initialize(builder, name, lowerClass(builder, node, name));
      break;
    }
    case "TSEnumDeclaration":
      lowerEnum(builder, node);
      break;
    case "BlockStatement":
      lowerBlock(builder, node);
      break;
    case "IfStatement":
      lowerIf(builder, node);
      break;
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
      lowerLoop(builder, node, labels);
      break;
    case "LabeledStatement": {
      const breakTo = builder.newBlock();
      within(builder, { kind: "label", labels: [node.label.name], breakTo }, () => {
        lowerStatement(builder, node.body, [...labels, node.label.name]);
      });
      builder.enter(breakTo);
      break;
    }
    case "SwitchStatement":
      lowerSwitch(builder, node);
      break;
    case "BreakStatement":
    case "ContinueStatement":
      lowerJump(builder, node.type === "BreakStatement" ? "break" : "continue", node.label?.name);
      break;
    case "ReturnStatement":
      lowerReturn(builder, node.argument ? lowerExpression(builder, node.argument) : UNDEFINED);
      break;
    case "ThrowStatement": {
      const value = lowerExpression(builder, node.argument);
      builder.at(node).throw(value);
      break;
    }
    case "TryStatement":
      lowerTry(builder, node);
      break;
    case "ExportNamedDeclaration":
      if (node.declaration) lowerStatement(builder, node.declaration, [], start);
      break;
    case "ExportDefaultDeclaration":
      if (node.declaration.type.endsWith("Declaration")) lowerStatement(builder, node.declaration, [], start);
      else {
        builder.point("statement", start);
        initialize(builder, "default", lowerNamed(builder, node.declaration, "default"));
      }
      break;
    case "FunctionDeclaration":
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "EmptyStatement":
    case "DebuggerStatement":
      break;
    default:
      builder.unit.source.refuse(node.start, `this syntax (${node.type}) is not supported`);
  }
}

export function lowerDeclaration(builder: Builder, node: VariableDeclaration): void {
  for (const { id, init } of node.declarations) {
    if (node.kind === "var" && init === null) continue;
    const produce = (): Operand => {
      const value = init ? lowerNamed(builder, init, id) : UNDEFINED;
      if (id.type === "Identifier" && typeof value === "number")
        builder.emit({ op: "name", name: id.name }, value);
      return value;
    };
    lowerPattern(builder, id, node.kind === "var" ? "assign" : "declare", produce, init ?? id);
  }
}

function lowerIf(builder: Builder, node: IfStatement): void {
  const end = builder.newBlock();
  for (const { start, test, consequent, alternate } of branchChain(node)) {
    builder.point("statement", start);
    const otherwise = alternate ? builder.newBlock() : end;
    builder.scoped(() => builder.jumpUnless(lowerExpression(builder, test), otherwise));
    lowerStatement(builder, consequent);
    if (alternate === null) break;
    builder.jump(end, otherwise);
    if (alternate.type !== "IfStatement") lowerStatement(builder, alternate);
  }
  builder.enter(end);
}

function lowerSwitch(builder: Builder, node: SwitchStatement): void {
  const subject = lowerExpression(builder, node.discriminant);
  withScope(builder, node, () => {
    for (const { consequent } of node.cases) hoistFunctions(builder, consequent);
    const entries = node.cases.map(() => builder.newBlock());
    const breakTo = builder.newBlock();
    for (const [index, { test }] of node.cases.entries()) {
      if (test === null) continue;
      builder.scoped(() =>
        builder.jumpIf(builder.binary("===", subject, lowerExpression(builder, test)), entries[index]),
      );
    }
    builder.jump(entries[node.cases.findIndex(({ test }) => test === null)] ?? breakTo);
    within(builder, { kind: "switch", labels: [], breakTo }, () => {
      for (const [index, { consequent }] of node.cases.entries()) {
        builder.enter(entries[index]);
        lowerStatements(builder, consequent);
      }
    });
    builder.enter(breakTo);
  });
}

function lowerTry(builder: Builder, { block, handler, finalizer }: TryStatement): void {
  const attempt = (): void => lowerBlock(builder, block);
  const attemptAndCatch = (): void => {
    if (handler === null) attempt();
    else {
      tryCatch(builder, attempt, (exception) => {
        withScope(builder, handler, () => {
          if (handler.param) lowerPattern(builder, handler.param, "declare", () => exception);
          lowerBlock(builder, handler.body);
        });
      });
    }
  };
  if (finalizer) tryFinally(builder, attemptAndCatch, () => lowerBlock(builder, finalizer));
  else attemptAndCatch();
}

/** An enum is an object that also maps numbers back to names. Declarations of one name add to one object. */
function lowerEnum(builder: Builder, node: TSEnumDeclaration): void {
  const object = builder.copy(read(builder, node.id.name));
  builder.ifElse(builder.unary("!", object), () => {
    initialize(builder, node.id.name, builder.move(object, builder.emit({ op: "object", keys: [] })));
  });
  withScope(builder, node, () => {
    for (const { name, used, readyAt } of builder.scope.variables.values()) {
      const declaredEarlier = readyAt < node.start;
      if (used && declaredEarlier) initialize(builder, name, builder.get(object, literal(name)));
    }
    const value = builder.copy(literal(-1));
    for (const { id, initializer } of node.body.members) {
      builder.scoped(() => {
        builder.move(value, initializer ? lowerExpression(builder, initializer) : builder.unary("++", value));
        initialize(builder, keyName(id), value);
        builder.runtime("define", object, literal(keyName(id)), value);
        builder.ifElse(builder.binary("===", builder.unary("typeof", value), literal("number")), () => {
          builder.runtime("define", object, value, literal(keyName(id)));
        });
      });
    }
  });
}
