// What the checker wants to know of a program's functions: which never return, and which values are only printed.
//
// In `spawn(() => visit(i))`, where `visit` does nothing with its number but print it, the threads are the same
// for all that can go wrong. Compilers call such a variable faint. It is found backwards from each use, as
// liveness is, except that an argument of `print` is no use, and neither is the making of another faint value.
import type { CompiledModule, RoutineFacts } from "../runtime/artifact.ts";
import { type Block, type Instruction, type Operand, type Routine, successorsOf } from "./ir.ts";
import type { Variable } from "./scopes.ts";

/** What a call's callee is known to be: one of the library's two functions, or a routine of this module. */
type Callee = "print" | "assert" | number;

const PASSES_ON = new Set(["+", "-", "*", "/", "%", "text", "numeric"]);

/** The registers and captures of one routine whose values can matter. Both only grow. */
interface Relevance {
  atEntry: bigint;
  anywhere: bigint;
  readonly captures: Set<number>;
}

function bit(operand: Operand | undefined): bigint {
  return typeof operand === "number" && operand >= 0 ? 1n << BigInt(operand) : 0n;
}

function variableAt(routine: Routine, operand: Operand): Variable | undefined {
  const isSame = (location: Operand): boolean =>
    typeof operand === "number" || typeof location === "number"
      ? location === operand
      : operand.capture !== undefined && location.capture === operand.capture;
  // Variables of different blocks can share a register, and then it stands for neither.
  const found = [...routine.locations].filter(([, location]) => isSame(location));
  return found.length === 1 ? found[0][0] : undefined;
}

/** The variables that hold one function for good. */
function knownFunctions(
  routines: readonly Routine[],
  imports: ReadonlyMap<Variable, Callee>,
): Map<Variable, Callee> {
  const known = new Map(imports);
  for (const routine of routines) {
    for (const { instructions } of routine.blocks) {
      for (const [index, made] of instructions.entries()) {
        const next =
          made.op === "closure" && instructions.slice(index + 1, index + 3).find(({ op }) => op !== "name");
        if (made.op !== "closure" || !next || next.inputs.at(-1) !== made.target) continue;
        const place = next.op === "move" ? next.target : next.op === "store" ? next.inputs[0] : undefined;
        const variable = place === undefined ? undefined : variableAt(routine, place);
        // A choice between two functions ends in moves to a temporary, which belongs to no variable of this scope.
        const isOwn = variable !== undefined && next.scope.variables.get(variable.name) === variable;
        if (isOwn && !variable.reassigned && !known.has(variable)) known.set(variable, made.routine);
        else if (isOwn) known.set(variable, -1);
      }
    }
  }
  return known;
}

/** A callee is worked out into a temporary before the arguments are, and nothing else writes that meanwhile. */
function calleesIn(routine: Routine, known: ReadonlyMap<Variable, Callee>): Map<Instruction, Callee> {
  const callees = new Map<Instruction, Callee>();
  const inTemporary = new Map<Operand, Callee | undefined>();
  const captured = (operand: Operand): Callee | undefined => {
    const variable = typeof operand === "number" ? undefined : variableAt(routine, operand);
    return variable && known.get(variable);
  };
  for (const instruction of routine.blocks.flatMap(({ instructions }) => instructions)) {
    const { op, inputs, target } = instruction;
    const callee = op === "call" ? (inTemporary.get(inputs[0]) ?? captured(inputs[0])) : undefined;
    if (callee !== undefined && callee !== -1) callees.set(instruction, callee);
    const isLog =
      op === "get" && Object(inputs[0]).text === "globals.console" && Object(inputs[1]).string === "log";
    inTemporary.set(target, isLog ? "print" : op === "load" ? captured(inputs[0]) : undefined);
  }
  return callees;
}

class Analysis {
  readonly relevance: Relevance[];
  private readonly callees: Map<Instruction, Callee>[];
  private readonly atStart = new Map<Block, bigint>();
  private hasChanged = true;

  constructor(
    private readonly routines: readonly Routine[],
    known: ReadonlyMap<Variable, Callee>,
  ) {
    this.relevance = routines.map(() => ({ atEntry: 0n, anywhere: 0n, captures: new Set() }));
    this.callees = routines.map((routine) => calleesIn(routine, known));
    while (this.hasChanged) {
      this.hasChanged = false;
      for (let index = routines.length - 1; index >= 0; index--) this.sweep(index);
    }
  }

  /** Whether input number `position` of an instruction can matter. */
  private matters(
    instruction: Instruction,
    position: number,
    resultMatters: boolean,
    callee?: Callee,
  ): boolean {
    const { op } = instruction;
    if (op === "name") return false;
    if (op === "move" || op === "load") return resultMatters;
    if (op === "unary" || op === "binary") return resultMatters || !PASSES_ON.has(instruction.operator);
    if (op === "closure") return this.relevance[instruction.routine].captures.has(position);
    // The first two inputs of a call are the callee and `this`.
    if (callee === undefined || position < 2) return true;
    if (typeof callee === "string") return callee === "assert" && position === 2;
    return this.routines[callee].variadic || (this.relevance[callee].atEntry & bit(position - 1)) !== 0n;
  }

  private sweep(index: number): void {
    const relevance = this.relevance[index];
    const { blocks } = this.routines[index];
    const use = (operand: Operand): bigint => {
      const capture = typeof operand === "number" ? undefined : operand.capture;
      if (capture !== undefined && !relevance.captures.has(capture)) {
        relevance.captures.add(capture);
        this.hasChanged = true;
      }
      return bit(operand);
    };
    for (const block of blocks.toReversed()) {
      const caught = block.handler ? (this.atStart.get(block.handler.block) ?? 0n) : 0n;
      let mask = block.exit.op === "jump" ? caught : caught | use(block.exit.value);
      for (const next of successorsOf(block)) mask |= this.atStart.get(next) ?? 0n;
      relevance.anywhere |= mask;
      for (const instruction of block.instructions.toReversed()) {
        const resultMatters = (mask & bit(instruction.target)) !== 0n;
        const callee = this.callees[index].get(instruction);
        mask = (mask & ~bit(instruction.target)) | caught;
        for (const [position, input] of instruction.inputs.entries())
          if (this.matters(instruction, position, resultMatters, callee)) mask |= use(input);
        relevance.anywhere |= mask;
      }
      this.hasChanged ||= mask !== (this.atStart.get(block) ?? 0n);
      this.atStart.set(block, mask);
    }
    relevance.atEntry = this.atStart.get(blocks[0]) ?? 0n;
  }
}

function neverReturns({ blocks }: Routine): boolean {
  const reached = new Set([blocks[0]]);
  for (const block of reached) {
    const { exit, handler } = block;
    if (exit.op === "return") return false;
    const isAlways = exit.op === "branch" && ["true", "(1)"].includes(Object(exit.value).text);
    for (const next of isAlways ? [exit.to] : successorsOf(block)) reached.add(next);
    if (handler) reached.add(handler.block);
  }
  return true;
}

/** Nothing for a module that does not import "sojourn". `linked` has the variable of each of its bindings. */
export function factsOf(
  routines: readonly Routine[],
  linked: readonly Variable[],
  { bindings, dependencies }: Omit<CompiledModule, "routines">,
): RoutineFacts[] {
  if (!dependencies.some(({ specifier }) => specifier === "sojourn")) return [];
  const imports = new Map<Variable, Callee>();
  for (const [index, binding] of bindings.entries()) {
    if (!("dependency" in binding) || dependencies[binding.dependency].specifier !== "sojourn") continue;
    if (binding.name === "print" || binding.name === "assert") imports.set(linked[index], binding.name);
  }
  const { relevance } = new Analysis(routines, knownFunctions(routines, imports));
  return routines.map((routine, index) => {
    const { anywhere, captures } = relevance[index];
    const locations = [...routine.locations].map(([{ name }, location]) => ({ name, location }));
    const variables = locations.flatMap(({ name, location }): [number, string][] =>
      typeof location === "number" ? [[location, name]] : [],
    );
    return {
      neverReturns: neverReturns(routine),
      variables,
      printedRegisters: variables
        .map(([register]) => register)
        .filter((register) => (anywhere & bit(register)) === 0n),
      printedCaptures: locations.flatMap(({ location }) => {
        const capture = typeof location === "number" ? undefined : location.capture;
        return capture === undefined || captures.has(capture) ? [] : capture;
      }),
    };
  });
}
