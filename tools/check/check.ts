// `sojourn check`: passes over a program's states, until one of them has learnt nothing new.
import { MEMORY_LIMIT } from "../runtime/limits.ts";
import { Assumptions } from "./model/assumptions.ts";
import { FIRST_KERNEL, fingerprintOf, SHIPPED_KERNEL } from "./model/known-kernels.ts";
import type { StateSpace, Subject } from "./model/state-space.ts";
import { World } from "./model/world.ts";
import { runPlainly } from "./plain-run.ts";
import type { Layout } from "./report/diagram.ts";
import { explainBug, type Keep } from "./report/explanation.ts";
import { Diverged } from "./report/replay.ts";
import { describeIncomplete, describeOk, describePlainFailure, listOutputs } from "./report/summary.ts";
import { Exploration } from "./search/exploration.ts";
import type { Counterexample } from "./search/findings.ts";
import { causeOfSize } from "./search/growth.ts";
import { shrink } from "./search/shrinking.ts";
import {
  type CheckReport,
  type Finding,
  hasOwnCores,
  type Search,
  SearchStopped,
  withImplied,
} from "./settings.ts";
import { directionsFor } from "./spec/directions.ts";
import { PersistentSets } from "./spec/persistent-sets.ts";
import { SpecWorld } from "./spec/world.ts";

/** A shorter schedule on the real kernel is not worth booting another machine for. */
const WORTH_SHRINKING = 12;

export interface Request extends Subject {
  /** Is given the schedule that is reported. */
  readonly keep?: Keep;
}

/** A report whose text does not list the outputs. `isWhole` says whether every state was searched. */
export type Outcome = CheckReport & { readonly isWhole: boolean };

function firstAssumptions({ kernel, settings }: Subject): Assumptions {
  const assumptions = new Assumptions();
  const isReduced = hasOwnCores(settings) && settings.reductions;
  const fingerprint = isReduced ? fingerprintOf(kernel) : "";
  if (fingerprint === FIRST_KERNEL) assumptions.note("firstKernel");
  assumptions.note(
    fingerprint === FIRST_KERNEL || fingerprint === SHIPPED_KERNEL ? "knowsKernel" : "needsKernel",
  );
  return assumptions;
}

/** Whatever the bug was found on, what is shown has happened on the real kernel. */
function explain(request: Request, bug: Counterexample, layout: Layout): Finding {
  let shown = bug;
  if (!bug.assumptions.has("needsKernel")) {
    const world = new SpecWorld(request, bug.assumptions.copy());
    shown = shrink(world, bug);
    world.goTo(world.root);
    shown = directionsFor(world, shown);
  } else if (bug.moves.length > WORTH_SHRINKING)
    shown = shrink(new World(request, bug.assumptions.copy()), bug);
  return explainBug(request, shown, layout, request.keep);
}

class Check {
  readonly assumptions: Assumptions;
  readonly exploration: Exploration;
  space: StateSpace | undefined;
  finding: Finding | undefined;

  constructor(
    private readonly request: Request,
    private readonly layout: Layout,
  ) {
    this.assumptions = firstAssumptions(request);
    this.exploration = new Exploration(this.assumptions, request.settings, () =>
      request.objection?.(this.space?.bytes),
    );
  }

  /** Throws `SearchStopped` if it cannot finish. */
  *search(): Search<void> {
    const { assumptions, exploration, request } = this;
    let reduction: PersistentSets | undefined;
    do {
      while (!this.space?.isUpToDate) {
        this.space = assumptions.has("needsKernel")
          ? new World(request, assumptions)
          : new SpecWorld(request, assumptions);
        // Stores can wait in their buffers, so which threads affect each other is not known from their moves.
        reduction =
          this.space instanceof SpecWorld && request.settings.memory === "sc"
            ? new PersistentSets(this.space)
            : undefined;
      }
      try {
        yield* exploration.run(this.space, reduction);
      } finally {
        this.explainFindings();
      }
    } while (assumptions.outdated && (request.settings.outputs || this.finding === undefined));
  }

  explainFindings(): void {
    const { findings } = this.exploration;
    const bug = findings.bug ?? (this.assumptions.outdated ? undefined : findings.minor);
    if (bug === undefined || this.finding !== undefined) return;
    try {
      this.finding = explain(this.request, bug, this.layout);
    } catch (error) {
      // The specification allows a little more than the kernel does, as in the order of waiters after `quiesce`.
      if (!(error instanceof Diverged) || bug.assumptions.has("needsKernel")) throw error;
      this.assumptions.note("diverged");
      this.assumptions.learn("needsKernel");
    }
  }
}

export function* searchForOutcome(given: Request, layout: Layout): Search<Outcome> {
  const settings = withImplied(given.settings);
  const request = { ...given, settings };
  const check = new Check(request, layout);
  const { assumptions, exploration } = check;
  let stopped: SearchStopped | undefined;
  const untilStopped = function* (search: Search<void>): Search<void> {
    try {
      yield* search;
    } catch (error) {
      if (!(error instanceof SearchStopped)) throw error;
      stopped ??= error;
    }
  };

  yield* untilStopped(check.search());
  const { space } = check;
  const states = exploration.pass?.graph.states ?? 0;
  const outputs = settings.outputs ? { outputs: [...(exploration.pass?.outputs ?? [])].sort() } : {};
  const cause = stopped && space && exploration.pass && causeOfSize(space, exploration.pass);
  // Random schedules need no memory, so they get as many moves as there were states.
  if (stopped?.isForMemory && check.finding === undefined && states > 1000) {
    exploration.forgetStates();
    yield* untilStopped(exploration.sample(states));
    check.explainFindings();
  }
  const monitor = space?.monitor;
  if (
    !stopped &&
    !check.finding &&
    monitor &&
    (monitor.usesTimeOrChance || monitor.allocated > MEMORY_LIMIT)
  ) {
    yield* untilStopped(
      (function* (): Search<void> {
        const failure = yield* runPlainly(request, exploration.hasCycles, states);
        check.finding = failure && describePlainFailure(failure, layout);
      })(),
    );
  }

  const finding =
    check.finding ??
    (stopped
      ? describeIncomplete(
          stopped.message,
          states,
          cause,
          exploration.coverage,
          assumptions,
          settings,
          layout,
        )
      : describeOk(settings, assumptions, monitor?.callers ?? new Map(), states, layout));
  return {
    ...finding,
    states,
    ...outputs,
    isWhole: settings.outputs ? stopped === undefined : finding.verdict === "ok",
  };
}

export function* search(request: Request, layout: Layout): Search {
  const { isWhole, ...report } = yield* searchForOutcome(request, layout);
  return report.outputs ? { ...report, text: report.text + listOutputs(report.outputs, isWhole) } : report;
}
