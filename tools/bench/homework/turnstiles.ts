// A reusable barrier of two turnstiles. Each thread is given its index, and writes its own slot in each round.
// Arguments: right or wrong, threads (5). Wrong: no second turnstile, so a thread can get a lap ahead.
import { argv, assert, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const THREADS = Number(argv[1] ?? 5);
const ROUNDS = 3;
const mutex = new Semaphore(1);
const first = new Semaphore(0);
const second = new Semaphore(0);
const rounds: number[] = new Array(THREADS).fill(0);
let count = 0;

function open(turnstile: Semaphore): void {
  for (let i = 0; i < THREADS; i++) turnstile.post();
}

function worker(index: number): void {
  for (let round = 1; round <= ROUNDS; round++) {
    mutex.wait();
    rounds[index] = round;
    if (++count === THREADS) open(first);
    mutex.post();
    first.wait();

    mutex.wait();
    assert(
      rounds.every((other) => other === round),
      "a thread is in another round",
    );
    if (--count === 0 && !isWrong) open(second);
    mutex.post();
    if (!isWrong) second.wait();
  }
}

const workers = Array.from({ length: THREADS }, (_, index) => spawn(() => worker(index)));
for (const thread of workers) thread.join();
