// Checks a program on the host, within bounds on time and memory.
import { getHeapStatistics } from "node:v8";
import { type Progress, type Search, search } from "../check/check.ts";
import type { Subject } from "../check/model/world.ts";
import type { Layout } from "../check/report/diagram.ts";
import type { CheckReport, CheckSettings } from "../check/settings.ts";
import { collectGarbage } from "./memory.ts";
import type { Job, System } from "./system.ts";

export const WIDTH_WITHOUT_TERMINAL = 100;
const MOST_MEMORY = 1.5 * 2 ** 30;
/** A search that still uses more of its limit than this after a collection would do little but collect. */
const MOST_AFTER_COLLECTING = 0.85;

export interface CheckJob extends Omit<Job, "sched">, CheckSettings {
  /** In seconds of the wall clock. */
  readonly timeout?: number;
  /** All of standard input. It is asked for only if the program reads. */
  readonly input: () => Uint8Array;
  readonly keep?: Subject["keep"];
}

function memoryInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** The host cannot survive running out of memory, so the search stops well short of that. */
function memoryObjection(): string | undefined {
  const limit = Math.min(MOST_MEMORY, 0.6 * getHeapStatistics().heap_size_limit);
  if (memoryInUse() <= limit) return undefined;
  // It may be garbage, and not even the search's own.
  collectGarbage();
  return memoryInUse() > MOST_AFTER_COLLECTING * limit
    ? `it reached the memory limit of ${Math.round(limit / 2 ** 20)} MiB`
    : undefined;
}

/** Throws a `LoadError` if the program does not compile. */
export function* checkWithinBounds(system: System, job: CheckJob, layout: Layout): Search {
  const start = performance.now();
  let input: Uint8Array | undefined;
  const readOnce = (): Uint8Array => {
    input ??= job.input();
    return input;
  };
  const running = search({ ...system.load(job), settings: job, input: readOnce, keep: job.keep }, layout);
  let step: IteratorResult<Progress, CheckReport> = running.next();
  while (!step.done) {
    const isLate = performance.now() - start > 1000 * (job.timeout ?? Number.POSITIVE_INFINITY);
    const reason =
      (yield step.value) ?? (isLate ? `its ${job.timeout} s were up (--timeout)` : memoryObjection());
    step = running.next(reason);
  }
  return step.value;
}
