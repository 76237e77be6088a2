import { Queue } from "sojourn:submission";
import { between, expectEqual, expectThat, joinAll, spawnMany, times } from "sojourn:test";
import { assertLinearizable, type Scenario, sleep, spawn } from "sojourn";

/** What a queue does when one thread uses it. */
class Model {
  private readonly values: unknown[] = [];

  enqueue(value: unknown): void {
    this.values.push(value);
  }

  dequeue(): unknown {
    return this.values.shift();
  }
}

export function alone(): void {
  const pairs = times(2, () => ({ queue: new Queue<unknown>(), model: new Model() }));
  times(300, (step) => {
    const { queue, model } = pairs[between(0, 1)];
    // The queues grow at first, and then run empty.
    if (between(0, 3) < (step < 130 ? 3 : 1)) {
      const value = [0, null, "", false, step, step][between(0, 5)];
      queue.enqueue(value);
      model.enqueue(value);
    } else expectEqual(`the result of call ${step + 1}, a dequeue,`, queue.dequeue(), model.dequeue());
  });
}

export function crowd(): void {
  const queue = new Queue<number>();
  const [threads, rounds] = [4, between(30, 40)];
  const exchange = (index: number): (number | undefined)[] =>
    times(rounds, (round) => {
      queue.enqueue(index * rounds + round);
      return queue.dequeue();
    });
  const seen = new Set<number>();
  for (const values of joinAll(spawnMany("caller", threads, exchange))) {
    const latest = times(threads, () => -1);
    for (const value of values) {
      expectThat(
        "a dequeue finds a value when its own thread has just put one in",
        value !== undefined,
        "it found none",
      );
      if (value === undefined) continue;
      const source = Math.floor(value / rounds);
      expectThat("each value comes out once", !seen.has(value), `${value} came out twice`);
      expectThat(
        "one thread's values come out in order",
        value > latest[source],
        `${value} came after ${latest[source]}`,
      );
      seen.add(value);
      latest[source] = value;
    }
  }
  expectEqual("the result of a dequeue when all values are out", queue.dequeue(), undefined);
}

function judge(scenario: Scenario<Model>): void {
  const queue = new Queue<unknown>();
  // Whatever `enqueue` returns is no part of the task.
  const calls = {
    enqueue: (value: unknown): void => void queue.enqueue(value),
    dequeue: (): unknown => queue.dequeue(),
  };
  assertLinearizable(calls as Model, () => new Model(), {
    after: [["dequeue"], ["dequeue"], ["dequeue"]],
    ...scenario,
  });
}

export function twoEnqueues(): void {
  judge({ threads: [[["enqueue", 1]], [["enqueue", 2], ["dequeue"]]] });
}

export function twoDequeues(): void {
  judge({
    before: [
      ["enqueue", 1],
      ["enqueue", 2],
    ],
    threads: [[["dequeue"]], [["dequeue"]]],
  });
}

export function nearlyEmpty(): void {
  judge({
    before: [["enqueue", 1]],
    threads: [
      [["dequeue"], ["enqueue", 2]],
      [["enqueue", 3], ["dequeue"], ["dequeue"]],
    ],
  });
}

/** On one core, the urgent thread runs from its wake-up to its end. If it waits for the other, it waits for ever. */
export function lockFree(): void {
  const queue = new Queue<number>();
  const exchange = (): void => {
    queue.enqueue(1);
    queue.dequeue();
  };
  const interrupt = (): void => {
    sleep(0.05);
    queue.dequeue();
    exchange();
  };
  const urgent = spawn(interrupt, { name: "urgent", priority: 50 });
  times(2, exchange);
  urgent.join();
}
