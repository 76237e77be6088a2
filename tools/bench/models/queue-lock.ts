// The guard-and-queue lock with setpark. Three threads take it once each.
import { Atomic, assert, gettid, park, setpark, spawn, unpark } from "sojourn";

const lock = { guard: new Atomic(false), taken: false, queue: [] as number[] };
let count = 0;

function visit(): void {
  while (lock.guard.testAndSet(true)) {}
  const mustWait = lock.taken;
  if (mustWait) {
    lock.queue.push(gettid());
    setpark();
  } else lock.taken = true;
  lock.guard.store(false);
  if (mustWait) park();

  count++;

  while (lock.guard.testAndSet(true)) {}
  const heir = lock.queue.shift();
  if (heir === undefined) lock.taken = false;
  else unpark(heir);
  lock.guard.store(false);
}

for (const thread of [spawn(visit), spawn(visit), spawn(visit)]) thread.join();
assert(count === 3);
