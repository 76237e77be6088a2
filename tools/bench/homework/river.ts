// River crossing. A boat takes four hackers, four serfs, or two of each.
// Arguments: right or wrong, threads of each kind (4, even). Wrong: the captain lets others in before all are aboard.
import { argv, assert, BlockingBarrier, Mutex, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const EACH = Number(argv[1] ?? 4);
const mutex = new Semaphore(1);
const barrier = new BlockingBarrier(4);
const queues = [new Semaphore(0), new Semaphore(0)];
const waiting = [0, 0];
const boatLock = new Mutex();
let aboard = 0;
let hackersAboard = 0;

function board(kind: number): void {
  boatLock.lock();
  if (kind === 0) hackersAboard++;
  if (++aboard === 4) {
    assert(hackersAboard % 2 === 0, "one of a kind sails with three of the other");
    aboard = 0;
    hackersAboard = 0;
  }
  boatLock.unlock();
}

function call(kind: number, count: number): void {
  for (let i = 0; i < count; i++) queues[kind].post();
  waiting[kind] -= count;
}

function cross(kind: number): void {
  let isCaptain = true;
  mutex.wait();
  waiting[kind]++;
  if (waiting[kind] === 4) call(kind, 4);
  else if (waiting[kind] === 2 && waiting[1 - kind] >= 2) {
    call(kind, 2);
    call(1 - kind, 2);
  } else isCaptain = false;
  if (!isCaptain || isWrong) mutex.post();
  queues[kind].wait();
  board(kind);
  barrier.wait(0);
  if (isCaptain && !isWrong) mutex.post();
}

for (let i = 0; i < EACH; i++) {
  spawn(() => cross(0), { name: `hacker${i}` });
  spawn(() => cross(1), { name: `serf${i}` });
}
