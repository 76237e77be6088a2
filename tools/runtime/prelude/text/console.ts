// The console. Each call writes once, so the lines of different threads never mix.
//
// All processes share this one object. So it has no `group`, `count` or `time`, which would need state.
import { language, printing } from "sojourn:natives";
import { isObject } from "../conversions.ts";
import { format } from "./format.ts";
import { formatTable } from "./table.ts";

/** A full disk must not pass in silence, or a loop that prints would never end. */
function fail(refusal: unknown): never {
  const { errorCode, message } = Object(refusal);
  throw Object.assign(new Error(`${errorCode}: ${message}`), { code: errorCode });
}

function log(...values: unknown[]): void {
  const refusal = language.write(1, `${format(values)}\n`);
  if (typeof refusal === "object") fail(refusal);
}

function error(...values: unknown[]): void {
  const refusal = language.write(2, `${format(values)}\n`);
  if (typeof refusal === "object") fail(refusal);
}

const console = {
  log,
  info: log,
  debug: log,
  error,
  warn: error,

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
