// Turns a routine into one resumable JavaScript function.
//
// The function is a `switch` over sites, with the registers in locals. Calls nest on the host's stack, so
// they are cheap. Only when the step budget runs out, or the thread must stop, does each function on the
// way out save its site and registers in a frame. Called with a frame, it takes up where it stopped.
import type { CompiledRoutine, Site } from "../runtime/artifact.ts";
import { inferTypes, type RegisterTypes, resultType } from "./inference.ts";
import { type Translation, textOf, translate } from "./instructions.ts";
import { type Block, type Exit, type Instruction, type Register, type Routine, successorsOf } from "./ir.ts";
import { type Flow, liveRegisters } from "./liveness.ts";
import type { Source } from "./source.ts";

/** The registers that fit on the host's stack, and the count above which a routine takes more than its share. */
const HOST_REGISTERS = 20_000;
const MANY_REGISTERS = 200;

/** One site: instructions that touch only registers, then at most one that others can see or that can fail. */
export interface Segment {
  readonly block: Block;
  readonly instructions: readonly Instruction[];
  /** The code of all but the last of them, or of all if there is no `main`. */
  readonly prefix: readonly string[];
  readonly main: Translation | undefined;
  readonly target: Register;
  readonly offset: number;
}

function segmentsOf(block: Block, entryTypes: RegisterTypes, routineOffset: number): Segment[] {
  const segments: Segment[] = [];
  const types = [...entryTypes];
  let prefix: string[] = [];
  let instructions: Instruction[] = [];
  for (const instruction of block.instructions) {
    instructions.push(instruction);
    const main = translate(instruction, types);
    const { target, offset } = instruction;
    types[target] = resultType(instruction, types);
    if (main.risk === "none" && main.step === undefined) prefix.push(main.code);
    else {
      segments.push({ block, instructions, prefix, main, target, offset });
      prefix = [];
      instructions = [];
    }
  }
  const offset = block.exit.op === "throw" ? block.exit.offset : (segments.at(-1)?.offset ?? routineOffset);
  return [...segments, { block, instructions, prefix, main: undefined, target: -1, offset }];
}

export function exitCode(exit: Exit, site: number, siteOf: (block: Block) => number): string {
  const jump = (block: Block): string =>
    siteOf(block) === site + 1 ? "" : `site=${siteOf(block)};continue;`;
  switch (exit.op) {
    case "jump":
      return jump(exit.to);
    case "branch":
      if (jump(exit.to) === "") return `if(!${textOf(exit.value)}){${jump(exit.otherwise)}}`;
      return `if(${textOf(exit.value)}){${jump(exit.to)}}${jump(exit.otherwise)}`;
    case "return":
      return `return ${textOf(exit.value)};`;
    case "throw":
      return `site=${site};raise(${textOf(exit.value)});break run;`;
  }
}

export function registersOf(routine: Routine): string[] {
  return Array.from({ length: routine.registers }, (_, register) => textOf(register));
}

/** What a flavour keeps besides the registers: its variables, and the code that loads and saves them. */
interface Extras {
  readonly locals?: readonly string[];
  readonly restore?: string;
  readonly leave?: string;
}

export function wrap(routine: Routine, body: string, extras: Extras = {}): string {
  const registers = registersOf(routine);
  const parameters = registers.slice(0, routine.parameters + 1);
  if (routine.variadic) parameters.push(`...${parameters.pop()}`);
  const locals = ["site=0", ...registers.slice(routine.parameters + 1), ...(extras.locals ?? [])];
  const restore = registers.map((name, register) => `${name}=saved[${register}];`).join("");
  // Fewer calls fit on the host's stack below a routine with many registers.
  const nesting = Math.ceil(HOST_REGISTERS / routine.registers);
  return [
    `function(depth,callee,${parameters}){let ${locals};`,
    `if(callee===undefined){const saved=r0.registers;callee=r0.closure;site=cpu.resumeAt;${extras.restore ?? ""}${restore}}`,
    body.includes("captures[") ? "const captures=callee[CAPTURES];" : "",
    routine.registers > MANY_REGISTERS ? `cpu.deepest=Math.min(cpu.deepest,depth+${nesting});` : "",
    `try{if(depth<=cpu.deepest)run:for(;;)switch(site){\n${body}}}catch(error){fault(error)}`,
    `return ${extras.leave ?? `leave(depth,callee,site,[${registers}])`}}`,
  ].join("");
}

/** A routine's sites in order, and the ways between them. */
export interface Layout {
  readonly segments: readonly Segment[];
  siteOf(block: Block): number;
  successors(site: number): number[];
}

export function layOut(routine: Routine): Layout {
  const types = inferTypes(routine);
  const segments = routine.blocks.flatMap((block) => {
    const entryTypes = types.get(block);
    return entryTypes ? segmentsOf(block, entryTypes, routine.offset) : [];
  });
  const firstSites = new Map<Block, number>();
  for (const [site, { block }] of segments.entries()) if (!firstSites.has(block)) firstSites.set(block, site);
  const siteOf = (block: Block): number => firstSites.get(block) ?? -1;
  const successors = (site: number): number[] =>
    segments[site].main === undefined ? successorsOf(segments[site].block).map(siteOf) : [site + 1];
  return { segments, siteOf, successors };
}

export function emit(routine: Routine, source: Source): CompiledRoutine {
  const { segments, siteOf, successors } = layOut(routine);
  const lines = segments.map(({ block, prefix, main }, site) => {
    // A label keeps the host from optimising across it, so only the sites that can be entered get one.
    const entered =
      siteOf(block) === site || main?.step !== undefined || segments[site - 1].main?.risk === "suspends";
    const label = entered ? `case ${site}:` : "";
    if (main === undefined) return `${label}${prefix.join("")}${exitCode(block.exit, site, siteOf)}\n`;
    const step = main.step === undefined ? "" : `if(${main.step}--cpu.budget<0)break run;`;
    return `${label}site=${site};${step}${prefix.join("")}${main.code}\n`;
  });
  const sites = segments.map(({ block: { handler }, target, offset }): Site => {
    const { line, column } = source.position(offset);
    return [line, column, target, handler ? siteOf(handler.block) : -1, handler?.exception ?? -1];
  });
  const flows = segments.map(({ block, instructions, main }, site): Flow => {
    const exitValue = main === undefined && block.exit.op !== "jump" ? block.exit.value : undefined;
    return {
      instructions,
      exitValue,
      successors: successors(site),
      handler: sites[site][3],
      exception: sites[site][4],
    };
  });
  const { name, kind, arity } = routine;
  return { name, kind, arity, code: wrap(routine, lines.join("")), sites, live: liveRegisters(flows) };
}
