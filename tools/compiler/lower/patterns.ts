// Destructuring, in declarations, parameters and assignments.
import type { Node } from "oxc-parser";
import { literal, type Operand, UNDEFINED } from "../ir.ts";
import { keyName, withoutTypes } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { describe } from "./calls.ts";
import { tryFinally } from "./control.ts";
import { lowerNamed } from "./expressions.ts";
import { lowerKey } from "./literals.ts";
import { lowerReference } from "./references.ts";
import { initialize } from "./variables.ts";

export type Mode = "declare" | "assign";

/** Stores what `produce` gives in `target`. `origin` names that value in an error. */
export function lowerPattern(
  builder: Builder,
  target: Node,
  mode: Mode,
  produce: () => Operand,
  origin?: Node,
): void {
  const node = withoutTypes(target);
  builder.scoped(() => {
    switch (node.type) {
      case "TSParameterProperty":
        lowerPattern(builder, node.parameter, mode, produce);
        break;
      case "RestElement":
        lowerPattern(builder, node.argument, mode, produce);
        break;
      case "AssignmentPattern":
        lowerPattern(builder, node.left, mode, () => withDefault(builder, produce(), node.right, node.left));
        break;
      case "ArrayPattern":
        destructureArray(builder, node.elements, mode, produce(), origin ?? node);
        break;
      case "ObjectPattern":
        destructureObject(builder, node.properties, mode, produce(), origin);
        break;
      default:
        if (mode === "declare" && node.type === "Identifier") {
          const value = produce();
          initialize(builder.at(node), node.name, value);
        } else lowerReference(builder, node).write(produce());
    }
  });
}

function withDefault(builder: Builder, value: Operand, fallback: Node, target: Node): Operand {
  const result = builder.copy(value);
  builder.ifElse(builder.binary("===", result, UNDEFINED), () => {
    builder.move(result, lowerNamed(builder, fallback, target));
  });
  return result;
}

/** True if storing in `element` runs no code of the program's. */
function isInert(element: Node | null): boolean {
  const target = element?.type === "RestElement" ? element.argument : element;
  return target === null || target.type === "Identifier";
}

function elementOf(builder: Builder, array: Operand, element: Node, index: number): Operand {
  builder.at(element);
  if (element.type === "RestElement") return builder.runtimeStep("restOfArray", array, literal(index));
  return builder.get(array, literal(index));
}

function destructureArray(
  builder: Builder,
  elements: readonly (Node | null)[],
  mode: Mode,
  value: Operand,
  origin: Node,
): void {
  const text = literal(describe(builder, origin));
  const cursor = builder.at(origin).runtime("cursorUnlessArray", value, text);
  const pull = (element: Node | null): Operand =>
    builder.runtimeStep("pull", cursor, literal(element?.type === "RestElement"));
  const produce = (element: Node, index: number): Operand => {
    const result = builder.register();
    builder.ifElse(
      cursor,
      () => builder.move(result, pull(element)),
      () => builder.move(result, elementOf(builder, value, element, index)),
    );
    return result;
  };
  const store = (): void => {
    for (const [index, element] of elements.entries()) {
      if (element === null) builder.ifElse(cursor, () => pull(element));
      else lowerPattern(builder, element, mode, () => produce(element, index));
    }
  };
  const release = (thrown: Operand): void =>
    builder.ifElse(cursor, () => builder.at(origin).runtimeStep("release", cursor, thrown));
  if (mode === "declare" && elements.every(isInert)) {
    store();
    release(literal(false));
  } else tryFinally(builder, store, release);
}

function destructureObject(
  builder: Builder,
  properties: readonly Node[],
  mode: Mode,
  value: Operand,
  origin: Node | undefined,
): void {
  builder.ifElse(builder.unary("nullish", value), () => {
    const [first] = properties;
    const property =
      first?.type === "Property" && !first.computed ? `property '${keyName(first.key)}' of ` : "";
    const text = origin ? literal(describe(builder, origin)) : value;
    if (first) builder.at(first);
    builder.runtime("cannotDestructure", literal(property), text, value);
  });
  const keys: Operand[] = [];
  for (const property of properties) {
    if (property.type === "Property") {
      const key = lowerKey(builder, property);
      keys.push(key);
      lowerPattern(builder, property.value, mode, () => builder.at(property).get(value, key));
      continue;
    }
    lowerPattern(builder, property, mode, () => {
      const rest = builder.at(property).emit({ op: "object", keys: [] });
      builder.runtimeStep("copyProperties", rest, value, builder.emit({ op: "array" }, ...keys));
      return rest;
    });
  }
}
