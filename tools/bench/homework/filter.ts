// Peterson's filter lock on atomic words. Each thread is given its index, and takes the lock for ever.
// Arguments: right or wrong, threads (3). Wrong: a thread names itself the victim before it raises its level.
import { Atomic, argv, assert, progress, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const THREADS = Number(argv[1] ?? 3);
const levels = Array.from({ length: THREADS }, () => new Atomic(0));
const victims = Array.from({ length: THREADS }, () => new Atomic(0));
const inside = new Atomic(0);

function hasRival(me: number, level: number): boolean {
  for (let other = 0; other < THREADS; other++)
    if (other !== me && levels[other].load() >= level) return true;
  return false;
}

function contend(me: number): void {
  for (;;) {
    for (let level = 1; level < THREADS; level++) {
      if (isWrong) victims[level].store(me);
      levels[me].store(level);
      if (!isWrong) victims[level].store(me);
      while (victims[level].load() === me && hasRival(me, level));
    }
    assert(inside.fetchAndAdd(1) === 0, "two threads are in the critical section");
    progress();
    inside.fetchAndAdd(-1);
    levels[me].store(0);
  }
}

for (let me = 0; me < THREADS; me++) spawn(() => contend(me));
