// Checks a program within bounds on time and memory.

import type { Job, System } from "../system/system.ts";
import { type Progress, type Search, search } from "./check.ts";
import type { Subject } from "./model/world.ts";
import type { Layout } from "./report/diagram.ts";
import type { CheckReport, CheckSettings } from "./settings.ts";

export const WIDTH_WITHOUT_TERMINAL = 100;

export interface CheckJob extends Omit<Job, "sched">, CheckSettings {
  /** In seconds of the wall clock. */
  readonly timeout?: number;
  /** All of standard input. It is asked for only if the program reads. */
  readonly input: () => Uint8Array;
  readonly keep?: Subject["keep"];
}

function memoryObjection({ platform }: System): string | undefined {
  const limit = platform.exhaustedSearchMemory();
  return limit === undefined
    ? undefined
    : `it reached the memory limit of ${Math.round(limit / 2 ** 20)} MiB`;
}

/** Throws a `LoadError` if the program does not compile. */
export function* checkWithinBounds(system: System, job: CheckJob, layout: Layout): Search {
  const start = system.platform.now();
  let input: Uint8Array | undefined;
  const readOnce = (): Uint8Array => {
    input ??= job.input();
    return input;
  };
  const running = search({ ...system.load(job), settings: job, input: readOnce, keep: job.keep }, layout);
  let step: IteratorResult<Progress, CheckReport> = running.next();
  while (!step.done) {
    const isLate = system.platform.now() - start > 1000 * (job.timeout ?? Number.POSITIVE_INFINITY);
    const reason =
      (yield step.value) ?? (isLate ? `its ${job.timeout} s were up (--timeout)` : memoryObjection(system));
    step = running.next(reason);
  }
  return step.value;
}
