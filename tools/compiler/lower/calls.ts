// Calls: plain, method, `new`, `super()` and tagged templates.
import type {
  CallExpression,
  NewExpression,
  Node,
  TaggedTemplateExpression,
  TemplateLiteral,
} from "oxc-parser";
import { builtin, literal, type Operand, UNDEFINED } from "../ir.ts";
import type { Variable } from "../scopes.ts";
import { hiddenVariable, keyName, withoutTypes } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { lowerChain, lowerExpression } from "./expressions.ts";
import { countDirect, lowerArray } from "./literals.ts";
import { builtinName, lowerReference, shortCircuit } from "./references.ts";
import { initialize, locationOf, read, readOfMethod } from "./variables.ts";

const PURE_MATH = new Set(["abs", "ceil", "floor", "round", "trunc", "sign", "sqrt", "min", "max", "imul"]);

/** How an error message names the value of `target`. */
export function describe(builder: Builder, target: Node): string {
  const node = withoutTypes(target);
  switch (node.type) {
    case "Identifier":
      return node.name;
    case "ThisExpression":
      return "this";
    case "Literal":
      return typeof node.value === "string" ? `"${node.value}"` : (node.raw ?? "");
    case "ChainExpression":
      return describe(builder, node.expression);
    case "CallExpression":
      return `${describe(builder, node.callee)}(...)`;
    case "MemberExpression": {
      const { property, computed, optional } = node;
      const object = describe(builder, node.object);
      const named = !computed || (property.type === "Literal" && typeof property.value === "string");
      if (named) return `${object}${optional ? "?." : "."}${keyName(property)}`;
      return `${object}${optional ? "?." : ""}[${describe(builder, property)}]`;
    }
    default:
      return "(intermediate value)";
  }
}

function invoke(
  builder: Builder,
  op: "call" | "construct",
  [callee, self]: readonly Operand[],
  node: CallExpression | NewExpression,
): Operand {
  const text = node.callee.type === "Super" ? "Super constructor" : describe(builder, node.callee);
  const place = op === "call" && node.callee.type === "MemberExpression" ? node.callee.property : node;
  if (countDirect(node.arguments) < node.arguments.length) {
    const values = lowerArray(builder, node.arguments);
    return builder
      .at(place)
      .runtimeStep(op === "call" ? "apply" : "construct", callee, self, values, literal(text));
  }
  const values = node.arguments.map((argument) => lowerExpression(builder, argument));
  return builder.at(place).emit({ op, text }, callee, self, ...values);
}

/** The function to call and its `this`. */
function lowerCallee(builder: Builder, target: Node): [callee: Operand, self: Operand] {
  const node = withoutTypes(target);
  if (node.type === "ChainExpression") {
    // The parentheses of `(a?.b)()` end the chain, but `this` is still `a`.
    const self = builder.copy(UNDEFINED);
    const callee = lowerChain(builder, UNDEFINED, () => {
      const [method, receiver] = lowerCallee(builder, node.expression);
      builder.move(self, receiver);
      return method;
    });
    return [callee, self];
  }
  if (node.type !== "MemberExpression") return [lowerExpression(builder, node), UNDEFINED];
  const reference = lowerReference(builder, node);
  return [reference.read(), reference.receiver ?? UNDEFINED];
}

/** Runs the parent's constructor by way of `construct`, then binds `this` and sets up its fields. */
export function callSuper(
  builder: Builder,
  construct: (parent: Operand, newTarget: Operand) => Operand,
): Operand {
  const parent = builder.runtime("prototypeOf", readOfMethod(builder, "%class"));
  const instance = construct(parent, read(builder, "new.target"));
  builder.runtime("checkFirstSuper", locationOf(builder, builder.scope.find("this") as Variable));
  initialize(builder, "this", instance, false);
  builder.initializeInstance?.(builder);
  return instance;
}

function inlineMathName(builder: Builder, { callee, arguments: values, optional }: CallExpression): string {
  if (callee.type !== "MemberExpression" || callee.computed || optional) return "";
  if (builtinName(builder, callee.object) !== "Math" || !PURE_MATH.has(keyName(callee.property))) return "";
  return countDirect(values) < values.length ? "" : keyName(callee.property);
}

export function lowerCall(builder: Builder, node: CallExpression): Operand {
  if (node.callee.type === "Super") {
    return callSuper(builder.at(node), (parent, newTarget) =>
      invoke(builder, "construct", [parent, newTarget], node),
    );
  }
  const name = inlineMathName(builder, node);
  if (name !== "") {
    const values = node.arguments.map((argument) => lowerExpression(builder, argument));
    return builder.at(node).emit({ op: "math", name }, ...values);
  }
  const callee = lowerCallee(builder, node.callee);
  if (node.optional) shortCircuit(builder, callee[0]);
  return invoke(builder, "call", callee, node);
}

export function lowerNew(builder: Builder, node: NewExpression): Operand {
  const callee = lowerExpression(builder, node.callee);
  return invoke(builder, "construct", [callee, callee], node);
}

export function lowerRegExp(builder: Builder, pattern: string, flags: string): Operand {
  const callee = builtin("RegExp");
  return builder.emit({ op: "construct", text: "RegExp" }, callee, callee, literal(pattern), literal(flags));
}

/** Makes the array that a tagged template hands to its tag. */
export function createStrings(builder: Builder, node: TemplateLiteral): void {
  const pieces = JSON.stringify(node.quasis.map(({ value }) => value));
  builder.scoped(() =>
    initialize(
      builder,
      hiddenVariable(node),
      builder.runtime("templateStrings", { text: pieces, type: "unknown" }),
    ),
  );
}

export function lowerTaggedTemplate(builder: Builder, node: TaggedTemplateExpression): Operand {
  const [callee, self] = lowerCallee(builder, node.tag);
  const strings = read(builder, hiddenVariable(node.quasi));
  const values = node.quasi.expressions.map((expression) => lowerExpression(builder, expression));
  return builder
    .at(node)
    .emit({ op: "call", text: describe(builder, node.tag) }, callee, self, strings, ...values);
}
