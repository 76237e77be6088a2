// Functions and the module's top level: each becomes a routine of its own.
import type { Node, Program } from "oxc-parser";
import type { RoutineKind } from "../../runtime/artifact.ts";
import { CALLEE, capture, literal, type Operand, type Register, type Routine, UNDEFINED } from "../ir.ts";
import { type FunctionScope, isBoxed, redeclaredParameters, type Scope, type Variable } from "../scopes.ts";
import type { AnyFunction } from "../syntax.ts";
import { Builder, type Unit } from "./builder.ts";
import { createStrings } from "./calls.ts";
import { lowerReturn } from "./control.ts";
import { lowerExpression } from "./expressions.ts";
import { startGenerator } from "./generators.ts";
import { lowerPattern } from "./patterns.ts";
import { hoistFunctions, lowerStatements } from "./statements.ts";
import { enterScope, initialize, locationOf, read, withScope } from "./variables.ts";

/** Registers are the host's local variables, so they must fit on its stack. */
const MOST_REGISTERS = 10_000;

export interface Signature {
  readonly name: string;
  readonly kind: RoutineKind;
  readonly offset: number;
  /** The offset of its last character. */
  readonly end: number;
  readonly scope: FunctionScope;
  readonly parameters: readonly Node[];
  /** Takes all its arguments as one array, as it does if it mentions `arguments`. */
  readonly collects?: boolean;
}

export interface Arguments {
  /** `this`, or in a constructor `new.target`. */
  readonly self: Register;
  /** The array of all arguments, if the routine collects them. */
  readonly all: Register;
  bind(): void;
}

function unwrapParameter(node: Node): Node {
  return node.type === "TSParameterProperty" ? node.parameter : node;
}

function lowerRoutine(
  unit: Unit,
  signature: Signature,
  captures: readonly Variable[],
  body: (builder: Builder, received: Arguments) => void,
): number {
  const { name, kind, offset, end, scope } = signature;
  const declared = signature.parameters
    .map(unwrapParameter)
    .filter((node) => !(node.type === "Identifier" && node.name === "this"));
  const builder = new Builder(unit, scope);
  builder.offset = offset;
  builder.end = end;
  for (const [index, variable] of captures.entries()) builder.locations.set(variable, capture(index));

  const usesArguments = scope.variables.get("arguments")?.used === true;
  const collects = usesArguments || signature.collects === true;
  const self = builder.register();
  const received = collects ? [builder.register()] : declared.map(() => builder.register());
  const all = received[0];
  const argumentFor = (node: Node, index: number): Operand => {
    if (!collects) return received[index];
    if (node.type === "RestElement") return builder.runtime("restOfArray", all, literal(index));
    return builder.emit({ op: "get", step: false }, all, literal(index), all);
  };
  // A plain parameter stays in the register in which it arrives.
  for (const [index, node] of collects ? [] : declared.entries()) {
    const variable = node.type === "Identifier" ? scope.variables.get(node.name) : undefined;
    if (variable && !isBoxed(variable)) builder.locations.set(variable, received[index]);
  }
  const bind = (): void => {
    if (usesArguments) initialize(builder, "arguments", all, false);
    for (const [index, node] of declared.entries()) {
      lowerPattern(builder, node, "declare", () => argumentFor(node, index));
    }
  };

  // The slot is taken first, so that a module's top level is routine 0.
  const index = unit.routines.length++;
  enterScope(builder, scope);
  body(builder, { self, all, bind });
  builder.scope = builder.endScope ?? scope;
  lowerReturn(builder, UNDEFINED);
  if (builder.registers > MOST_REGISTERS) {
    unit.source.refuse(
      offset,
      `this has more than ${MOST_REGISTERS} variables: split it up, or use an array`,
    );
  }

  const firstOptional = declared.findIndex(
    ({ type }) => type === "AssignmentPattern" || type === "RestElement",
  );
  unit.routines[index] = {
    name,
    kind,
    offset,
    end,
    arity: firstOptional < 0 ? declared.length : firstOptional,
    parameters: received.length,
    variadic: collects || declared.at(-1)?.type === "RestElement",
    registers: builder.registers,
    blocks: builder.blocks,
    locations: builder.locations,
    unused: builder.unused,
  } satisfies Routine;
  return index;
}

/** Lowers a routine, and the instruction that makes a closure of it in `outer`. */
export function lowerClosure(
  outer: Builder,
  signature: Signature,
  body: (builder: Builder, received: Arguments) => void,
): Operand {
  const captures = [...signature.scope.captures];
  const routine = lowerRoutine(outer.unit, signature, captures, body);
  return outer.emit({ op: "closure", routine }, ...captures.map((variable) => locationOf(outer, variable)));
}

/** Binds `this` in a routine that is not a constructor. */
export function bindThis(builder: Builder, self: Operand): void {
  const variable = builder.scope.find("this") as Variable;
  // A debugger finds it where it arrived.
  if (!variable.used) builder.locations.set(variable, self);
  initialize(builder, "this", self, false);
  initialize(builder, "new.target", UNDEFINED, false);
}

export function lowerBody(builder: Builder, { body, generator }: AnyFunction): void {
  if (body?.type === "BlockStatement") {
    const names = redeclaredParameters(builder.unit.analysis.scopes.get(body) as Scope);
    const values = names.map((name) => read(builder, name));
    withScope(builder, body, () => {
      for (const [index, name] of names.entries()) initialize(builder, name, values[index], false);
      hoistFunctions(builder, body.body);
      if (generator) startGenerator(builder);
      lowerStatements(builder, body.body);
      builder.endScope = builder.scope;
    });
  } else if (body) {
    builder.point("statement", body.start);
    lowerReturn(builder, lowerExpression(builder, body));
  }
}

export function lowerFunction(outer: Builder, node: AnyFunction, name: string, isMethod: boolean): Operand {
  const scope = outer.unit.analysis.scopes.get(node) as FunctionScope;
  const kind = node.generator ? "generator" : isMethod ? "method" : "function";
  if (kind === "function" && scope.variables.get("new.target")?.used) {
    outer.unit.source.refuse(node.start, "new.target works only in a class's constructor: make this a class");
  }
  return lowerClosure(
    outer,
    { name, kind, scope, offset: node.start, end: node.end - 1, parameters: node.params },
    (builder, received) => {
      // An arrow in a constructor may be the one that calls `super()`.
      if (node.type === "ArrowFunctionExpression") builder.initializeInstance = outer.initializeInstance;
      else bindThis(builder, received.self);
      const ownName =
        node.type === "FunctionExpression" && node.id ? scope.variables.get(node.id.name) : undefined;
      if (ownName?.kind === "const") initialize(builder, ownName.name, CALLEE, false);
      received.bind();
      lowerBody(builder, node);
    },
  );
}

/** A module pauses once its functions are hoisted, so modules that import each other can call them. */
export function lowerModule(unit: Unit, program: Program, linked: readonly Variable[]): void {
  const signature: Signature = {
    name: "",
    kind: "module",
    offset: 0,
    end: (program.body.at(-1)?.end ?? 1) - 1,
    scope: unit.analysis.moduleScope,
    parameters: [],
  };
  lowerRoutine(unit, signature, linked, (builder) => {
    initialize(builder, "this", UNDEFINED, false);
    for (const template of unit.analysis.templates) createStrings(builder, template);
    hoistFunctions(builder, program.body);
    builder.scoped(() => builder.emit({ op: "pause", startsGenerator: false }, UNDEFINED));
    lowerStatements(builder, program.body);
  });
}
