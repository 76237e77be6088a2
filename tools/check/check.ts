// `sojourn check`: passes over a program's states, until one of them has learnt nothing new.
import { Assumptions } from "./model/assumptions.ts";
import { type Subject, World } from "./model/world.ts";
import type { Layout } from "./report/diagram.ts";
import { explainBug } from "./report/explanation.ts";
import { describeIncomplete, describeOk, listOutputs } from "./report/summary.ts";
import { findGrowth } from "./search/growth.ts";
import { Pass } from "./search/pass.ts";
import { type CheckReport, type CheckSettings, type Finding, SearchStopped } from "./settings.ts";

/** The search pauses after this many states or bytes, so that the host can show progress or stop it. */
const SLICE = 200;
const SLICE_BYTES = 16 * 2 ** 20;
/** The longest run is looked at when it is this many moves long, and each time that it has doubled. */
const FIRST_INSPECTION = 100;
/** A run that is this long, with something new in it all the while, is taken to have no end. */
const ENDLESS_DEPTH = 100_000;

export interface Progress {
  readonly states: number;
}

/** Send it a reason, as for `SearchStopped`, to stop it early. Throws a `LoadError` on bad flags. */
export type Search<Result = CheckReport> = Generator<Progress, Result, string | undefined>;

function* explore(world: World, pass: Pass, assumptions: Assumptions, settings: CheckSettings): Search<void> {
  let nextInspection = FIRST_INSPECTION;
  for (let count = 1; !assumptions.outdated && (settings.outputs || !pass.bug); count++) {
    if (pass.graph.states > settings.maxStates) {
      throw new SearchStopped(`it reached the bound of ${settings.maxStates} states (--max-states)`);
    }
    if (!pass.advance()) return pass.lookForCycles();
    const { deepest } = pass;
    if (deepest.depth > nextInspection) {
      nextInspection *= 2;
      world.lookForGarbageIn(deepest);
      if (deepest.depth > ENDLESS_DEPTH && findGrowth(deepest, true)) {
        throw new SearchStopped(`one run went on for ${deepest.depth} moves without repeating a state`);
      }
    }
    if (count % SLICE !== 0 && world.allocated < SLICE_BYTES) continue;
    world.allocated = 0;
    const reason = yield { states: pass.graph.states };
    if (reason !== undefined) throw new SearchStopped(reason);
  }
}

/** A report whose text does not list the outputs. `isWhole` says whether every state was searched. */
export type Outcome = CheckReport & { readonly isWhole: boolean };

export function* searchForOutcome(subject: Subject, layout: Layout): Search<Outcome> {
  const { settings } = subject;
  const assumptions = new Assumptions();
  let world: World | undefined;
  let pass: Pass | undefined;
  let finding: Finding | undefined;
  let stopped: string | undefined;
  try {
    do {
      while (!world?.isUpToDate) world = new World(subject, assumptions);
      assumptions.beginPass();
      pass = new Pass(world, assumptions, settings);
      try {
        yield* explore(world, pass, assumptions, settings);
      } finally {
        if (pass.bug) finding ??= explainBug(subject, pass.bug, layout);
      }
    } while (assumptions.outdated && (settings.outputs || finding === undefined));
  } catch (error) {
    if (!(error instanceof SearchStopped)) throw error;
    stopped = error.message;
  }

  const states = pass?.graph.states ?? 0;
  if (stopped !== undefined)
    finding ??= describeIncomplete(stopped, states, pass && findGrowth(pass.deepest), layout);
  const { readsClock, readsInput } = assumptions;
  finding ??= describeOk(
    settings,
    { readsClock, readsInput, drawsRandom: world?.drawsRandom ?? false },
    states,
    layout,
  );
  if (!settings.outputs) return { ...finding, states, isWhole: finding.verdict === "ok" };
  return { ...finding, states, outputs: [...(pass?.outputs ?? [])].sort(), isWhole: stopped === undefined };
}

export function* search(subject: Subject, layout: Layout): Search {
  const { isWhole, ...report } = yield* searchForOutcome(subject, layout);
  return report.outputs ? { ...report, text: report.text + listOutputs(report.outputs, isWhole) } : report;
}
