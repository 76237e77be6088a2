// Reads a command's options from a declaration of them, and makes its help from the same declaration.

export interface Option {
  readonly short?: string;
  /** What the help calls its value, as in "MS". Without one, the option is a flag. */
  readonly value?: string;
  readonly help: string;
}

export type Options = Readonly<Record<string, Option>>;

export interface Declaration<Declared extends Options = Options> {
  readonly name: string;
  /** What follows the name in the usage line. Without it, the command takes no operands. */
  readonly operands?: string;
  readonly summary: string;
  /** By long name. */
  readonly options?: Declared;
  /** For a command that runs another: the options after the first operand are that one's. */
  readonly stopAtOperand?: boolean;
  /** Ends the help. */
  readonly notes?: string;
}

export interface Parsed<Declared extends Options = Options> {
  readonly options: {
    readonly [Name in keyof Declared]?: Declared[Name] extends { value: string } ? string : true;
  };
  readonly operands: string[];
}

/** The command was called wrongly. */
export class UsageError extends Error {}

export function helpText({ name, operands, summary, options = {}, notes }: Declaration): string {
  const rows = Object.entries(options).map(([long, { short, value, help }]) => [
    `${short === undefined ? "   " : `-${short},`} --${long}${value === undefined ? "" : ` ${value}`}`,
    help,
  ]);
  const width = Math.max(0, ...rows.map(([spelling]) => spelling.length));
  const usage = ["Usage:", name, rows.length > 0 && "[OPTIONS]", operands].filter(Boolean).join(" ");
  const list = rows.map(([spelling, help]) => `  ${spelling.padEnd(width)}  ${help}`).join("\n");
  return `${[`${usage}\n${summary}`, list, notes].filter(Boolean).join("\n\n")}\n`;
}

/** Returns null if the words ask for help. Throws a `UsageError`. */
export function parseOptions<Declared extends Options>(
  declaration: Declaration<Declared>,
  words: readonly string[],
): Parsed<Declared> | null {
  const declared: Options = declaration.options ?? {};
  const options: Record<string, string | true> = {};
  const operands: string[] = [];
  const rest = [...words];

  /** `attached` is the value that came in the same word as the option. */
  const take = (name: string | undefined, spelling: string, attached: string | undefined): void => {
    if (name === undefined || !Object.hasOwn(declared, name))
      throw new UsageError(`there is no option ${spelling}`);
    const wanted = declared[name].value;
    if (wanted === undefined && attached !== undefined) throw new UsageError(`${spelling} takes no value`);
    const value = wanted === undefined ? true : (attached ?? rest.shift());
    if (value === undefined) throw new UsageError(`${spelling} needs a value, as in ${spelling} ${wanted}`);
    options[name] = value;
  };

  const takeBundle = (letters: string[]): void => {
    for (let letter = letters.shift(); letter !== undefined; letter = letters.shift()) {
      const name = Object.keys(declared).find((long) => declared[long].short === letter);
      const takesValue = name !== undefined && declared[name].value !== undefined;
      take(name, `-${letter}`, (takesValue && letters.splice(0).join("")) || undefined);
    }
  };

  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--help") return null;
    if (word === "--") operands.push(...rest.splice(0));
    else if (word.startsWith("--")) {
      const [spelling, ...value] = word.split("=");
      take(spelling.slice(2), spelling, value.length > 0 ? value.join("=") : undefined);
    } else if (word.startsWith("-") && word !== "-") takeBundle([...word.slice(1)]);
    else operands.push(word, ...(declaration.stopAtOperand ? rest.splice(0) : []));
  }
  if (declaration.operands === undefined && operands.length > 0)
    throw new UsageError(`it takes no operands, but was given "${operands[0]}"`);
  return { options: options as Parsed<Declared>["options"], operands };
}

/** `what` names the number in the `UsageError`. */
export function parseNumber(text: string, what: string, least: number, most = Infinity): number {
  return checkedNumber(text, `${what} must be a number`, least, most, Number.isFinite);
}

export function parseWhole(text: string, what: string, least: number, most = Infinity): number {
  return checkedNumber(text, `${what} must be a whole number`, least, most, Number.isSafeInteger);
}

function checkedNumber(
  text: string,
  demand: string,
  least: number,
  most: number,
  isOfKind: (value: number) => boolean,
): number {
  const value = Number(text);
  if (text.trim() !== "" && isOfKind(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `, ${least} or more` : ` from ${least} to ${most}`;
  throw new UsageError(`${demand}${range}, not "${text}"`);
}
