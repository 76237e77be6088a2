// The sushi bar. Once it is full, newcomers wait until the whole party has left. The mutex is passed as a baton.
// Arguments: right or wrong, customers (8). Wrong: the baton is dropped, and the woken thread takes the mutex again.
import { argv, assert, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const CUSTOMERS = Number(argv[1] ?? 8);
const SEATS = Math.max(1, Math.floor((CUSTOMERS - 1) / 2));
const mutex = new Semaphore(1);
const block = new Semaphore(0);
let eating = 0;
let waiting = 0;
let mustWait = false;

function passBaton(): void {
  const wakes = waiting > 0 && !mustWait;
  if (wakes) {
    waiting--;
    block.post();
  }
  if (!wakes || isWrong) mutex.post();
}

function customer(): void {
  mutex.wait();
  if (mustWait) {
    waiting++;
    mutex.post();
    block.wait();
    if (isWrong) mutex.wait();
  }
  eating++;
  assert(eating <= SEATS, "more customers than seats");
  mustWait = eating === SEATS;
  passBaton();

  mutex.wait();
  if (--eating === 0) mustWait = false;
  passBaton();
}

for (let i = 0; i < CUSTOMERS; i++) spawn(customer, { name: `customer${i}` });
