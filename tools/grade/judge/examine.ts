// Carries out one test on one submission: its seeded runs, and then the checker if the test asks for it.
import { type CheckSettings, DEFAULT_CHECK } from "../../check/settings.ts";
import { LoadError } from "../../loader/errors.ts";
import { DEFAULT_SETTINGS } from "../../system/settings.ts";
import type { Sources } from "../../system/sources.ts";
import type { Job, System } from "../../system/system.ts";
import { machineSeed, programOf, receiptOf, type Supplies, type Task } from "../programs.ts";
import { judgeSchedules } from "./checking.ts";
import { printable, type Result } from "./finding.ts";
import { checkImports } from "./imports.ts";
import { judgeRun } from "./running.ts";
import { sealedSources } from "./sources.ts";

export interface Grader extends Supplies {
  readonly system: System;
}

function jobFor(grader: Grader, sources: Sources, task: Task, cores: number, round: number): Job {
  const { sched = DEFAULT_SETTINGS.sched, quantum = DEFAULT_SETTINGS.quantum, memory = "sc" } = task.test;
  const seed = machineSeed(grader, task, cores, round);
  return { sources, argv: [], cores, seed, sched, quantum, memory };
}

function flagsFor({ test }: Task, { cores, seed }: Pick<Job, "cores" | "seed">): string[] {
  const { sched, quantum, memory } = test;
  return Object.entries({ cores, seed, sched, quantum, memory }).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
}

function checkFlags({ inKernel, races, starvation, spurious, maxStates }: CheckSettings): string[] {
  const switches = {
    "--in-kernel": inKernel,
    "--no-races": !races,
    "--starvation": starvation,
    "--spurious": spurious,
  };
  return [
    ...Object.entries(switches).flatMap(([flag, isOn]) => (isOn ? [flag] : [])),
    "--max-states",
    String(maxStates),
  ];
}

/** `words` are the command and flags that do what `judge` does. */
function attempt(words: readonly string[] | undefined, judge: () => Result): Result {
  try {
    const { finding, search } = judge();
    if (finding === null) return { finding, search };
    return {
      finding: { message: printable(finding.message), details: printable(finding.details).trimEnd(), words },
      search,
    };
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    const details = printable(error.message);
    const message = "expected the submission and the test to compile, but they do not";
    return { finding: { message, details, words, error: `it does not compile: ${details.split("\n")[0]}` } };
  }
}

function judgeImports(system: System, sources: Sources, { homework }: Task): Result {
  const program = homework ? system.load({ sources, argv: [] }).first.program : [];
  const module = program.find(({ file }) => file.name === homework?.file);
  if (module) checkImports(module, homework?.imports);
  return { finding: null };
}

export function examine(grader: Grader, task: Task): Result {
  const { system, shipped } = grader;
  const { test, homework } = task;
  const receipt = receiptOf(grader, task);
  const sources = sealedSources(shipped, homework ? undefined : task.work, programOf(grader, task, receipt));
  const imports = attempt(undefined, () => judgeImports(system, sources, task));
  if (imports.finding) return imports;

  for (let round = 0; round < test.seeds; round++) {
    for (const cores of test.cores) {
      const job = jobFor(grader, sources, task, cores, round);
      const result = attempt(["run", ...flagsFor(task, job)], () => ({
        finding: judgeRun(system, job, test, receipt),
      }));
      if (result.finding) return result;
    }
  }
  if (test.check === undefined) return { finding: null };
  const job = {
    ...jobFor(grader, sources, task, test.check.cores, 0),
    ...DEFAULT_CHECK,
    ...test.check,
    sched: test.sched,
  };
  return attempt(["check", ...flagsFor(task, job), ...checkFlags(job)], () =>
    judgeSchedules(system, job, receipt),
  );
}
