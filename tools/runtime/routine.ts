// Makes compiled routines runnable. The host compiles each one on its first call, so unused code is free.

import { access } from "./access.ts";
import { refuseCall } from "./advice.ts";
import { type CompiledRoutine, textOfFlavour } from "./artifact.ts";
import { fault, raise } from "./execution.ts";
import { callHelper, globals } from "./helpers.ts";
import { pow } from "./math/powers.ts";
import { isObserved, untilFlavourChanges } from "./observation.ts";
import { attachPrototype, operations } from "./operations.ts";
import { cpu, type Frame, leave } from "./processor.ts";
import { refuseStore } from "./properties.ts";
import {
  Box,
  CAPTURES,
  Closure,
  type Code,
  Handle,
  PRIVATE,
  ROUTINE,
  type Routine,
  refuse,
  type SourceFile,
  SUSPEND,
  UNSET,
  type Value,
} from "./values.ts";

/** A call that has handed over its frame, to be continued later: a generator at `yield`, or a module. */
export class Paused {
  constructor(
    readonly frame: Frame,
    readonly value: Value,
  ) {}
}

function pause(value: Value, startsGenerator: boolean): void {
  cpu.intercept = (frame): Value => {
    const paused = new Handle(new Paused(frame, value));
    return startsGenerator ? callHelper(frame.depth, "createGenerator", paused) : paused;
  };
}

export function createClosure(routine: Routine, captures: readonly Value[]): Closure {
  const closure = new Closure(routine, captures);
  if (routine.kind === "function") attachPrototype(closure, {}, true);
  return closure;
}

/** Every name that emitted code uses, besides the three that depend on its file. */
const SCOPE = {
  cpu,
  runtime: operations,
  globals,
  leave,
  raise,
  fault,
  pause,
  createClosure,
  Box,
  Closure,
  SUSPEND,
  UNSET,
  PRIVATE,
  ROUTINE,
  CAPTURES,
  refuse,
  refuseCall,
  refuseStore,
  access,
  pow,
};

const PARAMETERS = [...Object.keys(SCOPE), "routines", "watched", "library"].join();
const SCOPE_VALUES = Object.values(SCOPE);

/** Two texts with the same `key` are equal. */
let evaluate = (text: string, _key?: string): unknown => new Function(`return${text}`)();

/** Lets a host that keeps bytecode do the compiling. */
export function evaluateWith(evaluator: typeof evaluate): void {
  evaluate = evaluator;
}

const constructFunction: Code = (depth, callee, newTarget, ...values) =>
  callHelper(depth, "constructFunction", callee, newTarget, values);

const refuseClassCall: Code = (_, callee) => {
  throw new TypeError(`Class constructor ${callee?.name} cannot be invoked without 'new'`);
};

function createRoutine(compiled: CompiledRoutine, file: SourceFile, routines: readonly Routine[]): Routine {
  const { name, kind, arity, sites, live, facts } = compiled;
  const flavours: Record<string, Code> = {};
  const build = (text: string, key: string | undefined): Code => {
    const factory = evaluate(`(function(${PARAMETERS}){"use strict";return(${text})})`, key) as (
      ...values: Value[]
    ) => Code;
    return factory(...SCOPE_VALUES, routines, !file.wrapper, file.library);
  };
  const install = (code: Code): void => {
    routine.code = code;
    if (kind === "constructor") routine.construct = code;
    else routine.call = code;
  };
  const firstCall: Code = (...values) => {
    const flavour = isObserved() ? "observed" : "plain";
    const { stepper } = cpu;
    const key = stepper ? `${flavour} stepping` : flavour;
    flavours[key] ??= build(
      textOfFlavour(stepper ? { code: stepper.codeOf(routine) } : compiled, flavour),
      compiled.identity && `${compiled.identity} ${key}`,
    );
    install(flavours[key]);
    untilFlavourChanges(() => install(firstCall));
    return routine.code(...values);
  };
  const construct = kind === "function" ? constructFunction : undefined;
  const routine: Routine = {
    name,
    kind,
    arity,
    sites,
    live,
    facts,
    index: routines.length,
    file,
    barrier: false,
    code: firstCall,
    call: refuseClassCall,
    construct,
  };
  install(firstCall);
  return routine;
}

export function createRoutines(compiled: readonly CompiledRoutine[], file: SourceFile): Routine[] {
  const routines: Routine[] = [];
  for (const routine of compiled) routines.push(createRoutine(routine, file, routines));
  return routines;
}
