// Condition variables.

import {
  between,
  expectEqual,
  expectError,
  expectThat,
  expectToTake,
  expectWakeOrder,
  joinAll,
  measure,
  settle,
  spawnAcross,
  spawnMany,
  times,
} from "sojourn:test";
import { Cond, Mutex, sleep, spawn } from "sojourn";

const mutex = new Mutex({ name: "mutex" });
const cond = new Cond({ name: "cond" });

function locked<Result>(body: () => Result): Result {
  mutex.lock();
  const result = body();
  mutex.unlock();
  return result;
}

export function signalOrder(): void {
  measure(() =>
    expectWakeOrder(
      () => locked(() => cond.wait(mutex)),
      () => cond.signal(),
    ),
  );
}

export function broadcast(): void {
  const count = between(3, 8);
  let woken = 0;
  const waiters = spawnMany("waiter", count, () =>
    locked(() =>
      times(2, () => {
        cond.wait(mutex);
        woken++;
      }),
    ),
  );
  for (const round of [1, 2]) {
    sleep(5);
    cond.broadcast();
    sleep(5);
    expectEqual(`the wake-ups of ${count} waiters after broadcast ${round}`, woken, round * count);
  }
  joinAll(waiters);
}

export function noMemory(): void {
  const ms = between(3, 30);
  cond.signal();
  cond.broadcast();
  locked(() => {
    const result = expectToTake(`timedWait(${ms}) after signals that nobody heard`, ms, () =>
      cond.timedWait(mutex, ms),
    );
    expectEqual("the result of that timedWait", result, false);
    expectToTake("timedWait(0.5)", 0.5, () => cond.timedWait(mutex, 0.5));
    expectEqual("the result of timedWait(0)", cond.timedWait(mutex, 0), false);
    const isFree = spawn(() => mutex.tryLock()).join();
    expectThat("a wait that times out returns with the mutex", !isFree, "another thread could lock it");
  });
}

export function ownership(): void {
  expectError("a wait without the mutex", "EPERM", () => cond.wait(mutex));
  const depth = between(2, 5);
  const recursive = new Mutex({ name: "recursive", recursive: true });
  times(depth, () => recursive.lock());
  const signaller = spawn(
    () => {
      recursive.lock();
      cond.signal();
      sleep(10);
      recursive.unlock();
    },
    { name: "signaller" },
  );
  settle();
  const result = expectToTake("a wait whose signaller keeps the mutex for 10 ms", 10, () =>
    cond.timedWait(recursive, 5),
  );
  expectEqual("the result of a timedWait whose signal came in time", result, true);
  times(depth, () => recursive.unlock());
  expectError("one unlock too many", "EPERM", () => recursive.unlock());
  signaller.join();
}

/** Hands `items` values from one thread to as many others, through a buffer with one slot. */
function handOver(items: number): void {
  let slot: number | null = null;
  const consumers = spawnMany("consumer", items, () =>
    locked(() => {
      while (slot === null) cond.wait(mutex);
      const item = slot;
      slot = null;
      cond.broadcast();
      return item;
    }),
  );
  const sent = times(items, (item) =>
    locked(() => {
      while (slot !== null) cond.wait(mutex);
      slot = item;
      cond.broadcast();
      return item;
    }),
  );
  expectEqual("the items that were consumed", joinAll(consumers).sort(), sent);
}

export function bufferEverySchedule(): void {
  handOver(2);
}

export function noLostSignal(): void {
  mutex.lock();
  spawnAcross("signaller", () => locked(() => cond.signal()));
  cond.wait(mutex);
}
