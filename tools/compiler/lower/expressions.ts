// Expressions: each becomes instructions, and the operand that holds its value.
import type { AssignmentExpression, Node, UnaryExpression, UpdateExpression } from "oxc-parser";
import { literal, type Operand, type Register, UNDEFINED } from "../ir.ts";
import { type Infix, keyName, operatorChain, withoutTypes } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { lowerCall, lowerNew, lowerRegExp, lowerTaggedTemplate } from "./calls.ts";
import { lowerClass } from "./classes.ts";
import { lowerFunction } from "./functions.ts";
import { lowerYield } from "./generators.ts";
import { lowerArray, lowerObject, lowerTemplate } from "./literals.ts";
import { lowerPattern } from "./patterns.ts";
import { lowerReference, memberKey, privateKey, shortCircuit } from "./references.ts";
import { isDefined, read } from "./variables.ts";

export function lowerExpression(builder: Builder, node: Node): Operand {
  return lowerNamed(builder, node, undefined);
}

/** Lowers a value on its way into `target`, from which a function or class without a name takes one. */
export function lowerNamed(builder: Builder, node: Node, target: Node | string | undefined): Operand {
  const name = typeof target === "object" ? keyName(target) : (target ?? "");
  return builder.keeping(() => lowerBare(builder.at(node), withoutTypes(node), name));
}

function lowerBare(builder: Builder, node: Node, name: string): Operand {
  switch (node.type) {
    case "Literal":
      return "regex" in node
        ? lowerRegExp(builder, node.regex.pattern, node.regex.flags)
        : literal(node.value);
    case "Identifier":
    case "MemberExpression":
      return lowerReference(builder, node).read();
    case "ThisExpression":
      return read(builder, "this");
    case "MetaProperty":
      return read(builder, "new.target");
    case "TemplateLiteral":
      return lowerTemplate(builder, node);
    case "TaggedTemplateExpression":
      return lowerTaggedTemplate(builder, node);
    case "ArrayExpression":
      return lowerArray(builder, node.elements);
    case "ObjectExpression":
      return lowerObject(builder, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return lowerFunction(builder, node, node.id?.name ?? name, node.type === "ArrowFunctionExpression");
    case "ClassExpression":
      return lowerClass(builder, node, node.id?.name ?? name);
    case "CallExpression":
      return lowerCall(builder, node);
    case "NewExpression":
      return lowerNew(builder, node);
    case "ChainExpression":
      return lowerChain(builder, UNDEFINED, () => lowerExpression(builder, node.expression));
    case "UnaryExpression":
      return lowerUnary(builder, node);
    case "UpdateExpression":
      return lowerUpdate(builder, node);
    case "BinaryExpression":
    case "LogicalExpression":
      return lowerInfix(builder, node);
    case "ConditionalExpression": {
      const result = builder.register();
      builder.ifElse(
        lowerExpression(builder, node.test),
        () => builder.move(result, lowerExpression(builder, node.consequent)),
        () => builder.move(result, lowerExpression(builder, node.alternate)),
      );
      return result;
    }
    case "AssignmentExpression":
      return lowerAssignment(builder, node);
    case "SequenceExpression":
      for (const effect of node.expressions.slice(0, -1))
        builder.scoped(() => lowerExpression(builder, effect));
      return lowerExpression(builder, node.expressions[node.expressions.length - 1]);
    case "YieldExpression":
      return lowerYield(builder, node);
    default:
      return builder.unit.source.refuse(node.start, `this syntax (${node.type}) is not supported`);
  }
}

/** An optional chain, which gives `skipped` if it is cut short. */
export function lowerChain(builder: Builder, skipped: Operand, body: () => Operand): Operand {
  const outer = builder.chainExit;
  const end = builder.newBlock();
  const result = builder.copy(skipped);
  builder.chainExit = end;
  builder.move(result, body());
  builder.chainExit = outer;
  builder.enter(end);
  return result;
}

/** Replaces `result` by the right side, if `operator` calls for it. */
function lowerLogical(builder: Builder, operator: string, result: Register, right: () => Operand): Operand {
  const goesOn = operator === "&&" ? result : builder.unary(operator === "||" ? "!" : "nullish", result);
  builder.ifElse(goesOn, () => builder.move(result, right()));
  return result;
}

function lowerInfix(builder: Builder, last: Infix): Operand {
  const chain = operatorChain(last);
  const first = chain[0].left;
  const result = builder.register();
  let value =
    first.type === "PrivateIdentifier" ? privateKey(builder, first) : lowerExpression(builder, first);
  for (const node of chain) {
    builder.scoped(() => {
      if (node.type === "BinaryExpression") builder.move(result, lowerBinary(builder, node, value));
      else
        lowerLogical(builder, node.operator, builder.move(result, value), () =>
          lowerExpression(builder, node.right),
        );
    });
    value = result;
  }
  return result;
}

function lowerBinary(builder: Builder, node: Infix, left: Operand): Operand {
  const { operator } = node;
  const isPrivate = node.left.type === "PrivateIdentifier";
  const right = lowerExpression(builder, node.right);
  builder.at(node);
  if (operator === "in") return builder.runtimeStep(isPrivate ? "hasPrivate" : "has", right, left);
  if (operator === "instanceof") return builder.runtimeStep("instanceOf", left, right);
  return builder.binary(operator, left, right);
}

function lowerDelete(builder: Builder, target: Node): Operand {
  const node = withoutTypes(target);
  if (node.type === "ChainExpression") {
    return lowerChain(builder, literal(true), () => lowerDelete(builder, node.expression));
  }
  if (node.type !== "MemberExpression") {
    lowerExpression(builder, node);
    return literal(true);
  }
  const object = lowerExpression(builder, node.object);
  if (node.optional) shortCircuit(builder, object);
  const key = memberKey(builder, node);
  return builder.at(node).runtimeStep("remove", object, key);
}

function lowerUnary(builder: Builder, node: UnaryExpression): Operand {
  const argument = withoutTypes(node.argument);
  if (node.operator === "delete") return lowerDelete(builder, argument);
  if (node.operator === "typeof" && argument.type === "Identifier" && !isDefined(builder, argument.name)) {
    return literal("undefined");
  }
  const value = lowerExpression(builder, argument);
  return node.operator === "void" ? UNDEFINED : builder.at(node).unary(node.operator, value);
}

// A load, then a store: two steps, and another thread can come between them.
function lowerUpdate(builder: Builder, node: UpdateExpression): Operand {
  const place = lowerReference(builder, node.argument);
  const before = builder.unary("numeric", place.read());
  const after = builder.unary(node.operator, before);
  place.write(after);
  return node.prefix ? after : before;
}

function lowerAssignment(builder: Builder, node: AssignmentExpression): Operand {
  const right = (): Operand => lowerNamed(builder, node.right, node.left);
  if (node.left.type === "ArrayPattern" || node.left.type === "ObjectPattern") {
    const value = right();
    lowerPattern(builder, node.left, "assign", () => value, node.right);
    return value;
  }
  const place = lowerReference(builder, node.left);
  const store = (value: Operand): Operand => {
    place.write(value);
    return value;
  };
  const operator = node.operator.slice(0, -1);
  if (operator === "") return store(right());
  if (["&&", "||", "??"].includes(operator)) {
    return lowerLogical(builder, operator, builder.copy(place.read()), () => store(right()));
  }
  const [left, value] = [place.read(), lowerExpression(builder, node.right)];
  return store(builder.at(node).binary(operator, left, value));
}
