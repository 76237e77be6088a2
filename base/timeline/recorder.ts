// Keeps one thread's history while its events go by. Each change ends one interval and begins the next.
import { JobRecorder, type Moment } from "./jobs.ts";
import type { Interval, Span, State, ThreadHistory } from "./timeline.ts";

function append(lists: Map<number, Interval[]>, key: number, interval: Interval): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [interval]);
  else list.push(interval);
}

export class ThreadRecorder implements ThreadHistory {
  readonly spans: Span[] = [];
  readonly holds = new Map<number, Interval[]>();
  readonly raises = new Map<number, Interval[]>();
  readonly loans: Interval[] = [];
  private readonly jobRecorder = new JobRecorder();
  readonly jobs = this.jobRecorder.jobs;
  to: number;

  /** How long it had run by `to`. */
  private ran = 0;
  private loanSince: number | null = null;
  private state: State = "ready";
  private awaited = "";
  private readonly heldSince = new Map<number, number>();
  private base: number;
  private effective: number;
  private prioritySince: number;
  private readonly timeAtBase = new Map<number, number>();

  constructor(
    readonly id: number,
    readonly name: string,
    readonly process: number,
    public priority: number,
    readonly from: number,
  ) {
    this.to = from;
    this.prioritySince = from;
    this.base = priority;
    this.effective = priority;
  }

  enter(time: number, state: State, awaited: string): void {
    if (time > this.to)
      this.spans.push({ from: this.to, to: time, state: this.state, awaited: this.awaited });
    if (this.state === "running") this.ran += time - this.to;
    if (state === "asleep") this.jobRecorder.sleep({ time, ran: this.ran });
    this.to = time;
    this.state = state;
    this.awaited = awaited;
  }

  /** `due` is when its sleep was to end. */
  wake(due: number): void {
    this.jobRecorder.wake({ time: due, ran: this.ran });
  }

  acquire(time: number, lock: number): void {
    this.jobRecorder.lock();
    this.heldSince.set(lock, time);
  }

  release(time: number, lock: number): void {
    append(this.holds, lock, { from: this.heldSince.get(lock) ?? this.from, to: time });
    this.heldSince.delete(lock);
    this.jobRecorder.unlock(this.momentAt(time));
  }

  changePriority(time: number, base: number, effective: number): void {
    const from = this.prioritySince;
    if (this.effective > this.base) append(this.raises, this.effective, { from, to: time });
    const total = (this.timeAtBase.get(this.base) ?? 0) + time - from;
    this.timeAtBase.set(this.base, total);
    if (total > (this.timeAtBase.get(this.priority) ?? 0)) this.priority = this.base;
    this.prioritySince = time;
    this.base = base;
    this.effective = effective;
  }

  changeDeadline(time: number, own: number | null, effective: number | null): void {
    this.jobRecorder.setDeadline(this.momentAt(time), own);
    this.changeLoan(time, effective !== own);
  }

  /** Ends whatever is still open, because the thread has ended, or else the trace has. */
  close(time: number, hasEnded = false): void {
    const exits = hasEnded && this.state === "running";
    this.jobRecorder.close(
      this.momentAt(time),
      exits ? "exits" : this.state === "asleep" ? "asleep" : "busy",
    );
    this.changeLoan(time, false);
    this.enter(time, this.state, this.awaited);
    this.changePriority(time, this.base, this.base);
    for (const lock of [...this.heldSince.keys()]) this.release(time, lock);
  }

  private changeLoan(time: number, hasLoan: boolean): void {
    if (this.loanSince !== null && !hasLoan) this.loans.push({ from: this.loanSince, to: time });
    this.loanSince = hasLoan ? (this.loanSince ?? time) : null;
  }

  private momentAt(time: number): Moment {
    return { time, ran: this.ran + (this.state === "running" ? time - this.to : 0) };
  }
}
