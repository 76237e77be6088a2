// Checks a program within bounds on time and memory.

import type { Job, System } from "../system/system.ts";
import { type Request, search } from "./check.ts";
import type { Layout } from "./report/diagram.ts";
import { type CheckSettings, type Search, SearchStopped } from "./settings.ts";

export const WIDTH_WITHOUT_TERMINAL = 100;

export interface CheckJob extends Omit<Job, "sched">, CheckSettings {
  /** In seconds of the wall clock. */
  readonly timeout?: number;
  /** All of standard input. It is asked for only if the program reads. */
  readonly input: () => Uint8Array;
  readonly keep?: Request["keep"];
}

/** Throws a `LoadError` if the program does not compile. */
export function* checkWithinBounds(system: System, job: CheckJob, layout: Layout): Search {
  const { platform } = system;
  const start = platform.now();
  let input: Uint8Array | undefined;
  const readOnce = (): Uint8Array => {
    input ??= job.input();
    return input;
  };
  const objection = (bytes = 0): SearchStopped | undefined => {
    if (platform.now() - start > 1000 * (job.timeout ?? Number.POSITIVE_INFINITY))
      return new SearchStopped(`its ${job.timeout} s were up (--timeout)`);
    const { countedMemory = Number.POSITIVE_INFINITY } = platform;
    const limit = bytes > countedMemory ? countedMemory : platform.exhaustedSearchMemory();
    if (limit === undefined) return undefined;
    return new SearchStopped(`it reached the memory limit of ${Math.round(limit / 2 ** 20)} MiB`, true);
  };
  return yield* search(
    { ...system.load(job), settings: job, input: readOnce, keep: job.keep, objection },
    layout,
  );
}
