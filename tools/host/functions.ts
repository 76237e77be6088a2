// The functions of "sojourn/host", on any installation. `api.d.ts` says what they do.
import { fileURLToPath } from "node:url";
import { checkWithinBounds, WIDTH_WITHOUT_TERMINAL } from "../check/bounds.ts";
import { DEFAULT_CHECK } from "../check/settings.ts";
import { LoadError } from "../loader/errors.ts";
import { withSources } from "../platform/sources.ts";
import { piecesOfText } from "../system/input.ts";
import { isNumericOption, unmetRange } from "../system/ranges.ts";
import { limitsFor, runForReport } from "../system/run.ts";
import { DEFAULT_SETTINGS } from "../system/settings.ts";
import type { Job, System } from "../system/system.ts";
import type { CheckOptions, CheckReport, MachineOptions, RunOptions, RunReport } from "./api.d.ts";

export interface Installation {
  /** Where Sojourn is installed. */
  readonly root: string;
  readonly system: System;
}

const TEXTS = ["input", "directory", "sched", "kernel", "overlay"];
const MACHINE_OPTIONS = [...TEXTS, "argv", "cores", "seed", "quantum", "memory", "clock"];
const RUN_OPTIONS = [...MACHINE_OPTIONS, "maxTime"];
const CHECK_OPTIONS = [...MACHINE_OPTIONS, ...Object.keys(DEFAULT_CHECK), "timeout", "full"];

function unmetExpectation(name: string, value: unknown): string | undefined {
  if (isNumericOption(name)) return unmetRange(name, value);
  if (name === "memory") return value === "sc" || value === "tso" ? undefined : '"sc" or "tso"';
  if (name === "clock") return value === "real" || value === "ideal" ? undefined : '"real" or "ideal"';
  if (name === "argv") {
    return Array.isArray(value) && value.every((word) => typeof word === "string")
      ? undefined
      : "a list of strings";
  }
  const type = TEXTS.includes(name) ? "string" : "boolean";
  return typeof value === type ? undefined : `a ${type}`;
}

/** The options that were given. A misspelt one is refused, or a test could pass without checking what it meant to. */
function validated<Options extends MachineOptions>(options: Options, known: readonly string[]): Options {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!known.includes(name))
      throw new LoadError(`there is no option "${name}". There are: ${[...new Set(known)].join(", ")}`);
    const expected = unmetExpectation(name, value);
    if (expected !== undefined) throw new LoadError(`the option ${name} must be ${expected}`);
  }
  return Object.fromEntries(given) as Options;
}

function jobFor(root: string, program: string | URL, options: MachineOptions): Job {
  const path = program instanceof URL ? fileURLToPath(program) : String(program);
  return withSources(root, {
    ...DEFAULT_SETTINGS,
    argv: [],
    directory: process.cwd(),
    ...options,
    program: path,
  });
}

export function runOn(
  { root, system }: Installation,
  program: string | URL,
  options: RunOptions = {},
): RunReport {
  const given = validated(options, RUN_OPTIONS);
  return runForReport(
    system.bootFor(jobFor(root, program, given)),
    limitsFor(given.maxTime),
    piecesOfText(given.input ?? ""),
  );
}

export function checkOn(
  { root, system }: Installation,
  program: string | URL,
  options: CheckOptions = {},
): CheckReport {
  const given = validated(options, CHECK_OPTIONS);
  const input = (): Uint8Array => new TextEncoder().encode(given.input ?? "");
  const job = { ...jobFor(root, program, given), ...DEFAULT_CHECK, ...given, input };
  const search = checkWithinBounds(system, job, {
    width: WIDTH_WITHOUT_TERMINAL,
    colour: false,
    full: given.full ?? false,
  });
  for (;;) {
    const step = search.next();
    if (step.done) return step.value;
  }
}
