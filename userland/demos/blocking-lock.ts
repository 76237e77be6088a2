// A lock that sleeps: try test-and-set, and if that fails, join a queue and sleep. But the holder may leave
// between the failed try and the joining. It finds the queue empty and wakes nobody, and the waiter then sleeps
// on a lock that is free. The cure is to look at the lock again while holding the queue's guard.
import { Atomic, assert, gettid, Mutex, park, print, setpark, sleep, spawnTeam, unpark, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, threads } = chooseVariant({
  name: "blocking-lock",
  summary: "Test-and-set, then sleep: the holder may leave before the waiter has queued.",
  variants: {
    "no-recheck": "after a failed try, join the queue and sleep",
    recheck: "look at the lock again under the queue's guard",
  },
  options: { threads: { help: "threads that compete", usual: 2, least: 2, most: 60 } },
});

const held = new Atomic(false);
/** Guards `waiters`. */
const guard = new Mutex({ name: "guard" });
const waiters: number[] = [];

function lock(name: string): void {
  while (held.testAndSet(true)) {
    print(`${name} finds the lock held`);
    sleep(5); // Stands for a preemption at the worst moment.
    guard.lock();
    const mustSleep = variant === "no-recheck" || held.load();
    if (mustSleep) {
      waiters.push(gettid());
      setpark();
    }
    guard.unlock();
    if (mustSleep) park();
  }
}

function unlock(name: string): void {
  held.store(false);
  guard.lock();
  const next = waiters.shift();
  if (next !== undefined) unpark(next);
  guard.unlock();
  print(`${name} leaves, waking ${next === undefined ? "nobody" : "one"}`);
}

let inside = 0;

function visit(name: string): void {
  lock(name);
  assert(++inside === 1, "two threads hold the lock");
  print(`${name} has the lock`);
  work(1);
  inside--;
  unlock(name);
}

spawnTeam("T", threads, visit);
