// Keeps one thread's history while its events go by. Each change ends one interval and begins the next.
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
  to: number;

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
    this.to = time;
    this.state = state;
    this.awaited = awaited;
  }

  acquire(time: number, lock: number): void {
    this.heldSince.set(lock, time);
  }

  release(time: number, lock: number): void {
    append(this.holds, lock, { from: this.heldSince.get(lock) ?? this.from, to: time });
    this.heldSince.delete(lock);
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

  /** Ends whatever is still open, because the thread or the trace has ended. */
  close(time: number): void {
    this.enter(time, this.state, this.awaited);
    this.changePriority(time, this.base, this.base);
    for (const lock of [...this.heldSince.keys()]) this.release(time, lock);
  }
}
