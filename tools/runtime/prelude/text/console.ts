// The console. Each call writes once, so the lines of different threads never mix.
import { consoles, language, printing } from "sojourn:natives";
import { isObject } from "../conversions.ts";
import { format } from "./format.ts";
import { formatTable } from "./table.ts";

/** A full disk must not pass in silence, or a loop that prints would never end. */
function fail(refusal: unknown): never {
  const { errorCode, message } = Object(refusal);
  throw Object.assign(new Error(`${errorCode}: ${message}`), { code: errorCode });
}

function log(...values: unknown[]): void {
  const refusal = consoles.write(1, `${format(values)}\n`);
  if (typeof refusal === "object") fail(refusal);
}

function error(...values: unknown[]): void {
  const refusal = consoles.write(2, `${format(values)}\n`);
  if (typeof refusal === "object") fail(refusal);
}

function group(...values: unknown[]): void {
  if (values.length > 0) log(...values);
  consoles.indent(2);
}

function formatDuration(ms: number): string {
  if (ms < 1000) return `${Number(ms.toFixed(3))}ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(3)}s`;
  const [hours, minutes] = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60];
  const seconds = ((ms % 60_000) / 1000).toFixed(3).padStart(6, "0");
  if (hours === 0) return `${minutes}:${seconds} (m:ss.mmm)`;
  return `${hours}:${`${minutes}`.padStart(2, "0")}:${seconds} (h:mm:ss.mmm)`;
}

function logTime(method: string, label: unknown, start: number | undefined, values: unknown[]): void {
  if (start === undefined) error(`Warning: No such label '${label}' for console.${method}()`);
  else log("%s: %s", `${label}`, formatDuration(language.now() - start), ...values);
}

const console = {
  log,
  info: log,
  debug: log,
  error,
  warn: error,
  group,
  groupCollapsed: group,

  groupEnd(): void {
    consoles.indent(-2);
  },

  count(label: unknown = "default"): void {
    log(`${label}: ${consoles.add(`count ${label}`, 1)}`);
  },

  countReset(label: unknown = "default"): void {
    if (consoles.remove(`count ${label}`) === undefined)
      error(`Warning: Count for '${label}' does not exist`);
  },

  time(label: unknown = "default"): void {
    if (consoles.find(`time ${label}`, language.now()) !== undefined)
      error(`Warning: Label '${label}' already exists for console.time()`);
  },

  timeLog(label: unknown = "default", ...values: unknown[]): void {
    logTime("timeLog", label, consoles.find(`time ${label}`), values);
  },

  timeEnd(label: unknown = "default"): void {
    logTime("timeEnd", label, consoles.remove(`time ${label}`), []);
  },

  clear(): void {
    if (Object(consoles.terminal()).columns !== undefined) consoles.send("\x1b[1;1H\x1b[0J");
  },

  assert(condition: unknown, ...values: unknown[]): void {
    if (condition) return;
    if (typeof values[0] === "string") error(`Assertion failed: ${values[0]}`, ...values.slice(1));
    else error("Assertion failed", ...values);
  },

  trace(...values: unknown[]): void {
    const message = format(values);
    error(`Trace${message && ": "}${message}${language.backtrace()}`);
  },

  dir(value: unknown, { depth = 2, showHidden }: { depth?: number | null; showHidden?: boolean } = {}): void {
    log(printing.inspect(value, depth === null ? 1 / 0 : Math.floor(depth) || 0, !!showHidden));
  },

  table(data: unknown, columns?: string[]): void {
    log(isObject(data) && typeof data === "object" ? formatTable(data, columns) : data);
  },
};

language.installGlobals({ console });
