// Finds the registers that surely hold numbers or primitives, so that the emitter can drop their checks.
import {
  type Block,
  type Instruction,
  type Operand,
  type Routine,
  successorsOf,
  type ValueType,
} from "./ir.ts";

export type RegisterTypes = ValueType[];

const ARITHMETIC = new Set(["-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"]);
const KEEPS_NUMBERS = new Set(["-", "~", "++", "--", "numeric"]);

export function typeOf(operand: Operand, types: RegisterTypes): ValueType {
  return typeof operand === "number" ? types[operand] : operand.type;
}

export function resultType(instruction: Instruction, types: RegisterTypes): ValueType {
  const [first, second] = instruction.inputs.slice(0, 2).map((input) => typeOf(input, types));
  switch (instruction.op) {
    case "move":
      return first;
    case "math":
      return "number";
    case "unary":
      if (instruction.operator === "+") return "number";
      return first === "number" && KEEPS_NUMBERS.has(instruction.operator) ? "number" : "primitive";
    case "binary":
      if (instruction.operator === "+")
        return first === "number" && second === "number" ? "number" : "primitive";
      // One number is enough: mixing it with a BigInt throws.
      return ARITHMETIC.has(instruction.operator) && (first === "number" || second === "number")
        ? "number"
        : "primitive";
    default:
      return "unknown";
  }
}

function merge(left: ValueType, right: ValueType): ValueType {
  if (left === right) return left;
  return left === "unknown" || right === "unknown" ? "unknown" : "primitive";
}

/** The types on entry to each block. A block that is missing can never run. */
export function inferTypes(routine: Routine): Map<Block, RegisterTypes> {
  const nothingKnown: RegisterTypes = new Array(routine.registers).fill("unknown");
  const entries = new Map<Block, RegisterTypes>();
  const pending = new Set<Block>();
  const reach = (block: Block, types: RegisterTypes): void => {
    const before = entries.get(block);
    const after = before?.map((type, register) => merge(type, types[register])) ?? types;
    if (before?.every((type, register) => type === after[register])) return;
    entries.set(block, after);
    pending.add(block);
  };

  reach(routine.blocks[0], nothingKnown);
  for (const block of pending) {
    pending.delete(block);
    const types = [...(entries.get(block) ?? nothingKnown)];
    for (const instruction of block.instructions) types[instruction.target] = resultType(instruction, types);
    for (const successor of successorsOf(block)) reach(successor, types);
    if (block.handler) reach(block.handler.block, nothingKnown);
  }
  return entries;
}
