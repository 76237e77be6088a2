// Semaphores.

import {
  between,
  expectEqual,
  expectThat,
  expectToTake,
  expectWakeOrder,
  joinAll,
  measure,
  settle,
  spawnMany,
  times,
  watch,
} from "sojourn:test";
import { Semaphore, sleep, spawn } from "sojourn";

function expectUnits(semaphore: Semaphore, units: number, when: string): void {
  let count = 0;
  while (count <= units + 10 && semaphore.tryWait()) count++;
  expectEqual(`the units that tryWait gets ${when}`, count, units);
}

export function units(): void {
  const [initial, posts] = [between(2, 9), between(1, 9)];
  const semaphore = new Semaphore(initial);
  semaphore.wait();
  times(posts, () => semaphore.post());
  expectUnits(semaphore, initial - 1 + posts, `from ${initial}, after one wait and ${posts} posts`);
  semaphore.post();
  expectUnits(semaphore, 1, "after a tryWait that failed, and one post");
  const rival = watch("rival", () => {});
  semaphore.tryWait();
  expectThat(
    "a wait with a time-out of 0 never blocks",
    !rival.done(),
    "another thread got the core during one",
  );
}

export function semaphoreOrder(): void {
  const semaphore = new Semaphore(0);
  measure(() =>
    expectWakeOrder(
      () => semaphore.wait(),
      () => semaphore.post(),
    ),
  );
  expectUnits(semaphore, 0, "when every post has gone to a waiter");
}

export function semaphoreGivingUp(): void {
  const semaphore = new Semaphore(0);
  const ms = between(3, 30);
  expectEqual(
    "the result of timedWait",
    expectToTake(`timedWait(${ms})`, ms, () => semaphore.timedWait(ms)),
    false,
  );
  expectToTake("timedWait(0.5)", 0.5, () => semaphore.timedWait(0.5));
  const victim = watch("victim", () => semaphore.wait());
  settle();
  victim.kill();
  semaphore.post();
  expectUnits(semaphore, 1, "after a time-out, a killed waiter and one post");
  spawn(() => {
    sleep(ms);
    semaphore.post();
  });
  expectEqual("the result of a timedWait that gets a post", semaphore.timedWait(2 * ms), true);
}

export function semaphoreEverySchedule(): void {
  const semaphore = new Semaphore(0);
  const takers = spawnMany("taker", 2, (index) =>
    index === 0 ? semaphore.timedWait(5) : semaphore.tryWait(),
  );
  semaphore.post();
  const taken = joinAll(takers).filter((got) => got).length;
  expectThat("one post gives out at most one unit", taken <= 1, `${taken} waits succeeded`);
  expectUnits(semaphore, 1 - taken, `after one post, and ${taken} successful waits`);
}
