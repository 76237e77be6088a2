// Loops. Every back edge is a step, so even an empty loop can be preempted.
import type {
  DoWhileStatement,
  ForInStatement,
  ForOfStatement,
  ForStatement,
  Node,
  WhileStatement,
} from "oxc-parser";
import { type Block, literal, type Operand, UNDEFINED } from "../ir.ts";
import type { Scope } from "../scopes.ts";
import type { Builder } from "./builder.ts";
import { describe } from "./calls.ts";
import { tryFinally, within } from "./control.ts";
import { lowerExpression } from "./expressions.ts";
import { lowerPattern } from "./patterns.ts";
import { lowerDeclaration, lowerStatement } from "./statements.ts";
import { renewBoxes, withScope } from "./variables.ts";

export type Loop = WhileStatement | DoWhileStatement | ForStatement | ForInStatement | ForOfStatement;

interface Parts {
  /** Runs before the body, and may jump to `end`. */
  before?(end: Block): void;
  body?(): void;
  /** Runs after the body and after `continue`, and may jump to `end`. */
  after?(end: Block): void;
}

function repeat(builder: Builder, node: Loop, labels: readonly string[], parts: Parts): void {
  const [head, continueTo, breakTo] = [builder.newBlock(), builder.newBlock(), builder.newBlock()];
  builder.enter(head);
  builder.scoped(() => parts.before?.(breakTo));
  const body = parts.body ?? ((): void => lowerStatement(builder, node.body));
  within(builder, { kind: "loop", labels, breakTo, continueTo }, body);
  builder.enter(continueTo);
  builder.scoped(() => {
    parts.after?.(breakTo);
    builder.at(node).emit({ op: "step" });
  });
  builder.jump(head, breakTo);
}

function test(builder: Builder, condition: Node | null, end: Block): void {
  if (condition) builder.jumpUnless(lowerExpression(builder, condition), end);
}

function lowerFor(builder: Builder, node: ForStatement, labels: readonly string[]): void {
  withScope(builder, node, () => {
    const { init, update } = node;
    const lineOf = (part: Node): number => builder.unit.source.position(part.start).line;
    // A head on one line is one stop a round. A test on a line of its own is a stop of its own.
    const isSpread = node.test !== null && lineOf(node.test) !== lineOf(node);
    builder.point("loop head", (init ?? node).start);
    if (init?.type === "VariableDeclaration") builder.scoped(() => lowerDeclaration(builder.at(init), init));
    else if (init) builder.scoped(() => lowerExpression(builder, init));
    renewBoxes(builder);
    repeat(builder, node, labels, {
      before: (end) => {
        builder.point(isSpread ? "statement" : "loop test", (node.test ?? node).start);
        test(builder, node.test, end);
      },
      after: () => {
        if (update || !isSpread) builder.point("loop head", (update ?? node).start);
        renewBoxes(builder);
        if (update) lowerExpression(builder, update);
      },
    });
  });
}

function lowerSubject(builder: Builder, node: ForInStatement | ForOfStatement): Operand {
  builder.point("loop head", node.start);
  const subject = builder.register();
  withScope(builder, builder.unit.analysis.heads.get(node) as Scope, () => {
    builder.move(subject, lowerExpression(builder, node.right));
  });
  return subject;
}

/** One round of `for…of` or `for…in`, in a scope of its own. */
function lowerRound(builder: Builder, node: ForInStatement | ForOfStatement, value: Operand): void {
  withScope(builder, node, () => {
    const { left } = node;
    if (left.type !== "VariableDeclaration") lowerPattern(builder, left, "assign", () => value);
    else
      lowerPattern(builder, left.declarations[0].id, left.kind === "var" ? "assign" : "declare", () => value);
    lowerStatement(builder, node.body);
  });
}

function lowerForIn(builder: Builder, node: ForInStatement, labels: readonly string[]): void {
  const object = lowerSubject(builder, node);
  const keys = builder.at(node.right).runtimeStep("enumerate", object);
  const key = builder.register();
  repeat(builder, node, labels, {
    before: (end) => {
      builder.point("loop test", node.start);
      builder.move(key, builder.at(node).runtimeStep("nextKey", object, keys));
      builder.jumpIf(builder.binary("===", key, UNDEFINED), end);
    },
    body: () => lowerRound(builder, node, key),
    after: () => builder.point("loop head", node.start),
  });
}

/** An ordinary array is walked by index, and anything else through its iterator. */
function lowerForOf(builder: Builder, node: ForOfStatement, labels: readonly string[]): void {
  const subject = lowerSubject(builder, node);
  const iterator = builder
    .at(node.right)
    .runtime("iterateUnlessArray", subject, literal(describe(builder, node.right)));
  const [index, value] = [builder.copy(literal(0)), builder.register()];
  /** Whether the iterator must be told that the loop is leaving: not if it ended or threw by itself. */
  const open = builder.copy(literal(false));

  const advance = (end: Block): void => {
    builder.point("loop test", node.start);
    builder.at(node.right).ifElse(
      iterator,
      () => {
        builder.move(open, literal(false));
        const result = builder.runtimeStep("advance", iterator);
        builder.jumpIf(builder.get(result, literal("done")), end);
        builder.move(value, builder.get(result, literal("value")));
        builder.move(open, literal(true));
      },
      () => {
        builder.jumpUnless(builder.binary("<", index, builder.get(subject, literal("length"))), end);
        builder.move(value, builder.get(subject, index));
        builder.move(index, builder.unary("++", index));
      },
    );
  };
  tryFinally(
    builder,
    () =>
      repeat(builder, node, labels, {
        before: advance,
        body: () => lowerRound(builder, node, value),
        after: () => builder.point("loop head", node.start),
      }),
    (thrown) => builder.ifElse(open, () => builder.at(node).runtimeStep("close", iterator, thrown)),
  );
}

export function lowerLoop(builder: Builder, node: Loop, labels: readonly string[]): void {
  if (node.type === "ForStatement") lowerFor(builder, node, labels);
  else if (node.type === "ForInStatement") lowerForIn(builder, node, labels);
  else if (node.type === "ForOfStatement") lowerForOf(builder, node, labels);
  else {
    const isWhile = node.type === "WhileStatement";
    const decide = (end: Block): void => {
      builder.point("statement", (isWhile ? node : node.test).start);
      test(builder, node.test, end);
    };
    repeat(builder, node, labels, isWhile ? { before: decide } : { after: decide });
  }
}
