// What a debugger needs to know of compiled code. It is worked out on request, by lowering the text again.
import { type Language, textOfFlavour } from "../runtime/artifact.ts";
import { lower } from "./compile.ts";
import { type Layout, layOut } from "./emit.ts";
import type { Routine } from "./ir.ts";
import { isBoxed, type Scope, type Variable } from "./scopes.ts";
import type { Source } from "./source.ts";

export interface VariableSymbol {
  readonly name: string;
  /** The same for one variable in every routine of the file. */
  readonly identity: object;
  readonly isGlobal: boolean;
  /** Declared by this routine, and not by one around it. */
  readonly isLocal: boolean;
  /** Where this routine has it, if it has. */
  readonly register?: number;
  readonly capture?: number;
  readonly isBoxed: boolean;
  /** False while a register has yet to be given the variable's value. */
  readonly isSet: boolean;
}

export interface RoutineSymbols {
  readonly name: string;
  /** The sites that are the first step of a line, each with its line. */
  readonly lineStarts: ReadonlyMap<number, number>;
  readonly captures: readonly VariableSymbol[];
  /** Register work that comes earlier in the source than a site's step, but is done along with it. */
  codeBefore(site: number): string;
  /** Innermost first. */
  variablesAt(site: number): VariableSymbol[];
}

/** A line starts at the first step after one on another line, or after a jump back. */
function findLineStarts({ segments, siteOf, successors }: Layout, source: Source): Map<number, number> {
  const starts = new Map<number, number>();
  const handlers = segments.flatMap(({ block }) => (block.handler ? siteOf(block.handler.block) : []));
  const pending = [0, ...new Set(handlers)].map((site): [site: number, lineBefore: number] => [site, 0]);
  const seen = new Set<string>();
  for (const [site, lineBefore] of pending) {
    if (site < 0 || seen.size === seen.add(`${site} ${lineBefore}`).size) continue;
    const { main, offset } = segments[site];
    let line = lineBefore;
    if (main?.step !== undefined) {
      const own = source.position(offset).line;
      if (own !== lineBefore) starts.set(site, own);
      // Reading an import is a step only if it can change, which it seldom can.
      if (main.step === "") line = own;
    }
    for (const next of successors(site)) pending.push([next, next <= site ? 0 : line]);
  }
  return starts;
}

function isWithin(inner: Scope | undefined, outer: Scope | undefined): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

function symbolsOf(routine: Routine, source: Source, moduleScope: Scope): RoutineSymbols {
  const layout = layOut(routine);
  const describe = (variable: Variable, isSet: boolean, scope?: Scope): VariableSymbol => {
    const location = routine.locations.get(variable);
    return {
      name: variable.name,
      identity: variable,
      isGlobal: moduleScope.variables.get(variable.name) === variable,
      isLocal: variable.owner === scope?.owner && variable.kind !== "import",
      register: typeof location === "number" ? location : undefined,
      capture: typeof location === "object" ? location.capture : undefined,
      isBoxed: isBoxed(variable),
      isSet: typeof location !== "number" || isBoxed(variable) || location <= routine.parameters || isSet,
    };
  };
  return {
    name: routine.name,
    lineStarts: findLineStarts(layout, source),
    captures: [...routine.locations.keys()]
      .map((variable) => describe(variable, true))
      .filter(({ capture }) => capture !== undefined),
    codeBefore: (site) => textOfFlavour({ code: layout.segments[site].prefix }, "plain"),
    variablesAt(site: number): VariableSymbol[] {
      const before = layout.segments.slice(0, site + 1).flatMap(({ instructions }) => instructions);
      const innermost = before.at(-1)?.scope;
      const symbols: VariableSymbol[] = [];
      for (let scope = innermost; scope !== undefined; scope = scope.parent) {
        const written = new Set<unknown>(
          before.filter((one) => isWithin(one.scope, scope)).map(({ target }) => target),
        );
        for (const variable of scope.variables.values())
          symbols.push(describe(variable, written.has(routine.locations.get(variable)), innermost));
      }
      return symbols;
    },
  };
}

/** In the order of the compiled module's routines. */
export function describeRoutines(text: string, language: Language): RoutineSymbols[] {
  const { routines, source, analysis } = lower(text, language).unit;
  return routines.map((routine) => symbolsOf(routine, source, analysis.moduleScope));
}
