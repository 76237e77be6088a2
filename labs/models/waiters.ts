// A model of threads that wait in queues, are served by priority and then by arrival, and can time out or be killed.
//
// A workload goes in steps of 10 ms. The main thread acts as a step begins, time-outs fall in its middle, and at its
// end every thread is compared with the model. So no outcome depends on how fast the kernel is.
import { assert, now, setPriority, spawn, type Thread, work } from "sojourn";
import { between, expectWithin, pick, sleepUntil } from "../kit.ts";
import { expectToStayAsleep } from "./polling.ts";

const STEP = 10;
const TIME_OUT = 4;
const HELD_UP = 6;
const COMPARISON = 9;
const LATENESS = 0.9;
/** Few, so that there are ties. */
const PRIORITIES = [0, 20, 20, 21, 62];
const STEPS_SHOWN = 12;
const CROWD = 70;

export interface Queue {
  readonly name: string;
  /** False if `ms` passed first. */
  wait(ms: number): boolean;
}

type State = "still waits" | "has been woken" | "has timed out";

class Waiter {
  readonly thread: Thread<void>;
  expected: State = "still waits";
  actual: State = "still waits";
  returnedAt = 0;

  constructor(
    readonly name: string,
    readonly queue: Queue,
    public priority: number,
    readonly deadline: number,
  ) {
    const wait = (): void => {
      const wasWoken = queue.wait(deadline - now());
      this.returnedAt = now();
      this.actual = wasWoken ? "has been woken" : "has timed out";
    };
    this.thread = spawn(wait, { name, priority });
  }
}

export class Waiters {
  /** By arrival. Those that are served in this step stay until its end. */
  private all: Waiter[] = [];
  private readonly history: string[] = [];
  private started = 0;
  private stepStart = 0;
  private isHeldUp = false;

  constructor() {
    setPriority(63);
  }

  /** One step. `act` does something to the real queues, and tells the model what should follow. */
  step(act: () => void): void {
    this.stepStart = STEP * Math.ceil(now() / STEP);
    this.isHeldUp = false;
    sleepUntil(this.stepStart);
    act();
    sleepUntil(this.stepStart + COMPARISON);
    for (const waiter of this.all) this.compare(waiter);
    this.all = this.all.filter(({ expected }) => expected === "still waits");
  }

  /** Records what the main thread does, for the report of a failure. */
  note(action: string): void {
    this.history.push(`At ${this.stepStart} ms: ${action}.`);
  }

  expectThat(claim: string, isTrue: boolean, seen: string): void {
    if (!isTrue)
      assert(false, [`expected that ${claim}, but ${seen}`, ...this.history.slice(-STEPS_SHOWN)].join("\n"));
  }

  /** A new thread waits in `queue`. It must be a step's last action, as the thread may not run before the step ends. */
  add(queue: Queue, isTimed = between(0, 1) === 0): void {
    const deadline = isTimed ? this.stepStart + STEP * between(1, pick([2, 12])) + TIME_OUT : Infinity;
    const waiter = new Waiter(`waiter ${++this.started}`, queue, pick(PRIORITIES), deadline);
    this.all.push(waiter);
    const limit = isTimed ? `, until ${deadline} ms at most` : "";
    this.note(`${waiter.name}, of priority ${waiter.priority}, waits on ${queue.name}${limit}`);
  }

  /** One of `queues`, and if it can, one in which a wait is about to time out. */
  choose<Kind extends Queue>(queues: readonly Kind[]): Kind {
    const due = this.all.find(({ deadline }) => deadline < this.stepStart + STEP);
    return queues.find((queue) => queue === due?.queue) ?? pick(queues);
  }

  /** Those that wait in `queue`, by arrival. */
  private waitingIn(queue: Queue): Waiter[] {
    return this.all.filter((waiter) => waiter.queue === queue && waiter.expected === "still waits");
  }

  private inOrder(queue: Queue): Waiter[] {
    return this.waitingIn(queue).sort((left, right) => right.priority - left.priority);
  }

  /** Whether there is a waiter, and the one to be served next would be so even if it joined the queue anew. */
  isNewestFirst(queue: Queue): boolean {
    const [first] = this.inOrder(queue);
    return first !== undefined && first === this.waitingIn(queue).at(-1);
  }

  /** Up to `count` waiters should now be woken. Returns how many there are. */
  serve(queue: Queue, count: number): number {
    const served = this.inOrder(queue).slice(0, count);
    for (const waiter of served) waiter.expected = "has been woken";
    return served.length;
  }

  /** Kills a waiter, or changes its priority. It must be a step's only action. */
  disturb(): void {
    if (this.all.length === 0) return;
    const waiter = pick(this.all);
    if (between(0, 1) === 0) {
      this.note(`${waiter.name} is killed`);
      waiter.thread.kill();
      this.all = this.all.filter((other) => other !== waiter);
    } else {
      waiter.priority = pick(PRIORITIES);
      this.note(`${waiter.name} gets priority ${waiter.priority}`);
      setPriority(waiter.priority, waiter.thread.id);
    }
  }

  /** Keeps the core past this step's time-outs. A waiter that was woken in time must not then report one. */
  holdUp(): void {
    this.note(`the main thread computes for ${HELD_UP} ms`);
    this.isHeldUp = true;
    work(this.stepStart + HELD_UP - now());
  }

  private compare(waiter: Waiter): void {
    const { name, queue, priority, deadline, actual, returnedAt } = waiter;
    if (waiter.expected === "still waits" && deadline < this.stepStart + STEP)
      waiter.expected = "has timed out";
    if (actual !== waiter.expected) {
      const claim = `${name}, of priority ${priority} on ${queue.name}, ${waiter.expected} at ${Math.floor(now())} ms`;
      this.expectThat(claim, false, `it ${actual}`);
    }
    if (actual !== "has timed out") return;
    const latest = this.isHeldUp ? Infinity : deadline + LATENESS;
    expectWithin(`the time at which ${name} times out`, returnedAt, deadline - 0.001, latest);
  }

  /** Ends a workload with a crowd in `queue`. Nobody may stir until `wakeAll`, which must wake that many. */
  finish(queue: Queue, wakeAll: (count: number) => void): void {
    while (this.all.some(({ deadline }) => deadline !== Infinity)) this.step(() => {});
    while (this.waitingIn(queue).length < CROWD) this.step(() => this.add(queue, false));
    expectToStayAsleep(this.all.map(({ name, thread }) => ({ name, id: thread.id })));
    this.step(() => {
      const count = this.serve(queue, Infinity);
      this.note(`all ${count} waiters on ${queue.name} are to be woken`);
      wakeAll(count);
      // So many need more than one step to run.
      sleepUntil(now() + CROWD);
    });
    for (const { thread } of this.all) thread.kill();
  }
}
