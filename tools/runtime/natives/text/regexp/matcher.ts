// A backtracking matcher that counts its moves, so that no pattern can make one step run for ever.
import { equalIgnoringCase, isLineBreak } from "./characters.ts";
import { type Instruction, Operation, type Program } from "./program.ts";

/** The moves that one call of a built-in may make, over all the matches that it looks for. */
const BASE_MOVES = 20_000_000;
const MOVES_PER_CHARACTER = 100;

/** The stack holds triples: a choice point (address, position, end of a run), or (UNDO, register, value). */
const ENTRY = 3;
const UNDO = -1;
const LARGEST_STACK = ENTRY * 2 ** 22;

/** No position: a group that took no part, or an instruction that failed. */
export const NOWHERE = -1;

export class Matcher {
  /** After a match, the start and end of each group in turn. */
  readonly registers: number[] = [];
  readonly #stack: number[] = [];
  #height = 0;
  #moves: number;
  readonly #unicode: boolean;
  readonly #multiline: boolean;
  readonly #ignoreCase: boolean;

  constructor(
    readonly program: Program,
    readonly text: string,
  ) {
    for (let count = 0; count < program.registers; count++) this.registers.push(NOWHERE);
    this.#moves = BASE_MOVES + MOVES_PER_CHARACTER * text.length;
    this.#unicode = program.flags.includes("u");
    this.#multiline = program.flags.includes("m");
    this.#ignoreCase = program.flags.includes("i");
  }

  /** Looks for the first match at or after `start`, or if `sticky` only at `start`. */
  search(start: number, sticky: boolean): boolean {
    this.#unwind(0);
    let position = this.#splitsPair(start) ? start - 1 : start;
    for (; position <= this.text.length; position = this.step(position, false)) {
      if (this.#run(0, position)) return true;
      if (sticky) break;
    }
    return false;
  }

  /** The position one whole character further on. */
  step(position: number, backward: boolean): number {
    const direction = backward ? -1 : 1;
    return position + (this.#splitsPair(position + direction) ? 2 * direction : direction);
  }

  #splitsPair(position: number): boolean {
    return this.#unicode && (this.text.codePointAt(position - 1) ?? 0) > 0xffff;
  }

  /** The character that a step from `position` passes over, or NOWHERE at the text's edge. */
  #peek(position: number, backward: boolean): number {
    const index = backward ? this.step(position, true) : position;
    if (index < 0 || index >= this.text.length) return NOWHERE;
    return this.#unicode ? (this.text.codePointAt(index) as number) : this.text.charCodeAt(index);
  }

  #passes({ test }: Instruction, position: number, backward: boolean): boolean {
    const code = this.#peek(position, backward);
    return code !== NOWHERE && test(code);
  }

  #giveUp(): never {
    const { source, flags } = this.program;
    throw new RangeError(
      `Regular expression /${source}/${flags} backtracks too much on a text of ${this.text.length} characters`,
    );
  }

  #push(address: number, first: number, second: number): void {
    if (this.#height >= LARGEST_STACK) this.#giveUp();
    this.#stack[this.#height++] = address;
    this.#stack[this.#height++] = first;
    this.#stack[this.#height++] = second;
  }

  #set(register: number, value: number): void {
    this.#moves--;
    if (this.registers[register] === value) return;
    this.#push(UNDO, register, this.registers[register]);
    this.registers[register] = value;
  }

  /** Undoes writes back to the latest choice point above `floor`, and pops that. False if there is none. */
  #backtrack(floor: number): boolean {
    const stack = this.#stack;
    while (this.#height > floor) {
      this.#height -= ENTRY;
      if (stack[this.#height] !== UNDO) return true;
      this.registers[stack[this.#height + 1]] = stack[this.#height + 2];
    }
    return false;
  }

  #unwind(floor: number): void {
    while (this.#backtrack(floor));
  }

  /** A lookaround is never entered again by backtracking. Its choice points go, and its captures stay. */
  #look({ negate }: Instruction, address: number, position: number): boolean {
    const floor = this.#height;
    if (!this.#run(address, position)) return negate;
    const top = this.#height;
    const stack = this.#stack;
    this.#height = floor;
    for (let entry = floor; entry < top; entry += ENTRY, this.#moves--)
      if (stack[entry] === UNDO) this.#push(UNDO, stack[entry + 1], stack[entry + 2]);
    return !negate;
  }

  #consumeRun(instruction: Instruction, retreat: number, start: number): number {
    const { min, max, backward } = instruction;
    let position = start;
    let shortest = start;
    let count = 0;
    while (count < max && this.#passes(instruction, position, backward)) {
      position = this.step(position, backward);
      if (++count === min) shortest = position;
    }
    this.#moves -= count;
    if (count > min) this.#push(retreat, position, shortest);
    return count < min ? NOWHERE : position;
  }

  #consumeCopy({ group, backward }: Instruction, start: number): number {
    const [from, to] = [this.registers[2 * group], this.registers[2 * group + 1]];
    let position = start;
    for (let at = backward ? to : from; at !== (backward ? from : to); at = this.step(at, backward)) {
      this.#moves--;
      const wanted = this.#peek(at, backward);
      const found = this.#peek(position, backward);
      if (found === NOWHERE) return NOWHERE;
      if (found !== wanted && !(this.#ignoreCase && equalIgnoringCase(found, wanted, this.#unicode)))
        return NOWHERE;
      position = this.step(position, backward);
    }
    return position;
  }

  #atLineEdge(position: number, backward: boolean): boolean {
    const code = this.#peek(position, backward);
    return code === NOWHERE || (this.#multiline && isLineBreak(code));
  }

  /** Decides whether a loop goes round again, and returns the address to go on at. */
  #chooseRound({ register, min, max, greedy, target }: Instruction, body: number, position: number): number {
    const rounds = this.registers[register];
    if (rounds < min) return body;
    if (rounds >= max) return target;
    this.#push(greedy ? target : body, position, 0);
    return greedy ? body : target;
  }

  /** Runs to the next `Accept`. If it fails, the stack and the registers are as it found them. */
  #run(entry: number, start: number): boolean {
    const { registers } = this;
    const { instructions } = this.program;
    const floor = this.#height;
    let address = entry;
    let position = start;
    for (;;) {
      if (--this.#moves < 0) this.#giveUp();
      const instruction = instructions[address++];
      const { register, backward } = instruction;
      switch (instruction.operation) {
        case Operation.Character:
          position = this.#passes(instruction, position, backward) ? this.step(position, backward) : NOWHERE;
          break;
        case Operation.Run:
          position = this.#consumeRun(instruction, address++, position);
          break;
        case Operation.Retreat: {
          // The choice point that led here was just popped, so it still lies above the top.
          const shortest = this.#stack[this.#height + 2];
          position = this.step(position, !backward);
          if (position !== shortest) this.#push(address - 1, position, shortest);
          break;
        }
        case Operation.Fork:
          this.#push(instruction.target, position, 0);
          break;
        case Operation.Jump:
          address = instruction.target;
          break;
        case Operation.Mark:
          this.#set(register, position);
          break;
        case Operation.Capture:
          this.#set(2 * instruction.group, Math.min(registers[register], position));
          this.#set(2 * instruction.group + 1, Math.max(registers[register], position));
          break;
        case Operation.Backreference:
          position = this.#consumeCopy(instruction, position);
          break;
        case Operation.LineStart:
        case Operation.LineEnd:
          if (!this.#atLineEdge(position, instruction.operation === Operation.LineStart)) position = NOWHERE;
          break;
        case Operation.WordBoundary: {
          const same =
            this.#passes(instruction, position, true) === this.#passes(instruction, position, false);
          if (same !== instruction.negate) position = NOWHERE;
          break;
        }
        case Operation.Look:
          if (!this.#look(instruction, address, position)) position = NOWHERE;
          address = instruction.target;
          break;
        case Operation.EnterLoop:
          this.#set(register, 0);
          break;
        case Operation.ChooseRound:
          address = this.#chooseRound(instruction, address, position);
          break;
        case Operation.BeginRound:
          this.#set(register + 1, position);
          for (let slot = 2 * instruction.group; slot < 2 * instruction.endGroup; slot++)
            this.#set(slot, NOWHERE);
          break;
        case Operation.EndRound:
          // An optional round must consume something, or `(a*)*` would never end.
          if (registers[register] >= instruction.min && position === registers[register + 1])
            position = NOWHERE;
          else this.#set(register, registers[register] + 1);
          address = instruction.target;
          break;
        case Operation.Accept:
          return true;
      }
      if (position === NOWHERE) {
        if (!this.#backtrack(floor)) return false;
        address = this.#stack[this.#height];
        position = this.#stack[this.#height + 1];
      }
    }
  }
}
