// How a program of the syllabus declares its variants and options, and learns which were asked for.
import { argv, exit, STDOUT, write } from "sojourn";
import { wrap } from "../../base/text/layout.ts";
import { USUAL_WIDTH } from "../../base/text/width.ts";
import { reportFailure } from "./command.ts";
import { helpText, type Option, parseOptions, parseWhole, UsageError } from "./options.ts";

/** A whole number, such as `--threads N`. */
export interface Size {
  readonly help: string;
  readonly usual: number;
  /** Default: 1. */
  readonly least?: number;
  readonly most: number;
}

/** A flag, or with `value` an option that takes a text. */
export interface Switch extends Option {
  /** Given this option, the program needs no variant. */
  readonly standsAlone?: true;
}

type Settings = Readonly<Record<string, Size | Switch>>;

export interface Lesson<Variant extends string, Declared extends Settings> {
  readonly name: string;
  readonly summary: string;
  /** A line for each. */
  readonly variants: Readonly<Record<Variant, string>>;
  readonly options?: Declared;
  /** Ends the help and the list of variants. */
  readonly notes?: string;
}

type ValueOf<Setting> = Setting extends Size
  ? number
  : Setting extends { value: string }
    ? string | undefined
    : boolean;

/** Each option under its own name, beside the variant, which is null only if an option stood alone. */
export type Choice<Variant extends string, Declared extends Settings> = {
  readonly [Name in keyof Declared]: ValueOf<Declared[Name]>;
} & {
  readonly variant: [Extract<Declared[keyof Declared], { standsAlone: true }>] extends [never]
    ? Variant
    : Variant | null;
};

function asOption(setting: Size | Switch): Option {
  return "usual" in setting ? { value: "N", help: `${setting.help} (${setting.usual})` } : setting;
}

function settingValue(name: string, setting: Size | Switch, given: string | true | undefined): unknown {
  if (!("usual" in setting)) return setting.value === undefined ? given === true : given;
  if (typeof given !== "string") return setting.usual;
  return parseWhole(given, `--${name}`, setting.least ?? 1, setting.most);
}

function listOf(variants: Readonly<Record<string, string>>): string {
  const width = Math.max(...Object.keys(variants).map((variant) => variant.length));
  const lines = Object.entries(variants).flatMap(([variant, line]) =>
    wrap(line, USUAL_WIDTH, `  ${variant.padEnd(width)}  `),
  );
  return ["Variants:", ...lines].join("\n");
}

/** Null if the words ask for help, or name no variant. Throws a `UsageError`. */
function parseChoice(
  { name, summary, variants, options: settings = {} }: Lesson<string, Settings>,
  options: Readonly<Record<string, Option>>,
): Record<string, unknown> | null {
  const parsed = parseOptions({ name, summary, operands: "VARIANT", options }, argv);
  if (parsed === null) return null;
  const [variant = null, extra] = parsed.operands;
  if (variant !== null && !Object.hasOwn(variants, variant))
    throw new UsageError(`there is no variant "${variant}". There are: ${Object.keys(variants).join(", ")}`);
  if (extra !== undefined) throw new UsageError(`it takes one variant, but was also given "${extra}"`);
  const choice: Record<string, unknown> = { variant };
  let isComplete = variant !== null;
  for (const [option, setting] of Object.entries(settings)) {
    const given = parsed.options[option];
    choice[option] = settingValue(option, setting, given);
    if (given !== undefined && "standsAlone" in setting) isComplete = true;
  }
  return isComplete ? choice : null;
}

/**
 * Reads the command line. With `--help` or no variant it prints the help and exits with 0, and on bad usage
 * it exits with 2. It keeps nothing, so `check` has no more to compare than what the program takes from it.
 */
export function chooseVariant<Variant extends string, const Declared extends Settings = Record<never, never>>(
  lesson: Lesson<Variant, Declared>,
): Choice<Variant, Declared> {
  const { name, summary, variants, notes } = lesson;
  const options: Record<string, Option> = {};
  for (const [option, setting] of Object.entries(lesson.options ?? ({} as Settings)))
    options[option] = asOption(setting);
  try {
    const choice = parseChoice(lesson, options);
    if (choice !== null) return choice as Choice<Variant, Declared>;
    const opening = `${wrap(summary, USUAL_WIDTH).join("\n")}\n\n${listOf(variants)}`;
    write(STDOUT, helpText({ name, operands: "VARIANT", summary: opening, options, notes }));
    return exit(0);
  } catch (error) {
    return exit(reportFailure(name, error));
  }
}

/** Exits as for bad usage. It is for options that are each valid, but do not go together. */
export function refuse(name: string, reason: string): never {
  return exit(reportFailure(name, new UsageError(reason)));
}
