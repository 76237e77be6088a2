// Destructuring, in declarations, parameters and assignments.
import type { Node } from "oxc-parser";
import { literal, type Operand, UNDEFINED } from "../ir.ts";
import { withoutTypes } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { describe } from "./calls.ts";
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
        destructureObject(builder, node.properties, mode, produce());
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

function destructureArray(
  builder: Builder,
  elements: readonly (Node | null)[],
  mode: Mode,
  value: Operand,
  origin: Node,
): void {
  const wanted = elements.at(-1)?.type === "RestElement" ? Number.POSITIVE_INFINITY : elements.length;
  const array = builder
    .at(origin)
    .runtime("take", value, literal(wanted), literal(describe(builder, origin)));
  for (const [index, element] of elements.entries()) {
    if (element === null) continue;
    lowerPattern(builder, element, mode, () =>
      element.type === "RestElement"
        ? builder.at(element).runtimeStep("restOfArray", array, literal(index))
        : builder.at(element).get(array, literal(index)),
    );
  }
}

function destructureObject(builder: Builder, properties: readonly Node[], mode: Mode, value: Operand): void {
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
