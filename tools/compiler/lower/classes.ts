// Classes: a constructor, methods, and two hidden functions that set up instance and static members.
import type { Class, MethodDefinition } from "oxc-parser";
import type { ClassScopes } from "../analysis.ts";
import { literal, type Operand, UNDEFINED } from "../ir.ts";
import {
  boundNames,
  hiddenVariable,
  initializedMembers,
  isAnonymous,
  isConstructor,
  isPrivateMethod,
  keyName,
  type Member,
  membersOf,
} from "../syntax.ts";
import type { Builder } from "./builder.ts";
import { callSuper } from "./calls.ts";
import { lowerExpression, lowerNamed } from "./expressions.ts";
import { bindThis, lowerBody, lowerClosure, lowerFunction, type Signature } from "./functions.ts";
import { lowerKey, methodName } from "./literals.ts";
import { privateKey } from "./references.ts";
import { lowerBlock } from "./statements.ts";
import { initialize, read, readOfMethod, throwError, withScope } from "./variables.ts";

function scopesOf(builder: Builder, node: Class): ClassScopes {
  return builder.unit.analysis.classes.get(node) as ClassScopes;
}

/** Parameter properties come first, so that a field's initial value can use them. */
function initializeInstance(builder: Builder, node: Class, written: MethodDefinition | undefined): void {
  const instance = read(builder, "this");
  const properties = written?.value.params.filter(({ type }) => type === "TSParameterProperty") ?? [];
  for (const name of properties.flatMap(boundNames)) {
    builder.scoped(() =>
      builder.emit({ op: "define" }, instance, literal(name), readOfMethod(builder, name)),
    );
  }
  if (initializedMembers(node, "instance").length > 0) {
    builder.emit({ op: "call", text: "" }, readOfMethod(builder, "%fields"), instance);
  }
}

function lowerConstructor(outer: Builder, node: Class, name: string): Operand {
  const written = membersOf(node).find(isConstructor);
  const signature: Signature = {
    name,
    kind: "constructor",
    offset: (written ?? node).start,
    end: (written ?? node).end - 1,
    scope: scopesOf(outer, node).constructorScope,
    parameters: written?.value.params ?? [],
    collects: written === undefined && node.superClass !== null,
  };
  return lowerClosure(outer, signature, (builder, { self, all, bind }) => {
    builder.initializeInstance = (current) => initializeInstance(current, node, written);
    builder.adaptResult = (value) => {
      if (value === UNDEFINED) return read(builder, "this");
      const result = builder.copy(value);
      builder.ifElse(builder.runtime("isPrimitive", result), () => {
        if (node.superClass) {
          builder.ifElse(builder.binary("!==", result, UNDEFINED), () => {
            throwError(builder, "TypeError", "Derived constructors may only return object or undefined");
          });
        }
        builder.move(result, read(builder, "this"));
      });
      return result;
    };
    initialize(builder, "new.target", self, false);
    if (node.superClass === null) initialize(builder, "this", builder.runtime("instantiate", self), false);
    // A default value can use the fields, unless those have to wait for parameter properties.
    const bindsFirst = signature.parameters.some(({ type }) => type === "TSParameterProperty");
    if (bindsFirst) bind();
    if (node.superClass === null) builder.scoped(() => initializeInstance(builder, node, written));
    if (!bindsFirst) bind();
    if (written) lowerBody(builder, written.value);
    else if (node.superClass) {
      callSuper(builder, (parent, newTarget) =>
        builder.runtimeStep("construct", parent, newTarget, all, literal("Super constructor")),
      );
    }
  });
}

function initializeMember(builder: Builder, self: Operand, member: Member): void {
  if (member.type === "StaticBlock") {
    lowerBlock(builder, member);
    return;
  }
  const kind = member.type === "MethodDefinition" ? member.kind : "init";
  let value: Operand = UNDEFINED;
  if (member.type === "MethodDefinition") value = read(builder, hiddenVariable(member));
  else if (member.value) {
    builder.point("statement", member.start);
    value = lowerNamed(builder, member.value, member.computed ? undefined : member.key);
  }
  builder.at(member);
  if (member.key.type === "PrivateIdentifier") {
    builder.runtimeStep("definePrivate", self, privateKey(builder, member.key), value, literal(kind));
  } else {
    const key = member.computed ? read(builder, hiddenVariable(member)) : literal(keyName(member.key));
    if (member.computed && member.value && isAnonymous(member.value))
      builder.runtime("nameAfter", value, key);
    builder.emit({ op: "define" }, self, key, value);
  }
}

function lowerInitializer(outer: Builder, node: Class, side: "static" | "instance"): Operand {
  const members = initializedMembers(node, side);
  if (members.length === 0) return UNDEFINED;
  const scope = scopesOf(outer, node)[side];
  const signature: Signature = {
    name: `<${side} fields>`,
    kind: "method",
    offset: node.start,
    end: members[members.length - 1].end - 1,
    scope,
    parameters: [],
  };
  return lowerClosure(outer, signature, (builder, { self }) => {
    bindThis(builder, self);
    for (const member of members) builder.scoped(() => initializeMember(builder, self, member));
  });
}

/** What happens for a member once, as the class is defined. */
function defineMember(builder: Builder, member: Member, owner: Operand): void {
  if (member.type === "StaticBlock" || isConstructor(member)) return;
  if (member.type !== "MethodDefinition" && member.type !== "TSAbstractMethodDefinition") {
    if (member.computed) initialize(builder, hiddenVariable(member), lowerKey(builder, member), false);
    return;
  }
  const { kind } = member;
  const key = lowerKey(builder, member);
  const method = lowerFunction(builder, member.value, methodName(member), true);
  if (member.computed) builder.runtime("nameAfter", method, key);
  if (isPrivateMethod(member)) initialize(builder, hiddenVariable(member), method, false);
  else builder.runtime("defineMethod", owner, key, method, literal(kind), literal(false));
}

export function lowerClass(builder: Builder, node: Class, name: string): Operand {
  const result = builder.register();
  withScope(builder, node, () => {
    const parent = node.superClass ? [lowerExpression(builder, node.superClass)] : [];
    builder.move(result, lowerConstructor(builder, node, name));
    const prototype = builder.at(node).runtime("defineClass", result, ...parent);
    initialize(builder, "%class", result, false);
    initialize(builder, "%prototype", prototype, false);
    for (const member of membersOf(node)) {
      builder.scoped(() =>
        defineMember(builder, member, "static" in member && member.static ? result : prototype),
      );
    }
    initialize(builder, "%fields", lowerInitializer(builder, node, "instance"), false);
    if (node.id) initialize(builder, node.id.name, result, false);
    const setUp = lowerInitializer(builder, node, "static");
    if (setUp !== UNDEFINED) builder.at(node).emit({ op: "call", text: "" }, setUp, result);
  });
  return result;
}
