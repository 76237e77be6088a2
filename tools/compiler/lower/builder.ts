// Collects the blocks and registers of one routine while its syntax tree is lowered.
import type { Node } from "oxc-parser";
import type { RuntimeOperation } from "../../runtime/operations.ts";
import type { Analysis } from "../analysis.ts";
import {
  type Block,
  type Exit,
  type Handler,
  type Operand,
  type Operation,
  type PointKind,
  type Register,
  type Routine,
  UNDEFINED,
} from "../ir.ts";
import type { Scope, Variable } from "../scopes.ts";
import type { Source } from "../source.ts";
import type { Enclosure } from "./control.ts";

/** What all the routines of a module share. */
export interface Unit {
  readonly source: Source;
  readonly analysis: Analysis;
  readonly fingerprint: string;
  readonly routines: Routine[];
  /** Adds instructions that no other flavour has. They change no register, site or step. */
  readonly isForDebugger: boolean;
}

export class Builder {
  readonly blocks: Block[] = [];
  /** The register or capture that holds each variable, or its box. */
  readonly locations = new Map<Variable, Operand>();
  readonly unused = new Map<Variable, number>();
  /** The loops, labels and `finally` clauses around the current statement, innermost last. */
  enclosures: Enclosure[] = [];
  handler: Handler | undefined;
  /** Where `?.` goes when it meets null or undefined. */
  chainExit: Block | undefined;
  /** In a constructor: sets up the fields of the new object. */
  initializeInstance: ((builder: Builder) => void) | undefined;
  /** In a constructor: what `return value` gives. */
  adaptResult: ((value: Operand) => Operand) | undefined;
  /** The source offset that new instructions are credited to. */
  offset = 0;
  /** The offset of the routine's last character, and the scope there. */
  end = 0;
  endScope: Scope | undefined;
  registers = 0;
  private nextRegister = 0;
  private current: Block;

  constructor(
    readonly unit: Unit,
    public scope: Scope,
  ) {
    this.current = this.newBlock();
    this.blocks.push(this.current);
  }

  at(node: Node): this {
    this.offset = node.start;
    return this;
  }

  register(): Register {
    this.registers = Math.max(this.registers, this.nextRegister + 1);
    return this.nextRegister++;
  }

  /** Frees the registers that `body` takes. */
  scoped(body: () => void): void {
    const mark = this.nextRegister;
    body();
    this.nextRegister = mark;
  }

  /** Keeps the value of `body` and frees every other register that it took. */
  keeping(body: () => Operand): Operand {
    const mark = this.nextRegister;
    const value = body();
    this.nextRegister = mark;
    return typeof value === "number" && value >= mark ? this.move(this.register(), value) : value;
  }

  emit(operation: Operation, ...inputs: Operand[]): Register {
    const target = this.register();
    this.current.instructions.push({ ...operation, target, inputs, offset: this.offset, scope: this.scope });
    return target;
  }

  move(target: Register, value: Operand): Register {
    if (target !== value)
      this.current.instructions.push({
        op: "move",
        target,
        inputs: [value],
        offset: this.offset,
        scope: this.scope,
      });
    return target;
  }

  private emitForDebugger(operation: Operation, offset: number, inputs: Operand[]): void {
    if (this.unit.isForDebugger)
      this.current.instructions.push({ ...operation, target: -1, inputs, offset, scope: this.scope });
  }

  /** Marks a place at which a debugger can stop. */
  point(kind: PointKind, offset: number, ...inputs: Operand[]): void {
    this.emitForDebugger({ op: "point", kind }, offset, inputs);
  }

  /** Lets a debugger see the value of a variable that no code uses, unless it is one of the compiler's own. */
  keep(variable: Variable, value: Operand): void {
    if (!this.unit.isForDebugger || /^(%|#|this$|arguments$|new\.target$)/.test(variable.name)) return;
    const slot = this.unused.get(variable) ?? this.unused.size;
    this.unused.set(variable, slot);
    this.emitForDebugger({ op: "keep", slot }, this.offset, [value]);
  }

  copy(value: Operand): Register {
    return this.move(this.register(), value);
  }

  unary(operator: string, value: Operand): Register {
    return this.emit({ op: "unary", operator }, value);
  }

  binary(operator: string, left: Operand, right: Operand): Register {
    return this.emit({ op: "binary", operator }, left, right);
  }

  get(object: Operand, key: Operand): Register {
    return this.emit({ op: "get", step: true }, object, key, object);
  }

  /** An operation of the runtime that touches nothing shared. */
  runtime(name: RuntimeOperation, ...inputs: Operand[]): Register {
    return this.emit({ op: "runtime", name, step: false }, ...inputs);
  }

  /** An operation of the runtime that counts as a step. */
  runtimeStep(name: RuntimeOperation, ...inputs: Operand[]): Register {
    return this.emit({ op: "runtime", name, step: true }, ...inputs);
  }

  newBlock(): Block {
    return { instructions: [], exit: { op: "return", value: UNDEFINED }, handler: undefined };
  }

  /** Ends the current block and goes on in `next`, by default one that nothing reaches. */
  exit(exit: Exit, next: Block = this.newBlock()): void {
    this.current.exit = exit;
    this.current = next;
    next.handler = this.handler;
    this.blocks.push(next);
  }

  /** Falls through into `block`. */
  enter(block: Block): void {
    this.exit({ op: "jump", to: block }, block);
  }

  jump(to: Block, next?: Block): void {
    this.exit({ op: "jump", to }, next);
  }

  jumpIf(value: Operand, to: Block): void {
    const otherwise = this.newBlock();
    this.exit({ op: "branch", value, to, otherwise }, otherwise);
  }

  jumpUnless(value: Operand, otherwise: Block): void {
    const to = this.newBlock();
    this.exit({ op: "branch", value, to, otherwise }, to);
  }

  throw(value: Operand): void {
    this.point("throw", this.offset, value);
    this.exit({ op: "throw", value, offset: this.offset });
  }

  ifElse(condition: Operand, consequent: () => void, alternate?: () => void): void {
    const [otherwise, end] = [this.newBlock(), this.newBlock()];
    this.jumpUnless(condition, alternate ? otherwise : end);
    this.scoped(consequent);
    if (alternate) {
      this.jump(end, otherwise);
      this.scoped(alternate);
    }
    this.enter(end);
  }
}
