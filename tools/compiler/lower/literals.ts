// Array, object and template literals.
import type { Node, ObjectExpression, TemplateLiteral } from "oxc-parser";
import { HOLE, literal, type Operand } from "../ir.ts";
import { type AnyFunction, hiddenVariable, isAnonymous, keyName } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { describe } from "./calls.ts";
import { lowerExpression, lowerNamed } from "./expressions.ts";
import { lowerFunction } from "./functions.ts";
import { initialize, withScope } from "./variables.ts";

/** The rest of a longer literal is added piece by piece, so that it does not take a register for each. */
const MOST_AT_ONCE = 128;

/** A property's key as a string or a symbol. */
export function lowerKey(builder: Builder, { key, computed }: { key: Node; computed: boolean }): Operand {
  if (!computed) return literal(keyName(key));
  const value = lowerExpression(builder, key);
  return builder.at(key).runtime("toKey", value);
}

/** How many of `elements` can wait in registers to be used at once: those before any spread. */
export function countDirect(elements: readonly (Node | null)[]): number {
  const firstSpread = elements.findIndex((element) => element?.type === "SpreadElement");
  return Math.min(firstSpread < 0 ? elements.length : firstSpread, MOST_AT_ONCE);
}

/** An array literal, or the arguments of a call that spreads. */
export function lowerArray(builder: Builder, elements: readonly (Node | null)[]): Operand {
  const plain = elements.slice(0, countDirect(elements));
  const values = plain.map((element) => (element ? lowerExpression(builder, element) : HOLE));
  const array = builder.emit({ op: "array" }, ...values);
  for (const element of elements.slice(plain.length)) {
    builder.scoped(() => {
      if (element === null) builder.runtime("appendHole", array);
      else if (element.type !== "SpreadElement")
        builder.runtime("append", array, lowerExpression(builder, element));
      else {
        const value = lowerExpression(builder, element.argument);
        builder.at(element).runtimeStep("spread", array, value, literal(describe(builder, element.argument)));
      }
    });
  }
  return array;
}

type Property = ObjectExpression["properties"][number];

/** True for a property that the host's own object literal can hold. */
function isPlain(property: Property): boolean {
  if (property.type !== "Property") return false;
  return property.kind === "init" && !property.computed && keyName(property.key) !== "__proto__";
}

function lowerValue(builder: Builder, property: Property & { type: "Property" }): Operand {
  if (property.kind === "init" && !property.method) {
    return lowerNamed(builder, property.value, property.computed ? undefined : property.key);
  }
  return lowerFunction(builder, property.value as AnyFunction, methodName(property), true);
}

/** The name of a method or an accessor. With a computed key it gets one when it is defined. */
export function methodName({ key, computed, kind }: { key: Node; computed: boolean; kind: string }): string {
  if (computed) return "";
  return kind === "get" || kind === "set" ? `${kind} ${keyName(key)}` : keyName(key);
}

function addProperty(builder: Builder, object: Operand, property: Property): void {
  if (property.type === "SpreadElement") {
    const source = lowerExpression(builder, property.argument);
    builder.at(property).runtimeStep("copyProperties", object, source, builder.emit({ op: "array" }));
    return;
  }
  const key = lowerKey(builder, property);
  const value = lowerValue(builder, property);
  builder.at(property);
  if (property.computed && isAnonymous(property.value)) builder.runtime("nameAfter", value, key);
  if (property.kind !== "init" || property.method) {
    builder.runtime("defineMethod", object, key, value, literal(property.kind), literal(true));
  } else if (!property.computed && !property.shorthand && keyName(property.key) === "__proto__") {
    builder.runtime("inherit", object, value);
  } else builder.runtime("define", object, key, value);
}

export function lowerObject(builder: Builder, node: ObjectExpression): Operand {
  const object = builder.register();
  withScope(builder, node, () => {
    const firstSpecial = node.properties.findIndex((property) => !isPlain(property));
    const plain = node.properties
      .slice(0, firstSpecial < 0 ? MOST_AT_ONCE : Math.min(firstSpecial, MOST_AT_ONCE))
      .filter((property) => property.type === "Property");
    const values = plain.map((property) => lowerValue(builder, property));
    builder.move(
      object,
      builder.emit({ op: "object", keys: plain.map(({ key }) => keyName(key)) }, ...values),
    );
    initialize(builder, hiddenVariable(node), object, false);
    for (const property of node.properties.slice(plain.length)) {
      builder.scoped(() => addProperty(builder, object, property));
    }
  });
  return object;
}

export function lowerTemplate(builder: Builder, node: TemplateLiteral): Operand {
  const pieces = node.quasis.map(({ value }) => literal(value.cooked));
  if (node.expressions.length === 0) return pieces[0];
  const text = builder.copy(pieces[0]);
  for (const [index, expression] of node.expressions.entries()) {
    builder.scoped(() => {
      const value = lowerExpression(builder, expression);
      builder.move(text, builder.at(expression).binary("+", text, builder.unary("text", value)));
      if (pieces[index + 1].string) builder.move(text, builder.binary("+", text, pieces[index + 1]));
    });
  }
  return text;
}
