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
import { useLocksAtRandom } from "sojourn:test/locks";
import * as sojourn from "sojourn";

const FutexMutex = extension<new () => Lock>(sojourn, "FutexMutex");

/** Runs `meanwhile` while two threads wait. If they spin, they keep the holder off its core for ever. */
function blockOnce(mutex: Lock, meanwhile: () => void = () => {}): void {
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
  meanwhile();
  mutex.unlock();
  joinAll(waiters);
}

/** What goes on at another mutex must cost these nothing. */
export function uncontended(): void {
  const used = new FutexMutex();
  blockOnce(used);
  const pass = (mutex: Lock): unknown =>
    times(between(20, 50), () => {
      mutex.lock();
      mutex.unlock();
    });
  blockOnce(new FutexMutex(), () => measure(() => [new FutexMutex(), used].forEach(pass)));
}

export function randomMutexes(): void {
  useLocksAtRandom(() => new FutexMutex());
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
