// Threads come, go, nap, yield and change their tickets at random. In between, their shares are held to the rules.

import { between, call, expectThat, expectWithin, joinAll, pick, times } from "sojourn:test";
import {
  coreCount,
  gettid,
  now,
  readTrace,
  Semaphore,
  setPriority,
  sleep,
  spawn,
  startTrace,
  type Thread,
  work,
  yieldCpu,
} from "sojourn";

/** As in lab.json. */
const QUANTUM = 4;
const PHASE = 100 * QUANTUM;
/** The handout's four quanta, and a little for the kernel's own time. */
const TOLERANCE = 4.5 * QUANTUM;

type Habit = "computes" | "yields" | "naps" | "is blocked" | "ends";

class Competitor {
  thread: Thread<void>;
  habit: Habit = "computes";
  /** The id of its thread, if that is to start another in its own place. The new one must have the same tickets. */
  leaving: number | null = null;
  used = 0;
  private readonly gate = new Semaphore(0);

  constructor(
    readonly name: string,
    public tickets: number,
  ) {
    this.thread = this.start();
    call("setTickets", this.thread.id, tickets);
  }

  private start(): Thread<void> {
    return spawn(() => this.compete(), { name: this.name, priority: between(0, 63) });
  }

  private compete(): void {
    const id = gettid();
    while (this.leaving !== id) {
      while (this.habit === "is blocked") this.gate.wait();
      if (this.habit === "ends") return;
      const burst = this.habit === "computes" ? QUANTUM / 2 : (QUANTUM * between(3, 9)) / 10;
      work(burst);
      this.used += burst;
      if (this.habit === "yields") yieldCpu();
      if (this.habit === "naps") sleep(0.1);
    }
    this.thread = this.start();
    this.leaving = null;
  }

  takeUp(habit: Habit): void {
    const wasBlocked = this.habit === "is blocked";
    this.habit = habit;
    if (wasBlocked) this.gate.post();
  }
}

/** With several cores they are close together, so that no thread's share is more than one core. */
function randomTickets(): number {
  return coreCount() > 1
    ? between(100, 200)
    : pick([between(1, 9), between(20, 200), between(20, 200), between(500, 1000)]);
}

function change(all: Competitor[], index: number): void {
  const one = all[index];
  const nobody = (habit: Habit): boolean => all.every((other) => other.habit !== habit);
  const choice = between(0, 6);
  setPriority(between(0, 63), one.thread.id);
  if (one.habit === "is blocked" && choice >= 2) {
    // Back pay shows most in a thread that never gives the policy another occasion to take it away.
    for (const other of all) if (other.habit === "naps") other.takeUp("computes");
    one.takeUp(choice > 2 && coreCount() === 1 ? "naps" : "computes");
  } else if (choice === 0) {
    one.thread.kill();
    all[index] = new Competitor(one.name, randomTickets());
  } else if (choice === 1) {
    // The handout leaves open whether a debt is rescaled, so tickets rise only a little at a time.
    one.tickets = Math.min(randomTickets(), Math.ceil(1.5 * one.tickets));
    call("setTickets", one.thread.id, one.tickets);
  } else if (choice === 2) one.leaving = one.thread.id;
  else if (choice === 3 && nobody("naps") && coreCount() === 1) one.takeUp("naps");
  else if (choice <= 4 && nobody("is blocked")) one.takeUp("is blocked");
  else one.takeUp(pick(["computes", "yields"]));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** A thread that naps may get less than its share, but no more. The others divide the rest by their tickets. */
function expectShares(all: readonly Competitor[], span: number): void {
  const awake = all.filter(({ habit }) => habit !== "is blocked");
  const steady = awake.filter(({ habit }) => habit !== "naps");
  const got = sum(awake.map(({ used }) => used));
  const scene = all.map(({ name, habit, tickets }) => `${name} ${habit} with ${tickets} tickets`).join(", ");
  expectWithin(
    `the CPU time that the threads get in ${Math.round(span)} ms`,
    got,
    0.7 * span * coreCount(),
    Infinity,
  );
  for (const { name, habit, tickets, used } of awake) {
    const rivals = habit === "naps" ? awake : steady;
    const fair =
      (sum(rivals.map((rival) => rival.used)) * tickets) / sum(rivals.map((rival) => rival.tickets));
    const slack = TOLERANCE * coreCount();
    if (used <= fair + slack && (used >= fair - slack || habit === "naps")) continue;
    const claim = `${name} gets ${fair.toFixed(1)} ms of the CPU, give or take ${slack}, in the ${Math.round(span)} ms up to ${Math.round(now())} ms`;
    expectThat(claim, false, `it got ${used.toFixed(1)}\nIn that time ${scene}.`);
  }
}

export function randomShares(): void {
  call("setTickets", undefined, 1000);
  const all = times(2 + 2 * coreCount(), (index) => new Competitor(`thread ${index + 1}`, randomTickets()));
  for (let phase = 0; phase < 24 / coreCount() ** 2; phase++) {
    const start = now();
    for (const one of all) one.used = 0;
    sleep(PHASE);
    expectShares(all, now() - start);
    const first = between(0, all.length - 1);
    for (const index of [first, (first + 1) % all.length])
      if (all[index].leaving === null) change(all, index);
  }
  for (const one of all) one.takeUp("ends");
}

/** A policy may also take a core away within a slice, so only the longest turn must be a whole quantum. */
export function slices(): void {
  const hog = (tickets: number): Thread<void> => {
    const thread = spawn(() => work(20 * QUANTUM), { name: `hog with ${tickets} tickets` });
    call("setTickets", thread.id, tickets);
    return thread;
  };
  startTrace();
  const hogs = [between(10, 50), between(100, 300), between(600, 1000)].map(hog);
  joinAll(hogs);
  const { events } = readTrace();
  for (const { id } of hogs) {
    let [start, longest] = [Infinity, 0];
    for (const event of events) {
      if (event.kind === "run" && event.thread === id) start = event.time;
      if (event.kind === "ready" && event.thread === id) longest = Math.max(longest, event.time - start);
    }
    expectWithin(
      `a hog's longest turn, with a quantum of ${QUANTUM} ms,`,
      longest,
      0.95 * QUANTUM,
      1.1 * QUANTUM,
    );
  }
}
