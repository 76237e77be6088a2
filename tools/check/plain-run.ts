// The search does not try every timing, every value of `Math.random`, or the limit on memory. So a program that
// depends on one of those is also run as `sojourn run` would, and is not called ok if that fails.
import { SeededChoices } from "../machine/choices.ts";
import { Machine } from "../machine/machine.ts";
import { NEVER } from "../machine/time.ts";
import type { Failure } from "../runtime/execution.ts";
import { chunkOf, piecesOf } from "../system/input.ts";
import { advanceWithin, limitsFor, SLICE } from "../system/run.ts";
import type { Subject } from "./model/state-space.ts";
import { type BugKind, type Search, SearchStopped } from "./settings.ts";

/** A program that can go on for ever gets only this many. */
const STEPS_WITHOUT_END = 5_000_000;

export interface PlainFailure {
  readonly kind: BugKind;
  readonly crash: Failure | undefined;
  readonly status: number;
  /** The end of its standard error. */
  readonly errors: string;
}

export function* runPlainly(
  subject: Subject,
  mayBeEndless: boolean,
  states: number,
): Search<PlainFailure | undefined> {
  const { firmware, kernel, first, readDisk, settings } = subject;
  const { cores, sched = "priority", quantum, memory, clock, seed } = settings;
  let errors = "";
  let crash: Failure | undefined;
  let readInput: ReturnType<typeof chunkOf> | undefined;
  const nextInput = piecesOf(() => {
    readInput ??= chunkOf(subject.input());
    return readInput();
  });
  const terminal = { interactive: false, colour: false, verbose: false };
  const machine = new Machine({
    firmware,
    kernel,
    first,
    parameters: { cores, visibleCores: cores, ownCores: false, policy: sched, quantum, ...terminal },
    memory,
    clock,
    choices: new SeededChoices(seed),
    host: { readDisk, arrivals: () => [], nextInput },
    output(channel: 1 | 2, text: string): void {
      if (channel === 2) errors = (errors + text).slice(-4000);
    },
  });
  machine.monitor = {
    notice(event): void {
      if (event.kind === "crash") crash ??= event.failure;
    },
  };
  const limits = { ...limitsFor(undefined), ...(mayBeEndless && { steps: STEPS_WITHOUT_END }) };
  while (machine.ending === undefined) {
    advanceWithin(machine, limits, NEVER, SLICE);
    if (machine.ending !== undefined) break;
    const reason = yield { states };
    const objection = reason === undefined ? subject.objection?.() : new SearchStopped(reason);
    if (objection !== undefined) throw objection;
  }
  const { outcome, status } = machine.ending;
  if (status === 0 || outcome === "limit") return undefined;
  const crashKind = crash?.error?.name === "AssertionError" ? "assertion" : "exception";
  const kind =
    outcome === "error" ? crashKind : outcome === "deadlock" || outcome === "panic" ? outcome : "exit";
  return { kind, crash: outcome === "error" ? crash : undefined, status, errors };
}
