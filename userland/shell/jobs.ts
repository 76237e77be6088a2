// Jobs: the processes of one pipeline, and the table of those that run in the background.
import { type Ending, pollProcess, SysError, waitProcess } from "sojourn";

export class Job {
  /** Its process group, which is named after its first process. 0 until that has started. */
  group = 0;
  readonly pids: number[] = [];
  /** The last stage gives the job its status: a process, or the status of a stage that needed none. */
  last: { readonly pid: number } | { readonly status: number } = { status: 0 };
  private readonly endings = new Map<number, Ending>();

  constructor(readonly text: string) {}

  add(pid: number): void {
    this.group ||= pid;
    this.pids.push(pid);
  }

  /** Collects the processes that have ended, or with `block` waits for all. True once none is left. */
  collect(block: boolean): boolean {
    for (const pid of this.pids) {
      const ending = this.endings.get(pid) ?? (block ? waitProcess(pid) : pollProcess(pid));
      if (ending !== null) this.endings.set(pid, ending);
    }
    return this.endings.size === this.pids.length;
  }

  /** Only meaningful once the job has ended. */
  get status(): number {
    return "status" in this.last ? this.last.status : (this.endings.get(this.last.pid)?.status ?? 0);
  }

  endedBy(reason: Ending["reason"]): boolean {
    return [...this.endings.values()].some((ending) => ending.reason === reason);
  }

  describeState(): string {
    if (!this.collect(false)) return "Running";
    if (this.status === 0) return "Done";
    if (this.endedBy("killed")) return "Killed";
    if (this.endedBy("deadlock")) return "Deadlocked";
    return this.endedBy("error") ? "Crashed" : `Exit ${this.status}`;
  }
}

export class JobTable {
  /** By job number, oldest first. */
  private readonly numbered = new Map<number, Job>();
  /** Outlives a job's place in the table, so that `wait $!` can still give its status. */
  private readonly byPid = new Map<number, Job>();

  /** Returns the job's number. */
  add(job: Job): number {
    const number = Math.max(0, ...this.numbered.keys()) + 1;
    this.numbered.set(number, job);
    for (const pid of job.pids) this.byPid.set(pid, job);
    return number;
  }

  all(): Job[] {
    return [...this.numbered.values()];
  }

  remove(job: Job): void {
    for (const [number, other] of this.numbered) if (other === job) this.numbered.delete(number);
  }

  /** `name` is `%N`, `%%` for the newest job, or the id of one of a job's processes. */
  find(name: string): Job {
    let job = name.startsWith("%") ? this.numbered.get(Number(name.slice(1))) : this.byPid.get(Number(name));
    if (name === "%%") job = this.all().at(-1);
    if (job !== undefined) return job;
    throw new SysError("ESRCH", name === "%%" ? "there are no jobs" : `there is no job ${name}`);
  }

  /** A line for each job that has ended, and if asked for the others too. An ending is reported once. */
  report(withRunning: boolean): string {
    let text = "";
    for (const [number, job] of [...this.numbered]) {
      const state = job.describeState();
      if (state !== "Running") this.numbered.delete(number);
      else if (!withRunning) continue;
      text += `[${number}] ${String(job.pids.at(-1)).padEnd(4)} ${state.padEnd(10)} ${job.text}\n`;
    }
    return text;
  }
}
