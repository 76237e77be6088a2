// Runs a task set: a thread for each task and a mutex for each lock, all on one core.
import {
  getcpu,
  Mutex,
  markTrace,
  now,
  readTrace,
  Semaphore,
  type StampedEvent,
  SysError,
  setAffinity,
  setDeadline,
  setPriority,
  sleepUntil,
  spawn,
  startTrace,
  stopTrace,
  work,
} from "sojourn";
import { originMark } from "../../base/trace/origin.ts";
import {
  ceilingsOf,
  jobsWithin,
  type Protocol,
  releaseOf,
  sum,
  type Task,
  TICKS_PER_MS,
  toMs,
} from "./task.ts";

const [LOWEST_PRIORITY, HIGHEST_PRIORITY] = [0, 63];
/** Time enough to create a thread or a mutex, and for the thread to go to sleep. */
const SETUP_MS = 0.25;

/** All times are in ticks from the first instant of the set. */
export interface Plan {
  readonly protocol: Protocol;
  /** Jobs are released before this. */
  readonly until: number;
  /** The ends of jobs that are released up to this are kept. Memory grows with nothing else, but the trace. */
  readonly keepUntil: number;
  /** The trace is kept up to this. Without it there is none. */
  readonly traceUntil?: number;
}

export interface Outcome {
  readonly jobs: number;
  finished: number;
  /** The longest response time among the jobs that finished. */
  worst: number | null;
  /** Jobs that ended late, or never. */
  missed: number;
  /** The number of the first of them. */
  firstMissed: number | null;
  readonly finishes: number[];
}

export interface Deadlock {
  readonly time: number;
  /** Each waits for a lock that the next holds, and the last for one of the first's. */
  readonly cycle: readonly { readonly task: string; readonly lock: string }[];
}

export interface Trace {
  readonly events: StampedEvent[];
  readonly lost: number;
  /** The machine's time at the set's first instant, and at the trace's end. In milliseconds. */
  readonly origin: number;
  readonly until: number;
}

export interface Result {
  /** For each task, as are `threads`. */
  readonly outcomes: readonly Outcome[];
  readonly threads: readonly number[];
  readonly deadlock: Deadlock | null;
  readonly trace: Trace | null;
}

/** Who holds and who wants each lock. The kernel would end a deadlocked process, and this one has to report. */
class LockTable {
  private readonly mutexes = new Map<string, Mutex>();
  private readonly holders = new Map<string, Task>();
  private readonly requests = new Map<Task, { lock: string; time: number }>();

  constructor(tasks: readonly Task[], protocol: Protocol) {
    // The ceiling counts only under the two protocols that have one.
    for (const [name, ceiling] of ceilingsOf(tasks))
      this.mutexes.set(name, new Mutex({ name, protocol, ceiling }));
  }

  lock(task: Task, lock: string, time: number): void {
    this.requests.set(task, { lock, time });
    this.mutexes.get(lock)?.lock();
    this.requests.delete(task);
    this.holders.set(lock, task);
  }

  unlock(lock: string): void {
    this.holders.delete(lock);
    this.mutexes.get(lock)?.unlock();
  }

  /** The deadlock that `task` is part of or waits behind, if any. */
  deadlockOf(task: Task): Deadlock | null {
    const chain: { task: string; lock: string; time: number }[] = [];
    for (let next: Task | undefined = task; next !== undefined; ) {
      const { name } = next;
      const first = chain.findIndex((link) => link.task === name);
      if (first >= 0)
        return { cycle: chain.slice(first), time: Math.max(...chain.slice(first).map(({ time }) => time)) };
      const request = this.requests.get(next);
      if (request === undefined) break;
      chain.push({ task: name, ...request });
      next = this.holders.get(request.lock);
    }
    return null;
  }
}

function noteEnd(task: Task, outcome: Outcome, end: number, { keepUntil }: Plan): void {
  const job = outcome.finished++;
  const release = releaseOf(task, job);
  outcome.worst = Math.max(outcome.worst ?? 0, end - release);
  if (release <= keepUntil) outcome.finishes.push(end);
  if (end - release <= task.deadline) return;
  outcome.missed++;
  outcome.firstMissed ??= job;
}

export function runTasks(tasks: readonly Task[], plan: Plan): Result {
  const cpu = getcpu();
  setAffinity(cpu);
  setPriority(HIGHEST_PRIORITY);
  if (plan.traceUntil !== undefined) startTrace();
  const locks = new LockTable(tasks, plan.protocol);
  const outcomes = tasks.map(
    (task): Outcome => ({
      jobs: jobsWithin(task, plan.until - task.offset),
      finished: 0,
      worst: null,
      missed: 0,
      firstMissed: null,
      finishes: [],
    }),
  );
  const start = Math.ceil(now() + SETUP_MS * (tasks.length + 1)) * TICKS_PER_MS;
  const elapsed = (): number => Math.round(now() * TICKS_PER_MS) - start;
  markTrace(originMark(toMs(start)));

  let trace = null as Trace | null;
  let traceUntil = plan.traceUntil ?? Infinity;
  function endTrace(until: number): void {
    traceUntil = Infinity;
    trace = { ...readTrace(), origin: toMs(start), until };
    stopTrace();
  }

  function runJobs(task: Task, outcome: Outcome): void {
    for (let job = 0; job < outcome.jobs; job++) {
      const release = start + releaseOf(task, job);
      // The deadline comes first, so that under edf the thread wakes with it.
      setDeadline(task.deadline === Infinity ? null : toMs(release + task.deadline));
      sleepUntil(toMs(release));
      // A job ends with its work. A last unlock takes no time, but may well cost the thread its core.
      let end = 0;
      for (const step of task.steps) {
        if (step.kind === "work") {
          work(toMs(step.ticks));
          end = elapsed();
        } else if (step.kind === "lock") locks.lock(task, step.lock, elapsed());
        else locks.unlock(step.lock);
      }
      noteEnd(task, outcome, end, plan);
      if (end > traceUntil) endTrace(now());
    }
  }

  const allDone = new Semaphore(0, { name: "all done" });
  const unfinished = (): Task[] =>
    tasks.filter((_, index) => outcomes[index].finished < outcomes[index].jobs);
  let running = tasks.length;
  const threads = tasks.map((task, index) => {
    const body = (): void => {
      try {
        runJobs(task, outcomes[index]);
      } catch (error) {
        // Killing one thread of a deadlock hands its mutex to the next.
        if (!(error instanceof SysError && error.code === "EOWNERDEAD")) throw error;
      }
      if (--running === 0) allDone.post();
    };
    return spawn(body, { name: task.name, priority: task.priority, cpu });
  });

  // This thread stays out of the way. It looks for a deadlock only once the tasks should have finished.
  setPriority(LOWEST_PRIORITY);
  const patience = toMs(plan.until + sum(tasks.map(({ cost }) => cost))) + SETUP_MS * tasks.length + 2;
  while (!allDone.timedWait(patience) && unfinished().some((task) => locks.deadlockOf(task) === null));
  setPriority(HIGHEST_PRIORITY);
  // Whatever thread is left is deadlocked, and would stay as it is to the end of the picture.
  if (traceUntil !== Infinity) endTrace(Math.max(now(), toMs(start + traceUntil)));

  const deadlocks = unfinished().flatMap((task) => locks.deadlockOf(task) ?? []);
  const [deadlock = null] = deadlocks.sort((one, other) => one.time - other.time);
  outcomes.forEach((outcome, index) => {
    if (outcome.finished === outcome.jobs) return;
    outcome.missed += outcome.jobs - outcome.finished;
    outcome.firstMissed ??= outcome.finished;
    threads[index].kill();
  });
  return { outcomes, threads: threads.map(({ id }) => id), deadlock, trace };
}
