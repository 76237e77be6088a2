// Generator objects. Each holds the paused frame of its function.
import { language } from "sojourn:natives";
import { BuiltinIterator, type Command } from "./iteration.ts";

export class Generator extends BuiltinIterator {
  #paused: unknown;
  #running = false;

  constructor(paused: unknown) {
    super();
    this.#paused = language.isPaused(paused) ? paused : undefined;
  }

  static #run(generator: Generator, command: Command): IteratorResult<unknown> {
    if (generator.#running) throw new TypeError("Generator is already running");
    const paused = generator.#paused;
    if (paused === undefined) {
      if (command[0] === "throw") throw command[1];
      return { value: command[0] === "return" ? command[1] : undefined, done: true };
    }
    generator.#paused = undefined;
    generator.#running = true;
    try {
      const result = language.continuePaused(paused, command);
      if (!language.isPaused(result)) return { value: result, done: true };
      generator.#paused = result;
      return { value: language.yieldedValue(result), done: false };
    } finally {
      generator.#running = false;
    }
  }

  next(value?: unknown): IteratorResult<unknown> {
    return Generator.#run(this, ["next", value]);
  }

  return(value?: unknown): IteratorResult<unknown> {
    return Generator.#run(this, ["return", value]);
  }

  throw(exception?: unknown): IteratorResult<unknown> {
    return Generator.#run(this, ["throw", exception]);
  }
}

language.installMembers(Generator.prototype, { [language.wellKnownSymbol("toStringTag")]: "Generator" });
language.installHelpers({ createGenerator: (paused: unknown): Generator => new Generator(paused) });
