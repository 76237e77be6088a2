// What every command shares: how it starts, how it reports a failure, and how it runs another command.
import {
  argv,
  exit,
  type ProcessOptions,
  STDERR,
  STDOUT,
  SysError,
  spawnProcess,
  waitProcess,
  write,
} from "sojourn";
import {
  type Declaration,
  helpText,
  type Options,
  type Parsed,
  parseOptions,
  UsageError,
} from "./options.ts";
import { kindOf } from "./paths.ts";

export { type Declaration, type Parsed, parseNumber, parseWhole, UsageError } from "./options.ts";

export const STATUS_USAGE = 2;
export const STATUS_CANNOT_RUN = 126;
export const STATUS_NOT_FOUND = 127;

const WHERE_TO_SAVE =
  "To make it, use your own editor:\nwhat you save in the folder where you started Sojourn appears at once in /host.";

export interface Failure {
  readonly message: string;
  readonly status: number;
}

/** Describes a failed system call or bad usage. Any other error is a bug, and is thrown on. */
export function describeFailure(name: string, error: unknown): Failure {
  if (error instanceof UsageError)
    return { message: `${name}: ${error.message}\nTry: ${name} --help\n`, status: STATUS_USAGE };
  if (error instanceof SysError) return { message: `${name}: ${error.reason}\n`, status: 1 };
  throw error;
}

/** Returns the status for the failure. */
export function reportFailure(name: string, error: unknown): number {
  const { message, status } = describeFailure(name, error);
  write(STDERR, message);
  return status;
}

/** Does `action` for each operand, and goes on after one that fails. Returns the worst status. */
export function forEachOperand(
  name: string,
  operands: readonly string[],
  action: (operand: string) => void,
  complain = (message: string): void => write(STDERR, message),
): number {
  let worst = 0;
  for (const operand of operands) {
    try {
      action(operand);
    } catch (error) {
      const { message, status } = describeFailure(name, error);
      complain(message);
      worst = Math.max(worst, status);
    }
  }
  return worst;
}

/** The whole life of a command: parses its arguments, runs `body`, and exits with the status that returns. */
export function main<const Declared extends Options>(
  declaration: Declaration<Declared>,
  body: (parsed: Parsed<Declared>) => number,
  words: readonly string[] = argv,
): never {
  try {
    const parsed = parseOptions(declaration, words);
    if (parsed !== null) return exit(body(parsed));
    write(STDOUT, helpText(declaration));
    return exit(0);
  } catch (error) {
    return exit(reportFailure(declaration.name, error));
  }
}

/** A name without a slash is a built-in program's. */
export function findProgram(name: string): string {
  return name.includes("/") ? name : `/bin/${name}`;
}

/** Starts a command, or says why it cannot. `suggest` guesses what a missing one should have been. */
export function tryCommand(
  [name, ...words]: readonly string[],
  options: ProcessOptions,
  suggest: (name: string) => string | null = suggestLocalFile,
): { pid: number } | Failure {
  const fail = (text: string, status: number): Failure => ({ message: `${text.trimEnd()}\n`, status });
  const isPath = name.includes("/");
  try {
    return { pid: spawnProcess(findProgram(name), words, options) };
  } catch (error) {
    if (!(error instanceof SysError)) throw error;
    // The compiler's message already starts with the file, the line and the column.
    if (error.code === "ENOEXEC") return fail(error.reason, STATUS_USAGE);
    const isMissing = error.code === "ENOENT" || (!isPath && error.code === "EISDIR");
    if (!isMissing) {
      const cause = error.code === "EISDIR" ? "it is a directory" : error.reason;
      return fail(`cannot run ${name}: ${cause}`, STATUS_CANNOT_RUN);
    }
    const meant = suggest(name);
    const advice = name.startsWith("./") ? `. ${WHERE_TO_SAVE}` : "";
    const hint = meant === null ? advice : `. Did you mean ${meant}?`;
    return fail(`${name}: ${isPath ? "file" : "command"} not found${hint}`, STATUS_NOT_FOUND);
  }
}

/** Like `tryCommand`, but a failure is reported on the command's standard error. */
export function startCommand(
  words: readonly string[],
  options: ProcessOptions = {},
): { pid: number } | Failure {
  const started = tryCommand(words, options);
  if ("message" in started) write(options.stderr ?? STDERR, started.message);
  return started;
}

/** Runs a command, waits for it, and returns its status. */
export function runCommand(words: readonly string[], options: ProcessOptions = {}): number {
  const started = startCommand(words, options);
  return "pid" in started ? waitProcess(started.pid).status : started.status;
}

/** The program here that `name` would run, had it started with `./` or ended in `.ts`. */
export function suggestLocalFile(name: string): string | null {
  const path = name.includes("/") ? name : `./${name}`;
  const isScript = [".ts", ".js"].includes(path.slice(-3).toLowerCase());
  return (isScript ? [path] : [`${path}.ts`, `${path}.js`]).find((file) => kindOf(file) === "file") ?? null;
}
