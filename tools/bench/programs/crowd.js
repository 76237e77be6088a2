// Threads that sleep and contend for one mutex, all alive at once. Arguments: how many, and the rounds of each.
import { argv, choose, Mutex, Semaphore, sleep, spawn } from "sojourn";

const [count, rounds] = argv.map(Number);
const [lock, start] = [new Mutex(), new Semaphore(0)];
let total = 0;

function live() {
  start.wait();
  for (let round = 0; round < rounds; round++) {
    sleep(1 + choose(100));
    lock.lock();
    total++;
    lock.unlock();
  }
}

const threads = Array.from({ length: count }, () => spawn(live));
for (const _ of threads) start.post();
for (const thread of threads) thread.join();
console.log(total);
