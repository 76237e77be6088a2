// The Senate bus. It takes those who were waiting when it came, up to its capacity, and drives round for ever.
// Main exits once all have ridden. Arguments: right or wrong, riders (6). Wrong: it forgets those left behind.
import { argv, assert, exit, print, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const RIDERS = Number(argv[1] ?? 6);
const CAPACITY = Math.ceil(RIDERS / 2);
const mutex = new Semaphore(1);
const bus = new Semaphore(0);
const boarded = new Semaphore(0);
let waiting = 0;
let aboard = 0;

function drive(): void {
  for (;;) {
    mutex.wait();
    const count = Math.min(waiting, CAPACITY);
    for (let i = 0; i < count; i++) {
      bus.post();
      boarded.wait();
    }
    waiting = isWrong ? 0 : waiting - count;
    assert(aboard === count, "the bus leaves with the wrong riders");
    aboard = 0;
    mutex.post();
  }
}

function ride(id: number): void {
  mutex.wait();
  waiting++;
  mutex.post();
  bus.wait();
  aboard++;
  print("rider", id, "boards");
  boarded.post();
}

spawn(drive, { name: "bus" });
const riders = Array.from({ length: RIDERS }, (_, id) => spawn(() => ride(id), { name: `rider${id}` }));
for (const rider of riders) rider.join();
exit(0);
