// Reading, writing and declaring variables, in registers or in boxes.
import type { Node } from "oxc-parser";
import { GLOBAL_NAMES } from "../../runtime/global-names.ts";
import { builtin, literal, type Operand, type Register, UNDEFINED, UNSET } from "../ir.ts";
import { missingGlobal } from "../refusals.ts";
import { isBoxed, isLinked, Scope, type Variable } from "../scopes.ts";
import type { Builder } from "./builder.ts";

const CONSTANTS = new Map([
  ["undefined", UNDEFINED],
  ["NaN", literal(Number.NaN)],
  ["Infinity", literal(Number.POSITIVE_INFINITY)],
]);

export function locationOf(builder: Builder, variable: Variable): Operand {
  const location = builder.locations.get(variable);
  if (location === undefined) throw new Error(`the compiler lost track of the variable ${variable.name}`);
  return location;
}

function newBox(builder: Builder, variable: Variable, value: Operand): Register {
  return builder.emit({ op: "box", name: variable.name, mutable: variable.reassigned }, value);
}

/** Gives each variable of `scope` its place, and makes `scope` the current one. */
export function enterScope(builder: Builder, scope: Scope): void {
  builder.scope = scope;
  for (const variable of scope.variables.values()) {
    const initial = variable.kind === "var" ? UNDEFINED : UNSET;
    if (isLinked(variable)) {
      if (variable.kind === "var") initialize(builder, variable.name, UNDEFINED, false);
    } else if (isBoxed(variable)) builder.locations.set(variable, newBox(builder, variable, initial));
    else if (variable.used && !builder.locations.has(variable)) {
      builder.locations.set(variable, variable.kind === "var" ? builder.copy(initial) : builder.register());
    } else if (!variable.used) builder.keep(variable, initial);
  }
}

/** Lowers `body` inside a scope, or the one that a node opens. */
export function withScope(builder: Builder, scope: Node | Scope, body: () => void): void {
  const outer = builder.scope;
  builder.scoped(() => {
    enterScope(builder, scope instanceof Scope ? scope : (builder.unit.analysis.scopes.get(scope) as Scope));
    body();
  });
  builder.scope = outer;
}

/** Gives the closures of a loop's next round fresh copies of its `let` variables. */
export function renewBoxes(builder: Builder): void {
  for (const variable of builder.scope.variables.values()) {
    if (!variable.captured || !isBoxed(variable)) continue;
    const box = locationOf(builder, variable) as Register;
    builder.scoped(() => builder.move(box, newBox(builder, variable, read(builder, variable.name))));
  }
}

export function isDefined(builder: Builder, name: string): boolean {
  return builder.scope.find(name) !== undefined || GLOBAL_NAMES.has(name) || CONSTANTS.has(name);
}

export function throwError(builder: Builder, type: "TypeError" | "ReferenceError", message: string): Operand {
  return builder.runtime("throwError", literal(type), literal(message));
}

function undefinedName(builder: Builder, name: string): Operand {
  const objection = missingGlobal(name);
  if (objection !== undefined) builder.unit.source.refuse(builder.offset, objection);
  return builder.runtime("undefinedName", literal(name));
}

export function read(builder: Builder, name: string): Operand {
  const variable = builder.scope.find(name);
  if (variable === undefined) {
    return CONSTANTS.get(name) ?? (GLOBAL_NAMES.has(name) ? builtin(name) : undefinedName(builder, name));
  }
  return readVariable(builder, variable);
}

function readVariable(builder: Builder, variable: Variable): Operand {
  const location = locationOf(builder, variable);
  if (!isBoxed(variable)) return variable.volatile ? builder.copy(location) : location;
  const shared = variable.reassigned && (variable.captured || variable.exported);
  return builder.emit({ op: "load", step: variable.kind === "import" ? "ifMutable" : shared }, location);
}

/** Reads a variable of the method that `super` belongs to, even if a nearer one has the same name. */
export function readOfMethod(builder: Builder, name: string): Operand {
  return readVariable(builder, builder.scope.method.find(name) as Variable);
}

export function write(builder: Builder, name: string, value: Operand): void {
  const variable = builder.scope.find(name);
  if (variable === undefined) {
    if (isDefined(builder, name)) throwError(builder, "TypeError", `The built-in ${name} cannot be changed`);
    else undefinedName(builder, name);
  } else if (variable.kind === "const" || variable.kind === "import") {
    if (variable.early) read(builder, name);
    throwError(builder, "TypeError", "Assignment to constant variable.");
  } else if (isBoxed(variable)) {
    const step = variable.captured || variable.exported;
    builder.emit({ op: "store", initial: false, step }, locationOf(builder, variable), value);
  } else builder.move(locationOf(builder, variable) as Register, value);
}

/**
 * Gives a variable its first value. That is a step if a closure may already be looking at it, as in
 * `const thread = spawn(() => thread.id)`, unless the caller knows that none can have run yet.
 */
export function initialize(builder: Builder, name: string, value: Operand, visible = true): void {
  const variable = builder.scope.find(name) as Variable;
  if (isBoxed(variable)) {
    const step = visible && variable.captured && variable.early;
    builder.scoped(() =>
      builder.emit({ op: "store", initial: true, step }, locationOf(builder, variable), value),
    );
  } else if (variable.used) builder.move(locationOf(builder, variable) as Register, value);
  else builder.keep(variable, value);
}
