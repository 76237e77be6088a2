// Threads make the three calls in a random order, and are held against the states that the handout describes.

import { between, pick, settle, times } from "sojourn:test";
import { expectToStayAsleep } from "sojourn:test/polling";
import {
  assert,
  Cond,
  Mutex,
  park,
  Semaphore,
  setPriority,
  setpark,
  spawn,
  type Thread,
  unpark,
} from "sojourn";

/** A thread that does what the main thread tells it. Between two orders it is in another kind of wait. */
class Parker {
  readonly thread: Thread<void>;
  /** What the rules say. */
  state: "plain" | "announced" | "unparked" | "parked" = "plain";
  /** Ends the wait that it is in, if that is neither `park` nor the wait for its next order. */
  release: (() => void) | null = null;
  private readonly history: string[] = [];
  private readonly cue = new Semaphore(0, { name: "its cue" });
  private action: (() => void) | null = null;

  constructor(readonly name: string) {
    const obey = (): void => {
      for (;;) {
        this.cue.wait();
        this.expect("unpark ends no wait on a semaphore", this.action !== null, "it did");
        this.action?.();
        this.action = null;
      }
    };
    this.thread = spawn(obey, { name, priority: between(10, 50) });
  }

  private expect(claim: string, isTrue: boolean, seen: string): void {
    if (!isTrue)
      assert(
        false,
        `expected that ${claim}, but ${seen}. Its last calls: ${this.history.slice(-8).join(", ")}`,
      );
  }

  tell(what: string, action: () => void): void {
    this.history.push(what);
    this.action = action;
    this.cue.post();
  }

  setpark(): void {
    if (this.state === "plain") this.state = "announced";
    this.tell("setpark", setpark);
  }

  park(): void {
    this.state = this.state === "unparked" ? "plain" : "parked";
    this.tell("park", park);
  }

  /** Returns the call, for any thread to make. */
  expectUnpark(): () => void {
    this.history.push("(is unparked)");
    if (this.state === "announced") this.state = "unparked";
    else if (this.state === "parked") this.state = "plain";
    return () => unpark(this.thread.id);
  }

  waitOtherwise(): void {
    const [mutex, cond, gate] = [new Mutex(), new Cond(), new Semaphore(0)];
    const kind = pick(["lock", "wait on a condition", "join"]);
    if (kind === "lock") mutex.lock();
    this.release = (): void =>
      kind === "lock" ? mutex.unlock() : kind === "join" ? gate.post() : cond.signal();
    this.tell(kind, () => {
      if (kind === "join") spawn(() => gate.wait()).join();
      mutex.lock();
      if (kind === "wait on a condition") cond.wait(mutex);
      mutex.unlock();
    });
  }

  get isFree(): boolean {
    return this.state !== "parked" && this.release === null;
  }

  compare(): void {
    const [claim, seen] = this.isFree
      ? ["has returned from its call", "it waits"]
      : ["still waits", "it has returned"];
    this.expect(`${this.name} ${claim}`, this.isFree === (this.action === null), seen);
  }
}

export function randomCalls(): void {
  setPriority(63);
  const parkers = ["ann", "bob", "cat"].map((name) => new Parker(name));
  const ended = spawn(() => {});
  ended.join();

  for (let step = 0; step < 300; step++) {
    const parker = pick(parkers);
    const choice = between(0, 9);
    if (parker.release !== null && choice < 5) {
      parker.release();
      parker.release = null;
    } else if (!parker.isFree || choice < 2) {
      // On one core all of these come before the thread runs again.
      times(between(1, 3), () => parker.expectUnpark()());
      unpark(ended.id);
    } else if (choice < 5) parker.setpark();
    else if (choice < 8) parker.park();
    else if (choice < 9) parker.waitOtherwise();
    else {
      const target = pick(parkers);
      parker.tell(`unpark(${target.name})`, target.expectUnpark());
    }
    settle();
    for (const each of parkers) each.compare();
  }

  for (const parker of parkers.filter(({ isFree }) => isFree).slice(0, 2)) parker.park();
  settle();
  expectToStayAsleep(parkers.map(({ name, thread }) => ({ name, id: thread.id })));
  for (const { thread, release } of parkers) {
    thread.kill();
    release?.();
  }
}
