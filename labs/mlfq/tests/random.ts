// Random workloads, whose traces `rules.ts` judges. Each test's quantum is as in lab.json.

import { between, expectEqual, sleepUntil, times } from "sojourn:test";
import {
  coreCount,
  markTrace,
  now,
  readTrace,
  setPriority,
  sleep,
  spawn,
  startTrace,
  type Thread,
  work,
  yieldCpu,
} from "sojourn";
import { QUANTA_BETWEEN_BOOSTS, Rules, YIELDS } from "./rules.ts";

/** A policy may count from its last boost, and so drift by the kernel's own time. In milliseconds for each boost. */
const DRIFT = 0.3;

class Workload {
  private readonly threads: Thread<void>[] = [];

  constructor(private readonly quantum: number) {
    startTrace();
  }

  private latestBoost(count: number): number {
    return count * (QUANTA_BETWEEN_BOOSTS * this.quantum + DRIFT);
  }

  /** From `least` to `most` quanta, in milliseconds. */
  private quanta(least: number, most: number): number {
    return this.quantum * (least + Math.random() * (most - least));
  }

  /** Priorities must not matter. */
  start(kind: string, body: () => void): void {
    this.threads.push(spawn(body, { name: `${kind} ${this.threads.length + 1}`, priority: between(0, 63) }));
  }

  /** Computes, and sometimes sleeps from shortly before a boost until shortly after it. */
  hog(): void {
    for (let boost = 1; ; boost++) {
      const due = this.latestBoost(boost);
      const rests = between(0, 1) === 0;
      for (const end = due - (rests ? this.quanta(6, 12) : 0); now() < end; ) work(this.quanta(0.5, 2));
      if (rests) sleepUntil(due + this.quanta(0.1, 3));
    }
  }

  /** Works in bursts of up to `longest` quanta, and sleeps or yields after each. */
  mixed(bursts: number, longest: number): void {
    for (let burst = 0; burst < bursts; burst++) {
      work(this.quanta(0.1, longest));
      const choice = between(0, 7);
      if (choice < 2) {
        markTrace(YIELDS);
        yieldCpu();
      } else if (choice === 2) setPriority(between(0, 63));
      else sleep(choice < 5 ? this.quanta(0.01, 0.3) : this.quanta(1, 5));
    }
  }

  /** Starts short jobs. It soon sinks itself, which they must not inherit. */
  parent(): void {
    for (;;) {
      work(this.quanta(0.5, 1.5));
      times(between(1, 2), () => this.start("job", () => this.mixed(between(1, 6), 0.9)));
      sleep(this.quanta(2, 6));
    }
  }

  /** The main thread wakes when each boost is due, which makes the policy look at the clock. */
  judge(periods: number): void {
    const traces = times(periods, (index) => {
      sleepUntil(this.latestBoost(index + 1));
      return readTrace();
    });
    for (const thread of this.threads) thread.kill();
    const rules = new Rules(this.quantum, (count) => this.latestBoost(count));
    for (const { events, lost } of traces) {
      expectEqual("the trace events for which there was no room", lost, 0);
      for (const event of events) rules.add(event);
    }
  }
}

export function allotments(): void {
  const workload = new Workload(14);
  for (const arrival of [0, 0, between(100, 200), between(300, 400), between(500, 600)])
    workload.start("hog", () => {
      sleepUntil(arrival);
      work(1e9);
    });
  workload.judge(1);
}

function mixedLoad(quantum: number): void {
  const workload = new Workload(quantum);
  times(1 + coreCount(), () => workload.start("hog", () => workload.hog()));
  for (const longest of [0.4, 1.5])
    times(coreCount(), () => workload.start("mixer", () => workload.mixed(Infinity, longest)));
  workload.start("parent", () => workload.parent());
  workload.judge(coreCount() === 1 ? 6 : 3);
}

export function randomLoad(): void {
  mixedLoad(16);
}

export function randomCores(): void {
  mixedLoad(25);
}
