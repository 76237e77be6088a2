// What a task set is. Its times are whole ticks of the machine's clock, so that sums and ceilings are exact.

export const TICKS_PER_MS = 10_000;

export const PROTOCOLS = ["none", "inherit", "ceiling", "pcp"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export type Step =
  | { readonly kind: "work"; readonly ticks: number }
  | { readonly kind: "lock" | "unlock"; readonly lock: string };

/** A critical section. */
export interface Section {
  readonly lock: string;
  /** It includes the sections that are nested in this one. */
  readonly length: number;
  /** The locks that the task already holds when it enters. */
  readonly outer: readonly string[];
}

export interface Body {
  readonly steps: readonly Step[];
  readonly sections: readonly Section[];
  /** The CPU time of one job. */
  readonly cost: number;
}

export interface Task extends Body {
  readonly name: string;
  /** Infinity if it has only one job. */
  readonly period: number;
  /** From a job's release. Infinity if there is none. */
  readonly deadline: number;
  readonly offset: number;
  /** Higher is more urgent. */
  readonly priority: number;
}

/** A fault in a table. `line` counts from 1. */
export class TableError extends Error {
  constructor(
    readonly line: number | null,
    message: string,
  ) {
    super(message);
  }
}

export function toMs(ticks: number): number {
  return ticks / TICKS_PER_MS;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function isPeriodic({ period }: Task): boolean {
  return period !== Infinity;
}

/** When job number `job` is released, counting from 0. */
export function releaseOf({ offset, period }: Task, job: number): number {
  return job === 0 ? offset : offset + job * period;
}

/** How many jobs are released in a time of this length that begins with one. */
export function jobsWithin(task: Task, length: number): number {
  return length <= 0 ? 0 : isPeriodic(task) ? Math.ceil(length / task.period) : 1;
}

/** Each lock's ceiling: the highest priority among its users. */
export function ceilingsOf(tasks: readonly Task[]): Map<string, number> {
  const ceilings = new Map<string, number>();
  for (const { sections, priority } of tasks)
    for (const { lock } of sections) ceilings.set(lock, Math.max(ceilings.get(lock) ?? 0, priority));
  return ceilings;
}

export function utilisationOf(tasks: readonly Task[]): number {
  return sum(tasks.map(({ cost, period }) => cost / period));
}

/** The least common multiple of the periods, or Infinity if a number cannot hold it exactly. */
export function hyperperiodOf(tasks: readonly Task[]): number {
  let multiple = 1;
  for (const { period } of tasks.filter(isPeriodic)) {
    let [divisor, rest] = [multiple, period];
    while (rest > 0) [divisor, rest] = [rest, divisor % rest];
    multiple *= period / divisor;
    if (multiple > Number.MAX_SAFE_INTEGER) return Infinity;
  }
  return multiple;
}
