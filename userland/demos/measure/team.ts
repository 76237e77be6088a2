// Runs pinned threads from a common start, and reads the clock and the machine's counts around them.
import {
  Atomic,
  busTransactions,
  getPriority,
  now,
  park,
  Semaphore,
  SysError,
  setAffinity,
  setPriority,
  spawn,
  work,
} from "sojourn";
import { readTable } from "../../common/proc.ts";

/** How often a thread at the start looks whether the others have come. */
const POLL_MS = 0.1;
const MOST_URGENT = 63;

export interface Team {
  readonly threads: number;
  /** Thread i is pinned to core i % cores. */
  readonly cores: number;
  /** Threads that are still at it after this long are killed. */
  readonly limitMs?: number;
}

export interface Member {
  readonly index: number;
  readonly core: number;
  /** When all began. */
  readonly start: number;
  /** Passes the time without a system call, which would disturb the others. It is left out of `cpuMs`. */
  idleUntil(time: number): void;
}

export interface Costs {
  /** From the start until the last thread was done. */
  readonly ms: number;
  /** Of all threads together, in the kernel too. */
  readonly cpuMs: number;
  readonly transactions: number;
}

interface Reading {
  readonly time: number;
  readonly transactions: number;
}

function takeReading(): Reading {
  return { time: now(), transactions: busTransactions() };
}

function cpuTimeOf(ids: readonly number[]): number {
  const rows = readTable("threads").filter(({ tid }) => ids.includes(Number(tid)));
  return rows.reduce((sum, { time }) => sum + Number(time), 0);
}

/** Leaves the caller pinned to core 0, from where it adds no bus traffic to a trial on one core. */
export function runTeam(team: Team, body: (member: Member) => void): Costs {
  const own = getPriority();
  const priority = Math.min(own, MOST_URGENT - 1);
  setAffinity(0);
  // The caller must be able to take a core from a team that only spins.
  setPriority(priority + 1);
  const costs = lead(team, priority, body);
  setPriority(own);
  return costs;
}

function lead(
  { threads, cores, limitMs = Infinity }: Team,
  priority: number,
  body: (member: Member) => void,
): Costs {
  const arrived = new Atomic(0);
  const finished = new Atomic(0);
  const allDone = new Semaphore(0, { name: "all done" });
  const idleMs = new Array<number>(threads).fill(0);
  let start = Infinity;
  let first: Reading | undefined;
  let last: Reading | undefined;

  // The start is set when each core has a thread running, and the caller has made all the others.
  const arrive = (): void => {
    if (arrived.fetchAndAdd(1) === Math.min(threads, cores)) start = now() + 2 * POLL_MS;
  };

  const takePart = (index: number): void => {
    const idleUntil = (time: number): void => {
      const ms = Math.max(0, time - now());
      idleMs[index] += ms;
      work(ms);
    };
    if (index < cores) arrive();
    while (start === Infinity) idleUntil(now() + POLL_MS);
    idleUntil(start);
    first ??= { time: start, transactions: busTransactions() };
    try {
      body({ index, core: index % cores, start, idleUntil });
    } catch (error) {
      // The team is killed one by one, so the mutex of one may yet pass to another.
      if (!(error instanceof SysError && error.code === "EOWNERDEAD")) throw error;
    }
    if (finished.fetchAndAdd(1) === threads - 1) {
      last = takeReading();
      allDone.post();
    }
    // A thread that has ended is no longer in /proc.
    park();
  };

  const members = idleMs.map((_, index) =>
    spawn(() => takePart(index), { name: `worker${index}`, cpu: index % cores, priority }),
  );
  arrive();
  // Until the start is set, all that is known is that the limit lies at least `limitMs` ahead.
  while (last === undefined && now() < start + limitMs)
    allDone.timedWait(Math.min(limitMs, start + limitMs - now()));
  const end = last ?? takeReading();
  const cpuMs = cpuTimeOf(members.map(({ id }) => id));
  for (const member of members) member.kill();
  return {
    ms: end.time - start,
    cpuMs: idleMs.reduce((left, ms) => left - ms, cpuMs),
    transactions: end.transactions - (first ?? end).transactions,
  };
}
