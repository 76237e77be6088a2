// `sojourn check`: passes over a program's states, until one of them has learnt nothing new.
import { Knowledge } from "./model/knowledge.ts";
import { type Subject, World } from "./model/world.ts";
import type { Layout } from "./report/diagram.ts";
import { explainBug } from "./report/explanation.ts";
import { describeIncomplete, describeOk, listOutputs } from "./report/summary.ts";
import { findGrowth } from "./search/growth.ts";
import { Pass } from "./search/pass.ts";
import { type CheckReport, type Finding, SearchStopped } from "./settings.ts";

/** States between two pauses, at which the host shows progress and may stop the search. */
const SLICE = 200;
const SLICE_BYTES = 16 * 2 ** 20;
/** A run that is this many moves long, with something new in it all the while, is taken to have no end. */
const ENDLESS_DEPTH = 100_000;

export interface Progress {
  readonly states: number;
  readonly depth: number;
}

/** Send it a reason to stop early, as for `SearchStopped`. Throws a `LoadError` on bad flags. */
export type Search = Generator<Progress, CheckReport, string | undefined>;

export function* search(subject: Subject, layout: Layout): Search {
  const { settings } = subject;
  const knowledge = new Knowledge();
  let world: World | undefined;
  let pass: Pass | undefined;
  let bug: Finding | undefined;
  let stopped: string | undefined;

  function* explore(explored: World, current: Pass): Generator<Progress, void, string | undefined> {
    let depthLimit = ENDLESS_DEPTH;
    for (let count = 1; !knowledge.outdated && (settings.outputs || !current.bug); count++) {
      if (!current.advance()) return current.lookForCycles();
      if (current.graph.states > settings.maxStates) {
        throw new SearchStopped(`it reached the bound of ${settings.maxStates} states (--max-states)`);
      }
      if (current.deepest.depth > depthLimit) {
        if (findGrowth(current.deepest, true))
          throw new SearchStopped(`one run went on for ${depthLimit} moves without repeating a state`);
        depthLimit *= 2;
      }
      if (count % SLICE !== 0 && explored.allocated < SLICE_BYTES) continue;
      explored.allocated = 0;
      const reason = yield { states: current.graph.states, depth: current.deepest.depth };
      if (reason !== undefined) throw new SearchStopped(reason);
    }
  }

  try {
    let hadInput = false;
    do {
      if (world === undefined || hadInput !== knowledge.readsInput) {
        hadInput = knowledge.readsInput;
        world = new World(subject, knowledge);
      }
      knowledge.beginPass();
      knowledge.outdated = hadInput !== knowledge.readsInput;
      if (knowledge.outdated) continue;
      pass = new Pass(world, knowledge, settings);
      try {
        yield* explore(world, pass);
      } finally {
        if (pass.bug) bug ??= explainBug(subject, pass.bug, layout);
      }
    } while (knowledge.outdated && (settings.outputs || bug === undefined));
  } catch (error) {
    if (!(error instanceof SearchStopped)) throw error;
    stopped = error.message;
  }

  const states = pass?.graph.states ?? 0;
  const { readsClock, readsInput } = knowledge;
  const usage = { readsClock, readsInput, drawsRandom: world?.drawsRandom ?? false };
  const finding =
    bug ??
    (stopped === undefined
      ? describeOk(settings, usage, states, layout)
      : describeIncomplete(stopped, states, pass && findGrowth(pass.deepest), layout));
  if (!settings.outputs) return { ...finding, states };
  const outputs = [...(pass?.outputs ?? [])].sort();
  return { ...finding, states, outputs, text: finding.text + listOutputs(outputs, stopped === undefined) };
}
