// What the compiler hands to the loader. It is plain JSON and names no path, so it is cached by content.

export type Language = "ts" | "js";

export interface Position {
  readonly line: number;
  readonly column: number;
}

export type RoutineKind =
  | "module"
  | "function"
  | "generator"
  /** An arrow or a method: callable, but not with `new`. */
  | "method"
  /** A class: callable only with `new`. */
  | "constructor";

/** A place where a routine can stop or throw. Sites are numbered from 0, and `frame.site` is one of them. */
export type Site = readonly [
  line: number,
  column: number,
  /** The register that awaits a result while the routine is stopped inside this site, or -1. */
  target: number,
  /** The site that catches what is thrown here, or -1. */
  handler: number,
  /** The register in which that handler expects the exception. */
  exception: number,
];

/** For the checker. `compiler/facts.ts` finds these. */
export interface RoutineFacts {
  readonly neverReturns: boolean;
  readonly variables: readonly (readonly [register: number, name: string])[];
  /** Those whose values, if they are numbers or strings, can change nothing but what is printed. */
  readonly printedRegisters: readonly number[];
  readonly printedCaptures: readonly number[];
}

export interface CompiledRoutine {
  readonly facts?: RoutineFacts;
  readonly name: string;
  readonly kind: RoutineKind;
  /** The function's `length`. */
  readonly arity: number;
  /** A JavaScript function expression in both flavours, called as `runtime/values.ts` describes. */
  readonly code: string;
  /** If it came from a cache: a short name that no other code has. */
  readonly identity?: string;
  readonly sites: readonly Site[];
  /** For each site, a hexadecimal mask of the registers that may still be read. Commas come between. */
  readonly live: string;
}

/** Marks text for the observed flavour only. String literals are escaped, so they never hold a mark. */
export function ifObserved(code: string): string {
  return `\x01${code}\x02`;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the marks
const LEFT_OUT = { plain: /\x01[^\x02]*\x02/g, observed: /[\x01\x02]/g };

export function textOfFlavour(
  { code }: Pick<CompiledRoutine, "code">,
  flavour: "plain" | "observed",
): string {
  return code.replace(LEFT_OUT[flavour], "");
}

/** A name taken from another module. `*` stands for that module's namespace object. */
export interface Import extends Position {
  readonly dependency: number;
  readonly name: string;
}

export interface Dependency extends Position {
  readonly specifier: string;
}

/** A top-level variable whose box the linker supplies: an import, or a variable that is exported. */
export type Binding = Import | { readonly variable: string; readonly mutable: boolean };

export interface CompiledModule {
  /** The first is the module's top level, whose captures are `bindings`. */
  readonly routines: readonly CompiledRoutine[];
  readonly dependencies: readonly Dependency[];
  readonly bindings: readonly Binding[];
  /** Imports that no value uses. They may be types, but they must exist. */
  readonly unusedImports: readonly Import[];
  /** Each exported name with its index in `bindings`, its origin elsewhere, or null for a type. */
  readonly exports: readonly (readonly [name: string, origin: number | Import | null])[];
  /** The dependencies behind `export *`. */
  readonly starExports: readonly number[];
  /** True after `export type *`. That module is never loaded, so any name may be one of its types. */
  readonly exportsUnknownTypes: boolean;
}

export type Compile = (source: string, language: Language) => CompiledModule;

/** A fault in one source text. The loader adds the file's name and the line. */
export class CompileError extends Error {
  constructor(
    message: string,
    readonly position: Position,
  ) {
    super(message);
  }
}
