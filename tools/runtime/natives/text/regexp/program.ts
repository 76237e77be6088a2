// Compiles a regular expression to instructions for the backtracking matcher.
import type { AST } from "@eslint-community/regexpp";
import { parserLibrary } from "../libraries/index.ts";
import { type CharacterTest, characterTest, classTest, type SingleCharacter } from "./characters.ts";
import { EDITION } from "./syntax.ts";

export enum Operation {
  /** Consumes one character that passes `test`. */
  Character,
  /** Consumes as many as it may, and leaves one choice point for them all. `Retreat` follows it. */
  Run,
  /** Gives back one character of a run. Only backtracking leads here. */
  Retreat,
  /** Goes on, with `target` as the other choice. */
  Fork,
  Jump,
  /** Notes the position in `register`. */
  Mark,
  /** Ends `group`, which began at the position in `register`. */
  Capture,
  Backreference,
  LineStart,
  LineEnd,
  WordBoundary,
  /** Tries the instructions that follow without consuming anything, then goes to `target`. */
  Look,
  /** A loop counts its rounds in `register`, and notes where the present one began in the next register. */
  EnterLoop,
  ChooseRound,
  BeginRound,
  EndRound,
  Accept,
}

/** All instructions have all fields, since the host is fastest with objects of one shape. */
export class Instruction {
  test: CharacterTest = () => false;
  /** Inside a lookbehind, matching goes from right to left. */
  backward = false;
  negate = false;
  greedy = true;
  target = 0;
  register = 0;
  min = 0;
  max = 0;
  /** A group's number, or for `BeginRound` the range of groups that each round forgets. */
  group = 0;
  endGroup = 0;

  constructor(readonly operation: Operation) {}
}

export interface Program {
  readonly source: string;
  readonly flags: string;
  readonly instructions: readonly Instruction[];
  /** Each group's name, if it has one. Group 0 is the whole match. */
  readonly names: readonly (string | null)[];
  /** The first two for each group hold its start and end. */
  readonly registers: number;
}

function isSingleCharacter(node: AST.Node): node is SingleCharacter {
  return node.type === "Character" || node.type === "CharacterClass" || node.type === "CharacterSet";
}

/** The capturing groups in `node`, in the order of their numbers. */
function groupsIn(node: AST.Node): AST.CapturingGroup[] {
  if (node.type === "Quantifier") return groupsIn(node.element);
  if (!("alternatives" in node)) return [];
  const inner = node.alternatives.flatMap(({ elements }) => elements.flatMap(groupsIn));
  return node.type === "CapturingGroup" ? [node, ...inner] : inner;
}

class Compiler implements Program {
  readonly instructions: Instruction[] = [];
  readonly names: (string | null)[];
  registers: number;
  readonly #numbers: Map<AST.Node, number>;
  readonly #tests = new Map<string, CharacterTest>();

  constructor(
    readonly source: string,
    readonly flags: string,
    pattern: AST.Pattern,
  ) {
    const groups = groupsIn(pattern);
    this.#numbers = new Map(groups.map((group, index) => [group, index + 1]));
    this.names = [null, ...groups.map(({ name }) => name)];
    this.registers = 2 * this.names.length;
    this.#group(0, pattern.alternatives, false);
    this.#emit(Operation.Accept);
  }

  #emit(operation: Operation, fields?: Partial<Instruction>): Instruction {
    const instruction = Object.assign(new Instruction(operation), fields);
    this.instructions.push(instruction);
    return instruction;
  }

  /** Makes `jump` lead to the next instruction that is emitted. */
  #land(jump: Instruction): void {
    jump.target = this.instructions.length;
  }

  #alternatives(alternatives: readonly AST.Alternative[], backward: boolean): void {
    const exits: Instruction[] = [];
    for (const alternative of alternatives) {
      const fork = alternative === alternatives.at(-1) ? undefined : this.#emit(Operation.Fork);
      const { elements } = alternative;
      for (const element of backward ? elements.toReversed() : elements) this.#element(element, backward);
      if (fork === undefined) break;
      exits.push(this.#emit(Operation.Jump));
      this.#land(fork);
    }
    for (const exit of exits) this.#land(exit);
  }

  #group(group: number | undefined, alternatives: readonly AST.Alternative[], backward: boolean): void {
    const register = this.registers++;
    this.#emit(Operation.Mark, { register });
    this.#alternatives(alternatives, backward);
    this.#emit(Operation.Capture, { register, group });
  }

  #element(node: AST.Element, backward: boolean): void {
    if (isSingleCharacter(node))
      this.#emit(Operation.Character, { test: characterTest(node, this.flags, this.#tests), backward });
    else if (node.type === "Group") this.#alternatives(node.alternatives, backward);
    else if (node.type === "CapturingGroup")
      this.#group(this.#numbers.get(node), node.alternatives, backward);
    else if (node.type === "Quantifier") this.#quantifier(node, backward);
    else if (node.type === "Assertion") this.#assertion(node);
    else if (node.type === "Backreference" && !node.ambiguous)
      this.#emit(Operation.Backreference, { group: this.#numbers.get(node.resolved), backward });
    else throw new SyntaxError(`Unsupported ${node.raw}`);
  }

  #assertion(node: AST.Assertion): void {
    if (node.kind === "word")
      this.#emit(Operation.WordBoundary, { test: classTest("\\w", this.flags), negate: node.negate });
    else if ("alternatives" in node) {
      const look = this.#emit(Operation.Look, { negate: node.negate });
      this.#alternatives(node.alternatives, node.kind === "lookbehind");
      this.#emit(Operation.Accept);
      this.#land(look);
    } else this.#emit(node.kind === "start" ? Operation.LineStart : Operation.LineEnd);
  }

  #quantifier({ element, min, max, greedy }: AST.Quantifier, backward: boolean): void {
    if (greedy && isSingleCharacter(element)) {
      this.#emit(Operation.Run, {
        test: characterTest(element, this.flags, this.#tests),
        min,
        max,
        backward,
      });
      this.#emit(Operation.Retreat, { backward });
      return;
    }
    const register = this.registers;
    this.registers += 2;
    const inner = groupsIn(element);
    const group = this.#numbers.get(inner[0]) ?? 0;
    this.#emit(Operation.EnterLoop, { register });
    const target = this.instructions.length;
    const choice = this.#emit(Operation.ChooseRound, { register, min, max, greedy });
    this.#emit(Operation.BeginRound, { register, group, endGroup: group + inner.length });
    this.#element(element, backward);
    this.#emit(Operation.EndRound, { register, min, target });
    this.#land(choice);
  }
}

export function compilePattern(source: string, flags: string): Program {
  const { RegExpParser } = parserLibrary();
  const parser = new RegExpParser({ ecmaVersion: EDITION });
  const pattern = parser.parsePattern(source, 0, source.length, { unicode: flags.includes("u") });
  return new Compiler(source, flags, pattern);
}
