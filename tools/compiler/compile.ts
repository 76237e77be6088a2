// TypeScript or JavaScript in, resumable code out: parse, resolve scopes, lower, emit.

import type { CompiledModule, Language } from "../runtime/artifact.ts";
import { Analysis } from "./analysis.ts";
import { emit } from "./emit.ts";
import { factsOf } from "./facts.ts";
import { describeLinkage, eraseDefaultType } from "./linkage.ts";
import type { Unit } from "./lower/builder.ts";
import { lowerModule } from "./lower/functions.ts";
import { refuseUnsupported } from "./refusals.ts";
import { isLinked, type Variable } from "./scopes.ts";
import { Source } from "./source.ts";

type Linkage = Omit<CompiledModule, "routines">;

export function lower(
  text: string,
  language: Language,
  isForDebugger = false,
): { unit: Unit; linkage: Linkage; linked: Variable[] } {
  const source = new Source(text);
  const program = source.parse(language);
  // A debugger lowers only what has been compiled already.
  if (!isForDebugger) refuseUnsupported(source, program);
  eraseDefaultType(program);
  const analysis = new Analysis(program);
  const linked = [...analysis.moduleScope.variables.values()].filter(
    (variable) => isLinked(variable) && (variable.used || variable.exported),
  );
  const unit: Unit = { source, analysis, fingerprint: source.fingerprint(), routines: [], isForDebugger };
  lowerModule(unit, program, linked);
  return { unit, linkage: describeLinkage(source, program, linked), linked };
}

/** Throws a `CompileError` if the text is wrong or uses what the machine cannot run. */
export function compile(text: string, language: Language): CompiledModule {
  const { unit, linkage, linked } = lower(text, language);
  const facts = factsOf(unit.routines, linked, linkage);
  return {
    routines: unit.routines.map((routine, index) => ({ ...emit(routine, unit.source), facts: facts[index] })),
    ...linkage,
  };
}
