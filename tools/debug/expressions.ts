// Evaluates an expression by looking at memory. It runs no guest code, so it cannot change the run.
import type { CallExpression, MemberExpression, Node } from "oxc-parser";
import { Source } from "../compiler/source.ts";
import { unsealed } from "../machine/context.ts";
import { CompileError } from "../runtime/artifact.ts";
import { tableOf } from "../runtime/natives/data/table.ts";
import { guestView, isAccessor } from "../runtime/properties.ts";
import { type GuestObject, isObject, UNSET, type Value } from "../runtime/values.ts";
import { CommandError } from "./stack.ts";
import { nameOfKey, privateKeysOf, privateRecordOf, show, wordOf } from "./values.ts";
import { type Found, findVariable, type Selection } from "./variables.ts";

const CONSTANTS: Readonly<Record<string, Value>> = {
  undefined,
  NaN: Number.NaN,
  Infinity: Number.POSITIVE_INFINITY,
};

const OPERATORS: Readonly<Record<string, (left: number, right: number) => Value>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** It is parsed inside a class, so that `this` and private names are allowed. */
export function parseExpression(text: string): Node {
  if (text === "") throw new CommandError("That needs an expression, such as balance or forks[2].");
  const fields = [...new Set(text.match(/#[\p{ID_Continue}$]+/gu))].map((name) => `${name};`).join("");
  try {
    const { body } = new Source(`class C { ${fields} value = (${text}\n) }`).parse("ts");
    const field = body[0].type === "ClassDeclaration" ? body[0].body.body.at(-1) : undefined;
    if (body.length === 1 && field?.type === "PropertyDefinition" && field.value) return field.value;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
  throw new CommandError(`This is not an expression: ${text}`);
}

function primitive(value: Value): number {
  if (
    isObject(value) ||
    typeof value === "symbol" ||
    typeof value === "bigint" ||
    typeof value === "function"
  )
    throw new CommandError(`${show(value, 0)} cannot be used in arithmetic or as a key.`);
  return value as number;
}

function member(node: MemberExpression, selection: Selection): Found {
  const { value } = evaluate(node.object, selection);
  const owner = unsealed(value) ?? value;
  const name = node.computed ? primitive(evaluate(node.property, selection).value) : node.property.name;
  if (owner === undefined || owner === null || owner === UNSET) {
    if (node.optional) return { value: undefined };
    throw new CommandError(`${show(owner, 0)} has no member ${name}.`);
  }
  if (node.property.type === "PrivateIdentifier") {
    const key = isObject(owner)
      ? privateKeysOf(owner).find((other) => nameOfKey(other) === `#${name}`)
      : undefined;
    const record = key === undefined ? undefined : privateRecordOf(owner as GuestObject);
    if (key === undefined || record === undefined)
      throw new CommandError(`${show(owner, 0)} has no member #${name}.`);
    return { value: record[key], cell: { object: record, key } };
  }
  const table = tableOf(owner);
  if (table !== undefined && name === "size") return { value: table.size };
  const content = name === "__proto__" ? undefined : (owner as GuestObject)[name];
  if (isAccessor(content)) throw new CommandError(`${name} is a getter, and the debugger runs no code.`);
  return { value: guestView(content), cell: isObject(owner) ? { object: owner, key: name } : undefined };
}

/** The few methods that only read. */
function call({ callee, arguments: [argument] }: CallExpression, selection: Selection): Found {
  if (callee.type === "MemberExpression" && !callee.computed) {
    const { value } = evaluate(callee.object, selection);
    const [word, table, { name }] = [wordOf(value), tableOf(value), callee.property];
    if (word && name === "load") return { value: word.value, cell: { object: word, key: "value" } };
    const entry = argument && table?.find(evaluate(argument, selection).value);
    if (table && (name === "get" || name === "has"))
      return { value: name === "has" ? entry !== undefined : entry?.value };
  }
  throw new CommandError(
    "The debugger runs no code. It knows only get and has of a Map or a Set, and load of an Atomic.",
  );
}

export function evaluate(node: Node, selection: Selection): Found {
  const of = (part: Node): Value => evaluate(part, selection).value;
  switch (node.type) {
    case "Identifier":
      return Object.hasOwn(CONSTANTS, node.name)
        ? { value: CONSTANTS[node.name] }
        : findVariable(selection, node.name);
    case "ThisExpression":
      return findVariable(selection, "this");
    case "Literal":
      if (!("regex" in node)) return { value: node.value };
      break;
    case "ChainExpression":
      return evaluate(node.expression, selection);
    case "MemberExpression":
      return member(node, selection);
    case "CallExpression":
      return call(node, selection);
    case "ArrayExpression":
      return { value: node.elements.map((element) => element && of(element)) };
    case "UnaryExpression":
      if (node.operator === "!") return { value: !of(node.argument) };
      if (node.operator === "-") return { value: -primitive(of(node.argument)) };
      break;
    case "LogicalExpression": {
      const left = of(node.left);
      if (node.operator === "??") return { value: left ?? of(node.right) };
      return { value: node.operator === "&&" ? left && of(node.right) : left || of(node.right) };
    }
    case "BinaryExpression": {
      const { operator, left, right } = node;
      if (/^[!=]==?$/.test(operator)) return { value: (of(left) === of(right)) === operator.startsWith("=") };
      if (Object.hasOwn(OPERATORS, operator))
        return { value: OPERATORS[operator](primitive(of(left)), primitive(of(right))) };
      break;
    }
  }
  throw new CommandError(
    "The debugger evaluates only variables, members, comparisons and arithmetic, and changes nothing.",
  );
}
