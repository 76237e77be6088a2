// Finds a thread's jobs: each deadline that it set, when that job was released, and when it ended.
//
// The kernel knows only deadlines, so the rest is read from what the thread does around them. Both usual loops
// work: `setDeadline; sleepUntil; work`, and `sleepUntil; setDeadline; work`.
import type { Job } from "./timeline.ts";

/** Calls with less CPU time than this between them belong together. */
const BOOKKEEPING_MS = 0.1;
/** Less than the clock's tick, and more than the rounding of a difference of times. */
const ROUNDING_MS = 0.00005;

/** A time, and how long the thread had run by then. */
export interface Moment {
  readonly time: number;
  readonly ran: number;
}

function isRecent(moment: Moment | null, { ran }: Moment): moment is Moment {
  return moment !== null && ran - moment.ran < BOOKKEEPING_MS;
}

export class JobRecorder {
  readonly jobs: Job[] = [];
  private open: { release: number | null; deadline: number; set: Moment; sleptFirst: boolean } | null = null;
  /** An unlock can cost a thread its core. If the job does nothing more after it, the job ended there. */
  private unlocked: Moment | null = null;
  private slept: Moment | null = null;
  /** Its time is when the sleep was due to end. */
  private woke: Moment | null = null;

  lock(): void {
    this.unlocked = null;
  }

  unlock(now: Moment): void {
    if (!isRecent(this.unlocked, now)) this.unlocked = now;
  }

  sleep(now: Moment): void {
    this.slept = now;
  }

  wake(due: Moment): void {
    const { open } = this;
    if (open !== null && !open.sleptFirst && isRecent(open.set, due)) {
      open.release = due.time;
      open.sleptFirst = true;
    } else this.woke = due;
  }

  setDeadline(now: Moment, deadline: number | null): void {
    const { open, woke } = this;
    if (deadline === (open?.deadline ?? null)) return;
    this.finish(now, this.endOfWork(now, deadline !== null));
    if (deadline === null) return;
    // A job that follows a late one does not sleep, so nothing tells when it was released.
    const release = isRecent(woke, now) ? woke.time : open === null ? now.time : null;
    this.open = { release, deadline, set: now, sleptFirst: false };
  }

  /** `state` is "exits" if the thread ends of its own accord. Otherwise it is cut off, asleep or not. */
  close(now: Moment, state: "exits" | "asleep" | "busy"): void {
    const { open, unlocked } = this;
    if (open === null) return;
    if (state === "exits") this.finish(now, this.endOfWork(now, false));
    else if (state === "busy" || open.sleptFirst) this.finish(now, null);
    else if (!isRecent(open.set, now) || unlocked !== null) this.finish(now, this.endOfWork(now, true));
  }

  /** With `goesOn`, a last sleep was the wait for the next job, unless jobs begin with theirs. */
  private endOfWork(now: Moment, goesOn: boolean): number {
    const { open, unlocked, slept } = this;
    const lastSleep = isRecent(slept, now) ? slept.time : null;
    const waitsForNext = goesOn && open?.sleptFirst === false;
    if (isRecent(unlocked, now) && (lastSleep === null || lastSleep < unlocked.time || waitsForNext))
      return unlocked.time;
    return waitsForNext && lastSleep !== null ? lastSleep : now.time;
  }

  private finish(now: Moment, end: number | null): void {
    if (this.open !== null) {
      const { release, deadline } = this.open;
      this.jobs.push({ release, deadline, end, missed: (end ?? now.time) > deadline + ROUNDING_MS });
    }
    this.open = this.unlocked = this.slept = this.woke = null;
  }
}
