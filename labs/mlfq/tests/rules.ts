// Holds a trace of the scheduler against the handout's rules.
//
// A thread's level follows from the CPU time that it has used since the last boost. Right policies differ a little
// over where an allotment ends, so for each thread this keeps how many it has surely used up, and how many it may have.
// Only what breaks a rule on every such reading is reported.
import { expectThat } from "sojourn:test";
import type { readTrace } from "sojourn";

type Event = ReturnType<typeof readTrace>["events"][number];

export const QUANTA_BETWEEN_BOOSTS = 50;
/** The note that a thread puts in the trace before it yields. */
export const YIELDS = "yields";

const LEVELS = ["top", "middle", "bottom"];
const BOTTOM = 2;
/** In quanta: how early or late each allotment may end, and how long a core may take to change hands. */
const EARLY = 0.1;
const LATE = 0.05;
const GRACE = 0.06;

/** The quanta that a thread has used when its allotment number `index` ends: 1, 3, 7, 11 and so on. */
function endOf(index: number): number {
  return index === 0 ? 1 : 4 * index - 1;
}

/** Times are in quanta. */
class Account {
  state: "blocked" | "ready" | "running" = "blocked";
  since = 0;
  used = 0;
  surelySpent = 0;
  /** For each allotment that may have been used up: the earliest time at which it was. */
  perhapsSpent: number[] = [];
  /** When it last went to the tail of its level. */
  turnEnded = -Infinity;
  isYielding = false;
  /** A boost need not change a slice that has been given out. So the first allotment after it can end early or late. */
  oldSlice: "ready" | "running" | null = null;
  shift = { early: 0, late: 0 };

  constructor(readonly name: string) {}

  charge(from: number, to: number): void {
    this.used += to - from;
    this.countSpent(from);
  }

  private countSpent(time: number): void {
    const { perhapsSpent, shift, used } = this;
    while (used >= endOf(perhapsSpent.length) + shift.early - EARLY * (perhapsSpent.length + 1))
      perhapsSpent.push(time);
    while (used >= endOf(this.surelySpent) + shift.late + LATE * (this.surelySpent + 1))
      this.turnEnded = Math.max(this.turnEnded, perhapsSpent[this.surelySpent++]);
  }

  stop(time: number, why: "blocked" | "yielded" | "preempted" | "expired"): void {
    if (why === "blocked" || why === "yielded") this.turnEnded = time;
    if (this.oldSlice !== null) {
      // Nobody outranks the top level. So unless the boost's own wake-up has preempted it, its slice may have ended.
      const isAtBoost = why === "preempted" && this.oldSlice === "running" && this.used < GRACE;
      if (why !== "blocked" && !isAtBoost) this.shift.early = Math.min(this.shift.early, this.used - 1);
      if (why !== "preempted") {
        this.shift.late = Math.max(0, this.oldSlice === "running" ? this.used : this.used - 1);
        this.oldSlice = null;
      }
      this.countSpent(time);
    }
    // At the very end of an allotment, it may count as preempted or as sent to the tail.
    if (why === "preempted" && this.perhapsSpent.length > this.surelySpent) {
      this.perhapsSpent.fill(-Infinity);
      this.turnEnded = -Infinity;
    }
  }

  /** The boost came at some moment from `due` to `time`. If a slice ended about then, either may have come first. */
  boost(due: number, time: number): void {
    const left = endOf(this.surelySpent) + this.shift.early - this.used;
    const isNearEnd = this.state === "running" && left < time - due + EARLY * (this.surelySpent + 2);
    this.oldSlice = this.state === "blocked" ? null : this.state;
    this.shift = {
      early: isNearEnd || (this.oldSlice && this.since >= due) ? -1 : 0,
      late: this.oldSlice ? 4 : 0,
    };
    this.since = time;
    this.used = 0;
    this.surelySpent = 0;
    this.perhapsSpent = [];
    this.turnEnded = -Infinity;
    this.countSpent(time);
  }
}

export class Rules {
  private readonly accounts = new Map<number, Account>();
  private readonly running = new Set<Account>();
  private readonly ready = new Set<Account>();
  private time = 0;
  private boosts = 0;
  private lastReady = -Infinity;

  /** The workload must hand a thread to the policy at each `latestBoost`, so that no right policy boosts later. */
  constructor(
    private readonly quantum: number,
    private readonly latestBoost: (count: number) => number,
  ) {}

  add(event: Event): void {
    const time = event.time / this.quantum;
    const due = (this.boosts + 1) * QUANTA_BETWEEN_BOOSTS;
    if (time >= due) {
      const latest = this.latestBoost(this.boosts + 1) / this.quantum;
      this.advance(due);
      if (time >= latest) {
        for (const account of this.accounts.values()) account.boost(due, latest);
        this.boosts++;
        this.time = latest;
        this.advance(time);
      }
    } else this.advance(time);

    if (event.kind === "spawn") this.accounts.set(event.thread, new Account(event.name));
    if (!("thread" in event)) return;
    const account = this.accounts.get(event.thread);
    if (account !== undefined) this.follow(account, event.kind, time);
    if (event.kind === "mark" && account !== undefined) account.isYielding = event.text === YIELDS;
    if (event.kind === "ready") this.lastReady = time;
    if (event.kind === "exit") this.accounts.delete(event.thread);
  }

  private follow(account: Account, kind: Event["kind"], time: number): void {
    if (kind !== "run" && kind !== "ready" && kind !== "block" && kind !== "exit") return;
    if (account.state === "running") {
      // The trace does not say why a thread lost its core. If another has just become ready, that may be why.
      const isPreempted = this.lastReady > account.since && time - this.lastReady < GRACE;
      account.stop(
        time,
        kind !== "ready" ? "blocked" : isPreempted ? "preempted" : account.isYielding ? "yielded" : "expired",
      );
      account.isYielding = false;
    }
    this.running.delete(account);
    this.ready.delete(account);
    account.since = time;
    account.state = kind === "run" ? "running" : kind === "ready" ? "ready" : "blocked";
    if (account.state !== "blocked") this[account.state].add(account);
  }

  /** Nothing has changed between the last event and `time`. */
  private advance(time: number): void {
    if (time <= this.time) return;
    for (const runner of this.running) {
      runner.charge(this.time, time);
      if (time - runner.since < GRACE) continue;
      for (const waiter of this.ready) if (time - waiter.since >= GRACE) this.compare(runner, waiter, time);
    }
    this.time = time;
  }

  private compare(runner: Account, waiter: Account, time: number): void {
    const level = Math.min(runner.surelySpent, BOTTOM);
    const waiterLevel = Math.min(waiter.perhapsSpent.length, BOTTOM);
    if (waiterLevel > level || (waiterLevel === level && waiter.since >= runner.turnEnded)) return;

    const ms = (quanta: number): string => `${(quanta * this.quantum).toFixed(1)} ms`;
    const claim =
      waiterLevel < level
        ? "a thread on a higher level runs first"
        : "a thread that has had its turn goes behind the others on its level";
    const seen =
      `at ${ms(time)} ${runner.name} is running on the ${LEVELS[level]} level, ` +
      `and ${waiter.name} has been ready on the ${LEVELS[waiterLevel]} level since ${ms(waiter.since)}`;
    const origin =
      this.boosts === 0
        ? "the start"
        : `the boost that was due at ${ms(this.boosts * QUANTA_BETWEEN_BOOSTS)}`;
    const details =
      `The quantum is ${ms(1)}, so the rules put a thread on the middle level after ${ms(1)} and on the bottom after ${ms(3)}.\n` +
      `Since ${origin}, ${runner.name} has used ${ms(runner.used)} and ${waiter.name} ${ms(waiter.used)}.`;
    expectThat(claim, false, `${seen}\n${details}`);
  }
}
