// Threads wait for memory on one condition, but each for a different amount. When some is freed, `signal` may
// wake a thread for which it is too little, while one that it would do for sleeps on. The freeing thread cannot
// tell whom to wake, so it must wake all and let each test for itself: a covering condition.
import { Cond, Mutex, print, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "allocator",
  summary: "Threads wait for different amounts of memory on one condition.",
  variants: {
    signal: "free wakes one waiter, perhaps the wrong one",
    broadcast: "free wakes every waiter",
  },
});

const heap = new Mutex({ name: "heap" });
const freed = new Cond({ name: "freed" });
/** Guarded by `heap`. At the start, main has all 100 bytes. */
let bytesLeft = 0;

function allocate(name: string, bytes: number): void {
  heap.lock();
  while (bytesLeft < bytes) {
    print(`${name} needs ${bytes}, finds ${bytesLeft}, and waits`);
    freed.wait(heap);
  }
  bytesLeft -= bytes;
  print(`${name} gets ${bytes}`);
  heap.unlock();
}

function free(name: string, bytes: number): void {
  heap.lock();
  bytesLeft += bytes;
  print(`${name} frees ${bytes}`);
  if (variant === "signal") freed.signal();
  else freed.broadcast();
  heap.unlock();
}

function borrow(name: string, bytes: number): void {
  allocate(name, bytes);
  free(name, bytes);
}

spawn(() => borrow("large", 100), { name: "large" });
work(1);
const small = spawn(() => borrow("small", 10), { name: "small" });
work(1);
free("main", 50);
// Main needs the rest until the small job is done.
small.join();
free("main", 50);
