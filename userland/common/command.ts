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

/** Reports a failed system call or bad usage, and returns the status for it. Any other error is a bug. */
export function reportFailure(name: string, error: unknown, stderr: number = STDERR): number {
  if (error instanceof UsageError) {
    write(stderr, `${name}: ${error.message}\nTry: ${name} --help\n`);
    return STATUS_USAGE;
  }
  if (!(error instanceof SysError)) throw error;
  write(stderr, `${name}: ${error.reason}\n`);
  return 1;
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

/** Starts a command. If it cannot, it says why on the command's standard error, and gives the status for that. */
export function startCommand(
  [name, ...words]: readonly string[],
  options: ProcessOptions = {},
  suggest: (name: string) => string | null = suggestLocalFile,
): { pid: number } | { status: number } {
  const fail = (message: string, status: number): { status: number } => {
    write(options.stderr ?? STDERR, message.endsWith("\n") ? message : `${message}\n`);
    return { status };
  };
  const isPath = name.includes("/");
  try {
    return { pid: spawnProcess(findProgram(name), words, options) };
  } catch (error) {
    if (!(error instanceof SysError)) throw error;
    // The compiler's message already starts with the file, the line and the column.
    if (error.code === "ENOEXEC") return fail(error.reason, STATUS_USAGE);
    const isMissing = error.code === "ENOENT" || (!isPath && error.code === "EISDIR");
    if (!isMissing) return fail(`cannot run ${name}: ${error.reason}`, STATUS_CANNOT_RUN);
    const meant = suggest(name);
    const hint = meant === null ? "" : `. Did you mean ${meant}?`;
    return fail(`${name}: ${isPath ? "file" : "command"} not found${hint}`, STATUS_NOT_FOUND);
  }
}

/** Runs a command, waits for it, and returns its status. */
export function runCommand(words: readonly string[], options: ProcessOptions = {}): number {
  const started = startCommand(words, options);
  return "pid" in started ? waitProcess(started.pid).status : started.status;
}

/** The program here that `name` would run, had it started with `./` or ended in `.ts`. */
export function suggestLocalFile(name: string): string | null {
  const path = name.includes("/") ? name : `./${name}`;
  const isScript = path.endsWith(".ts") || path.endsWith(".js");
  return (isScript ? [path] : [`${path}.ts`, `${path}.js`]).find((file) => kindOf(file) === "file") ?? null;
}
