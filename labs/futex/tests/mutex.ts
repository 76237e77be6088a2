// The student's mutex.

import {
  between,
  contend,
  expectEqual,
  extension,
  joinAll,
  type Lock,
  measure,
  settle,
  spawnMany,
  times,
} from "sojourn:test";
import * as sojourn from "sojourn";

const FutexMutex = extension<new () => Lock>(sojourn, "FutexMutex");

/** An urgent waiter that spins would keep the holder off its core for ever. */
function blockOnce(mutex: Lock): void {
  mutex.lock();
  let entered = 0;
  const enter = (): void => {
    mutex.lock();
    entered++;
    mutex.unlock();
  };
  const waiters = spawnMany("waiter", 2, enter, () => ({ priority: 40 }));
  settle();
  expectEqual("the threads that got a mutex while it was held", entered, 0);
  mutex.unlock();
  joinAll(waiters);
}

export function uncontended(): void {
  const used = new FutexMutex();
  blockOnce(used);
  measure(() => {
    for (const mutex of [new FutexMutex(), used]) {
      times(between(20, 50), () => {
        mutex.lock();
        mutex.unlock();
      });
    }
  });
}

export function waitersSleep(): void {
  measure(() => contend(new FutexMutex(), 4, 2, () => sojourn.sleep(between(10, 20))));
}

export function underLoad(): void {
  const mutex = new FutexMutex();
  blockOnce(mutex);
  contend(mutex, 5, between(30, 40), () => sojourn.work(between(0, 3) / 100));
}

export function everySchedule(): void {
  contend(new FutexMutex(), 3, 1, () => sojourn.sleep(5));
}
