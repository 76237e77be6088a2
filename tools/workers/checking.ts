// A search in a worker, as `sojourn check --save` makes it.
import { takeMessages } from "../browser/tasks.ts";
import { checkWithinBounds, WIDTH_WITHOUT_TERMINAL } from "../check/bounds.ts";
import type { Account } from "../check/report/explanation.ts";
import type { Schedule } from "../check/report/schedule.ts";
import type { CheckReport } from "../check/settings.ts";
import type { Tree } from "../grade/tree.ts";
import { checkSettingsOf } from "../project/flags.ts";
import { jobFor, type Subject } from "../project/sources.ts";
import type { SavedRun } from "../saved/format.ts";
import { Recorder } from "../saved/recorder.ts";
import type { System } from "../system/system.ts";

const PROGRESS_EVERY_MS = 100;

export interface CheckResult {
  readonly report: CheckReport;
  /** Missing if there is no bug, or if it was a plain run that failed. */
  readonly counterexample?: { readonly account: Account; readonly saved: SavedRun };
}

export interface Watcher {
  isInterrupted(): boolean;
  progress(states: number): void;
}

/** Throws a `LoadError` if the program does not compile. */
export async function check(
  system: System,
  shipped: Tree,
  subject: Subject,
  watcher: Watcher,
): Promise<CheckResult> {
  const job = { ...jobFor(shipped, subject), ...checkSettingsOf(subject.flags) };
  const [recorder, input] = [new Recorder(), new Uint8Array()];
  let found: { schedule: Schedule; account: Account } | undefined;
  const keep = (schedule: Schedule, account: Account): void => {
    found = { schedule, account };
  };
  const search = checkWithinBounds(
    system,
    { ...job, sources: recorder.copying(job.sources), input: () => input, keep },
    { width: WIDTH_WITHOUT_TERMINAL, colour: false, full: subject.flags.full },
  );
  let [step, shownAt] = [search.next(), Number.NEGATIVE_INFINITY];
  while (!step.done) {
    if (performance.now() - shownAt > PROGRESS_EVERY_MS) {
      shownAt = performance.now();
      watcher.progress(step.value.states);
    }
    await takeMessages();
    step = search.next(watcher.isInterrupted() ? "it was interrupted" : undefined);
  }
  const report = step.value;
  if (found === undefined) return { report };
  const title = `check ${subject.program}`;
  const saved = recorder.savedCounterexample(title, job, { schedule: found.schedule, report, input });
  return { report, counterexample: { account: found.account, saved } };
}
