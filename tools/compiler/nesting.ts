// The parser is native code and recursive: a text that nests deeply enough kills the host process, and
// nothing can catch that. So a rough scan of the tokens first estimates how much of its stack a text needs.

/** The stack that a text may take, in the costs below. The parser survives about four times as much. */
const CAPACITY = 12_000;
const BRACKET_COST = 20;
/** A token whose right side is parsed by recursion, as in `x => x => x`. */
const NESTING_COST = 6;
const OPERATOR_COST = 1;

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|[\w$\x80-\uffff]+|[=!]==?|=>|<<|[<>]=|&&|\|\||\?[?.]|\*\*|\+\+|--|\S/g;
const REGULAR_EXPRESSION = /(?:[^/[\\\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const TEMPLATE_TEXT = /(?:[^`$\\]|\\[\s\S]|\$(?!\{))*(`|\$\{)?/y;
const OPERAND = /^[\w$\x80-\uffff"']/;

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

/** What nests until the statement ends, even past a comma: `<` may open type arguments. */
const LASTING = words("if while for do <");
const NESTING = words("=> = ? : ** new class yield await typeof keyof void delete");
/** Words that go on with the statement before them. */
const CONTINUING = words("else catch finally in instanceof of as satisfies extends");
const LEADING = words("return throw case async function readonly");

/** The text within one pair of brackets. Its costs include those of the brackets around it. */
interface Level {
  /** The token that opened it, or for the parentheses of `if (…)` the word before. */
  readonly opener: string;
  readonly base: number;
  /** The cost that a comma falls back to. */
  floor: number;
  cost: number;
}

class Scan {
  level: Level = { opener: "", base: 0, floor: 0, cost: 0 };
  /** Where the next token is looked for. */
  offset = 0;
  private readonly outer: Level[] = [];
  private previous = "";
  private afterOperand = false;

  constructor(private readonly text: string) {}

  private open(opener: string): void {
    // Calls and indexes form chains, as in `f()()()`.
    if (opener !== "{") this.level.cost += OPERATOR_COST;
    const base = this.level.cost + BRACKET_COST;
    this.outer.push(this.level);
    this.level = { opener, base, floor: base, cost: base };
  }

  private close(): boolean {
    const { opener } = this.level;
    this.level = this.outer.pop() ?? this.level;
    return opener === "${" ? this.template() : !LASTING.has(opener);
  }

  private skip(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  private template(): boolean {
    const interrupted = this.skip(TEMPLATE_TEXT)?.[1] === "${";
    if (interrupted) this.open("${");
    return !interrupted;
  }

  /** Counts one token. Returns whether it ends an operand. */
  private count(token: string): boolean {
    const { level } = this;
    if (token === ")" || token === "]" || token === "}") return this.close();
    if (token === "/" && !this.afterOperand) return this.skip(REGULAR_EXPRESSION) !== null;
    if (token === "(" || token === "[" || token === "{")
      this.open(token === "(" && LASTING.has(this.previous) ? this.previous : token);
    else if (token === "," || token === ";") level.cost = level.floor;
    else if (LASTING.has(token)) {
      level.floor += NESTING_COST;
      level.cost += NESTING_COST;
    } else if (NESTING.has(token)) level.cost += NESTING_COST;
    else if (OPERAND.test(token) && !CONTINUING.has(token)) return !LEADING.has(token);
    else {
      level.cost += OPERATOR_COST;
      if (token === ">") level.floor = Math.max(level.base, level.floor - NESTING_COST);
      if (token === "`") return this.template();
      return this.afterOperand && (token === "++" || token === "--" || token === "!");
    }
    return false;
  }

  /** Takes in the next token and returns its offset, or undefined at the end. */
  advance(): number | undefined {
    const match = this.skip(TOKEN);
    if (match === null) return undefined;
    const [token] = match;
    if (token.startsWith("//") || token.startsWith("/*")) return match.index;
    // A word right after an operand starts a statement, with or without a semicolon.
    const mayStart = this.previous === ";" || token === "case" || (this.afterOperand && OPERAND.test(token));
    if (mayStart && !CONTINUING.has(token)) this.level.floor = this.level.cost = this.level.base;
    this.afterOperand = this.count(token);
    this.previous = token;
    return match.index;
  }
}

/** The offset at which `text` has become too deep to parse safely, if it does. */
export function findExcessiveNesting(text: string): number | undefined {
  const scan = new Scan(text);
  let offset = scan.advance();
  while (offset !== undefined && scan.level.cost <= CAPACITY) offset = scan.advance();
  return offset;
}
