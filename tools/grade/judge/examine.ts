// Carries out one test on one submission: its seeded runs, and then the checker if the test asks for it.
import { type CheckSettings, DEFAULT_CHECK } from "../../check/settings.ts";
import { LoadError } from "../../loader/errors.ts";
import type { Sources } from "../../system/sources.ts";
import { DEFAULT_SETTINGS, type Job, type System } from "../../system/system.ts";
import { ENTRY, KIT, machineSeed, programOf, receiptOf, type Task } from "../programs.ts";
import type { Tree } from "../tree.ts";
import { judgeSchedules } from "./checking.ts";
import { type Finding, printable } from "./finding.ts";
import { judgeRun } from "./running.ts";
import { sealedSources } from "./sources.ts";

/** Backtrace lines that say nothing about the test or the submission. */
const SCAFFOLDING = new RegExp(`^ +at (\\S+ \\()?(${KIT}|${ENTRY}):.*(\\n|$)`, "gm");

function jobFor(sources: Sources, task: Task, cores: number, round: number): Job {
  const { sched = DEFAULT_SETTINGS.sched, quantum = DEFAULT_SETTINGS.quantum, memory = "sc" } = task.test;
  const seed = machineSeed(task, cores, round);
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

function attempt(words: readonly string[], judge: () => Finding | undefined): Finding | undefined {
  try {
    const finding = judge();
    return finding && { ...finding, words };
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    return {
      message: "expected the kernel and the test to compile, but they do not",
      details: error.message,
      words,
    };
  }
}

function firstFailure(system: System, sources: Sources, task: Task): Finding | undefined {
  const { test } = task;
  const receipt = receiptOf(task);
  for (let round = 0; round < test.seeds; round++) {
    for (const cores of test.cores) {
      const job = jobFor(sources, task, cores, round);
      const finding = attempt(["run", ...flagsFor(task, job)], () => judgeRun(system, job, test, receipt));
      if (finding) return finding;
    }
  }
  if (test.check === undefined) return undefined;
  const job = {
    ...jobFor(sources, task, test.check.cores, 0),
    ...DEFAULT_CHECK,
    ...test.check,
    sched: test.sched,
  };
  return attempt(["check", ...flagsFor(task, job), ...checkFlags(job)], () =>
    judgeSchedules(system, job, receipt),
  );
}

/** Null if the test passes. */
export function examine(system: System, shipped: Tree, task: Task): Finding | null {
  const finding = firstFailure(system, sealedSources(shipped, task.work, programOf(shipped, task)), task);
  if (finding === undefined) return null;
  const details = printable(finding.details.replace(SCAFFOLDING, "")).trimEnd();
  return { ...finding, message: printable(finding.message), details };
}
