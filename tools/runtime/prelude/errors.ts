// The error classes. An error's `stack` lists the program's own lines.
import { language, printing } from "sojourn:natives";
import { type Dictionary, isObject } from "./conversions.ts";

export class Error {
  declare name: string;
  declare message: string;
  declare stack: string;

  constructor(message?: unknown, options?: unknown) {
    if (message !== undefined) language.defineValue(this, "message", `${message}`, false);
    if (isObject(options) && "cause" in options) language.defineValue(this, "cause", options.cause, false);
    Error.captureStackTrace(this);
  }

  static captureStackTrace(target: object): void {
    const heading = language.apply(Error.prototype.toString, target, []);
    language.defineValue(target, "stack", `${heading}${language.backtrace()}`, false);
  }

  toString(): string {
    const name = `${this.name ?? "Error"}`;
    const message = `${this.message ?? ""}`;
    return name && message ? `${name}: ${message}` : name || message;
  }
}

class TypeError extends Error {}
class RangeError extends Error {}
class ReferenceError extends Error {}
class SyntaxError extends Error {}
class EvalError extends Error {}
class URIError extends Error {}

class AggregateError extends Error {
  constructor(errors: Iterable<unknown>, message?: unknown, options?: unknown) {
    super(message, options);
    language.defineValue(this, "errors", [...errors], false);
  }
}

const TYPES = {
  Error,
  TypeError,
  RangeError,
  ReferenceError,
  SyntaxError,
  EvalError,
  URIError,
  AggregateError,
};
for (const name in TYPES) {
  const type = TYPES[name as keyof typeof TYPES];
  language.installMembers(type.prototype, { name, message: "" });
  language.makeCallable(type, (...values: unknown[]) => language.construct(type, type, values));
}
language.installGlobals(TYPES);

/** The stack under the error's present name and message, then its other properties and its cause. */
function describeError(error: Error): string {
  const stack = `${error.stack}`;
  // The message may itself quote a stack.
  const message = `${error.message}`;
  const quoted = stack.indexOf(message);
  const frames = stack.indexOf("\n    at ", quoted < 0 ? 0 : quoted + message.length);
  let text = `${language.apply(Error.prototype.toString, error, [])}${frames < 0 ? "" : stack.slice(frames)}`;
  const { name: _name, message: _message, stack: _stack, cause, ...extra } = error as Error & Dictionary;
  if (language.copyableKeys(extra).length > 0)
    text += `\n  ${printing.inspect(extra, 1).replace(/\n */g, " ")}`;
  if (cause === undefined) return text;
  return `${text}\nCaused by: ${cause instanceof Error ? cause.stack : printing.inspect(cause)}`;
}

/** The report on an exception that nothing caught. `backtrace` says where it was last thrown. */
function describeUncaught(exception: unknown, backtrace: string): string {
  try {
    if (exception instanceof Error) return describeError(exception);
    return `Uncaught ${printing.inspect(exception)}${backtrace}`;
  } catch {
    return `Uncaught exception${backtrace}`;
  }
}

language.installHelpers({
  describeUncaught,
  throwError(name: string, message: string): never {
    throw language.construct(
      TYPES[name as keyof typeof TYPES] ?? Error,
      TYPES[name as keyof typeof TYPES] ?? Error,
      [message],
    );
  },
});
