// Places that can be read and written: variables, properties, private members and `super.x`.
import type { MemberExpression, Node } from "oxc-parser";
import { type Block, literal, type Operand } from "../ir.ts";
import { keyName, withoutTypes } from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { lowerExpression } from "./expressions.ts";
import { lowerKey } from "./literals.ts";
import { isDefined, read, readOfMethod, throwError, write } from "./variables.ts";

export interface Reference {
  /** What `this` is when the place is called. */
  readonly receiver?: Operand;
  read(): Operand;
  write(value: Operand): void;
}

/** The key under which a private member is stored: its name, and the class that declares it. */
export function privateKey(builder: Builder, node: Node): Operand {
  const name = keyName(node);
  const declaration = builder.scope.find(name);
  if (declaration === undefined)
    builder.unit.source.refuse(node.start, `${name} is not declared in this class`);
  return literal(`${name} ${builder.unit.fingerprint}:${declaration?.readyAt}`);
}

export function memberKey(builder: Builder, node: MemberExpression): Operand {
  return node.computed ? lowerExpression(builder, node.property) : literal(keyName(node.property));
}

/** The `?.` of a chain: skips the rest of it if `value` is null or undefined. */
export function shortCircuit(builder: Builder, value: Operand): void {
  builder.scoped(() => builder.jumpIf(builder.unary("nullish", value), builder.chainExit as Block));
}

/** The name of the built-in global that `node` is, if it is one. */
export function builtinName(builder: Builder, node: Node): string | undefined {
  const isBuiltin =
    node.type === "Identifier" && !builder.scope.find(node.name) && isDefined(builder, node.name);
  return isBuiltin ? node.name : undefined;
}

function superReference(builder: Builder, node: MemberExpression): Reference {
  const receiver = read(builder.at(node), "this");
  const key = lowerKey(builder, { key: node.property, computed: node.computed });
  const home = readOfMethod(builder.at(node), builder.scope.method.home ?? "");
  const parent = builder.runtime("prototypeOf", home);
  return {
    receiver,
    read: () => builder.at(node).emit({ op: "get", step: true }, parent, key, receiver),
    write: (value) => builder.at(node).runtimeStep("setSuper", parent, key, receiver, value),
  };
}

function memberReference(builder: Builder, node: MemberExpression): Reference {
  const receiver = lowerExpression(builder, node.object);
  if (node.optional) shortCircuit(builder, receiver);
  const isPrivate = node.property.type === "PrivateIdentifier";
  const key = isPrivate ? privateKey(builder, node.property) : memberKey(builder, node);
  const holder = (): Operand => {
    builder.at(node.property);
    return isPrivate ? builder.emit({ op: "private" }, receiver, key) : receiver;
  };
  // Built-ins are frozen, so reading `Math.PI` is no shared access.
  const step = builtinName(builder, node.object) === undefined;
  return {
    receiver,
    read: () => builder.emit({ op: "get", step }, holder(), key, receiver),
    write: (value) =>
      isPrivate && builder.scope.find(keyName(node.property))?.kind === "const"
        ? throwError(builder, "TypeError", `Private method '${keyName(node.property)}' is not writable`)
        : builder.emit({ op: "set" }, holder(), key, receiver, value),
  };
}

/** Evaluates the object and the key of a place, once, whatever is then done with it. */
export function lowerReference(builder: Builder, target: Node): Reference {
  const node = withoutTypes(target);
  if (node.type === "MemberExpression") {
    return node.object.type === "Super" ? superReference(builder, node) : memberReference(builder, node);
  }
  if (node.type !== "Identifier") return builder.unit.source.refuse(node.start, "this cannot be assigned to");
  return {
    read: () => read(builder.at(node), node.name),
    write: (value) => write(builder.at(node), node.name, value),
  };
}
