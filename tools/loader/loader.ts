// Finds and compiles a program's modules, and works out what each import refers to.
import { nearest } from "../../base/text/spelling.ts";
import {
  type Compile,
  type CompiledModule,
  CompileError,
  type Dependency,
  type Import,
} from "../runtime/artifact.ts";
import { createRoutines } from "../runtime/routine.ts";
import type { Routine, SourceFile } from "../runtime/values.ts";
import { errorAt, LoadError } from "./errors.ts";
import { candidatesFor, isRelative, type Location, type NativeModule, type Volume } from "./volume.ts";

const LONGEST_SOURCE = 2 ** 20;
const MOST_MODULES = 1000;

const DECLARATIONS = /\.d\.m?ts$/i;
const ONLY_TYPES = 'a .d.ts file holds no code. Take its types with "import type"';

interface Code {
  readonly file: SourceFile;
  readonly compiled: CompiledModule;
  readonly routines: readonly Routine[];
}

export interface SourceModule extends Code {
  readonly location: Location;
  /** An index lacks those that nobody needs. */
  readonly dependencies: Module[];
}

export type Module = SourceModule | NativeModule;

/** A program's modules in the order in which they run. It holds no state, so processes can share it. */
export type Program = readonly SourceModule[];

/** What an exported name stands for: a variable, a native value, a whole module, or only a type. */
export type Export =
  | { readonly kind: "binding"; readonly module: SourceModule; readonly index: number }
  | { readonly kind: "native"; readonly module: NativeModule; readonly name: string }
  | { readonly kind: "namespace"; readonly module: Module }
  | { readonly kind: "type" }
  /** Two `export *` lines give it different meanings. */
  | { readonly kind: "ambiguous" };

function isIndex(module: Module | undefined): module is SourceModule {
  return (
    module !== undefined &&
    "location" in module &&
    module.location.volume.isIndex?.(module.location.path) === true
  );
}

/** The names that a module takes from one of its dependencies. */
function namesFrom({ compiled }: SourceModule, dependency: number): string[] {
  const origins = [
    ...compiled.bindings,
    ...compiled.unusedImports,
    ...compiled.exports.map(([, origin]) => origin),
  ];
  const names = origins.flatMap((origin) =>
    Object(origin).dependency === dependency ? (origin as Import).name : [],
  );
  return compiled.starExports.includes(dependency) ? ["*"] : names;
}

function isSame(left: Export, right: Export): boolean {
  const others = Object.values(right);
  return Object.values(left).every((part, index) => part === others[index]);
}

/** Each import is looked up twice, and most of a program's files import the same names. */
const foundExports = new WeakMap<Module, Map<string, Export | undefined>>();

/** The program must be loaded whole. */
export function findExport(module: Module, name: string): Export | undefined {
  const found = foundExports.get(module) ?? new Map<string, Export | undefined>();
  foundExports.set(module, found);
  if (!found.has(name)) found.set(name, searchExports(module, name, new Map()));
  return found.get(name);
}

/** `seen` holds the names already looked for in each module, which ends a cycle of re-exports. */
function searchExports(module: Module, name: string, seen: Map<Module, string[]>): Export | undefined {
  if (name === "*") return { kind: "namespace", module };
  if ("values" in module)
    return Object.hasOwn(module.values, name) ? { kind: "native", module, name } : undefined;
  const asked = seen.get(module) ?? [];
  if (asked.includes(name)) return undefined;
  seen.set(module, [...asked, name]);
  const { exports, starExports, exportsUnknownTypes } = module.compiled;
  const origin = exports.find(([exported]) => exported === name)?.[1];
  const further = (dependency: number, wanted: string): Export | undefined =>
    searchExports(module.dependencies[dependency], wanted, seen);
  if (origin === null) return { kind: "type" };
  if (typeof origin === "number") return { kind: "binding", module, index: origin };
  if (origin !== undefined) return further(origin.dependency, origin.name);
  const found =
    name === "default" ? [] : starExports.flatMap((dependency) => further(dependency, name) ?? []);
  const values = found.filter(({ kind }) => kind !== "type");
  if (isIndex(module) && values.length > 0) return values.at(-1);
  if (values.some((value) => !isSame(value, values[0]))) return { kind: "ambiguous" };
  return values[0] ?? found[0] ?? (exportsUnknownTypes ? { kind: "type" } : undefined);
}

export function exportedNames(module: Module, seen = new Set<Module>()): string[] {
  if ("values" in module) return Object.keys(module.values);
  if (seen.has(module)) return [];
  seen.add(module);
  const { exports, starExports } = module.compiled;
  const inherited = starExports.flatMap((dependency) => exportedNames(module.dependencies[dependency], seen));
  return [...exports.map(([name]) => name), ...inherited];
}

function checkImports(module: SourceModule): void {
  const { bindings, unusedImports, exports, dependencies } = module.compiled;
  const check = (origin: Import, needsValue: boolean): void => {
    const found = findExport(module.dependencies[origin.dependency], origin.name);
    const from = `"${dependencies[origin.dependency].specifier}"`;
    if (found === undefined) {
      const lack = origin.name === "default" ? "has no default export" : `does not export ${origin.name}`;
      const meant = nearest(origin.name, exportedNames(module.dependencies[origin.dependency]));
      throw errorAt(
        module.file,
        origin,
        `${from} ${lack}${meant === null ? "" : `. Did you mean ${meant}?`}`,
      );
    }
    if (found.kind === "ambiguous") {
      throw errorAt(module.file, origin, `${from} gets ${origin.name} from more than one "export *"`);
    }
    if (needsValue && found.kind === "type") {
      const why = DECLARATIONS.test(dependencies[origin.dependency].specifier) ? `: ${ONLY_TYPES}` : "";
      throw errorAt(
        module.file,
        origin,
        `${origin.name} from ${from} is a type, but is used as a value${why}`,
      );
    }
  };
  for (const binding of bindings) if ("dependency" in binding) check(binding, true);
  for (const origin of unusedImports) check(origin, false);
  for (const [, origin] of exports) if (origin !== null && typeof origin === "object") check(origin, false);
}

function whyMissing({ volume, path }: Location, specifier: string): string {
  if (/\.json$/i.test(specifier))
    return 'only code can be imported. Use JSON.parse(readFile(path)), with readFile from "sojourn"';
  const stem = specifier.replace(/\.[jt]s$/i, "");
  return volume.read(candidatesFor(path, `${stem}.d.ts`)[0]) === undefined
    ? "there is no such .ts or .js file"
    : `there is only ${stem}.d.ts, and ${ONLY_TYPES}`;
}

/** `visited` holds paths that are known to exist, which saves reading them again. */
function locate(
  { location: importer, file }: SourceModule,
  dependency: Dependency,
  visited: ReadonlyMap<string, unknown> | undefined,
): Location | NativeModule {
  const { volume } = importer;
  const { specifier } = dependency;
  if (isRelative(specifier)) {
    const path = candidatesFor(importer.path, specifier).find(
      (candidate) => visited?.has(candidate) || volume.read(candidate) !== undefined,
    );
    if (path !== undefined) return { volume, path };
    throw errorAt(file, dependency, `cannot import "${specifier}": ${whyMissing(importer, specifier)}`);
  }
  const found = volume.packages.get(specifier);
  if (found) return found;
  const [first] = volume.packages.keys();
  throw errorAt(
    file,
    dependency,
    `cannot import "${specifier}": only "${first}" and relative paths can be imported`,
  );
}

export class Loader {
  /** By file name. Reusing routines also keeps what the host has learnt about running them. */
  private readonly known = new Map<string, Code>();

  constructor(private readonly compile: Compile) {}

  private codeOf({ volume, path }: Location): Code {
    const [name, text] = [volume.name(path), volume.read(path)];
    if (text === undefined) throw new LoadError(`${name}: there is no such file`);
    const known = this.known.get(name);
    if (known?.file.text === text) return known;
    if (text.length > LONGEST_SOURCE) throw new LoadError(`${name}: a source file may hold at most 1 MiB`);
    const file: SourceFile = {
      name,
      text,
      language: /\.m?js$/i.test(path) ? "js" : "ts",
      library: volume.isLibrary(path),
      wrapper: volume.isWrapper?.(path) ?? false,
      importable: () => this.importableFrom(volume),
    };
    try {
      const compiled = this.compile(text, file.language);
      const code = { file, compiled, routines: createRoutines(compiled.routines, file) };
      this.known.set(name, code);
      return code;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      throw errorAt(file, error.position, DECLARATIONS.test(path) ? ONLY_TYPES : error.message);
    }
  }

  private importableFrom({ packages }: Volume): { specifier: string; names: string[] } | undefined {
    for (const [specifier, entry] of packages) {
      try {
        const module = "values" in entry ? entry : this.load(entry).at(-1);
        return module && { specifier, names: exportedNames(module) };
      } catch (error) {
        // An edited library may be broken in a part that the program does not use.
        if (!(error instanceof LoadError)) throw error;
      }
    }
    return undefined;
  }

  /** Throws a `LoadError` if any module is missing or wrong. */
  load(entry: Location): Program {
    const program: SourceModule[] = [];
    const volumes = new Map<Volume, Map<string, SourceModule>>();
    const visit = (location: Location): SourceModule => {
      const visited = volumes.get(location.volume) ?? new Map<string, SourceModule>();
      volumes.set(location.volume, visited);
      const earlier = visited.get(location.path);
      if (earlier) return earlier;
      const module: SourceModule = { ...this.codeOf(location), location, dependencies: [] };
      if (visited.set(location.path, module).size > MOST_MODULES) {
        throw new LoadError(`${module.file.name}: a program may have at most ${MOST_MODULES} files`);
      }
      const { starExports, dependencies } = module.compiled;
      if (isIndex(module)) for (const dependency of starExports) link(module, dependency);
      else {
        for (const dependency of dependencies.keys()) {
          const found = link(module, dependency);
          if (isIndex(found)) supply(found, namesFrom(module, dependency));
        }
      }
      program.push(module);
      return module;
    };
    const link = (module: SourceModule, dependency: number): Module => {
      const found = locate(
        module,
        module.compiled.dependencies[dependency],
        volumes.get(module.location.volume),
      );
      module.dependencies[dependency] = "values" in found ? found : visit(found);
      return module.dependencies[dependency];
    };
    const supply = (index: SourceModule, names: readonly string[]): void => {
      for (const [name, origin] of index.compiled.exports) {
        const isWanted = names.includes(name) || names.includes("*");
        if (isWanted && origin !== null && typeof origin === "object") link(index, origin.dependency);
      }
      for (const inner of index.dependencies) if (isIndex(inner)) supply(inner, names);
    };
    visit(entry);
    for (const module of program) if (!isIndex(module)) checkImports(module);
    return program;
  }
}
