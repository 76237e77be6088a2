// Child care, as a monitor: there must be an adult for every three children. Adults come and go for ever.
// Main kills them once the children have gone. Arguments: right or wrong, children (6).
// Wrong: an adult counts itself when it asks whether it may leave.
import { argv, assert, Cond, Mutex, progress, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const CHILDREN = Number(argv[1] ?? 6);
const ADULTS = 2;
const mutex = new Mutex();
const changed = new Cond();
let adults = 0;
let children = 0;

function change(mayGo: () => boolean, act: () => void): void {
  mutex.lock();
  while (!mayGo()) changed.wait(mutex);
  act();
  assert(children <= 3 * adults, "too few adults");
  changed.broadcast();
  mutex.unlock();
}

function adult(): void {
  for (;;) {
    change(
      () => true,
      () => adults++,
    );
    progress();
    change(
      () => children <= 3 * (isWrong ? adults : adults - 1),
      () => adults--,
    );
  }
}

function child(): void {
  change(
    () => children < 3 * adults,
    () => children++,
  );
  change(
    () => true,
    () => children--,
  );
}

const staff = Array.from({ length: ADULTS }, (_, i) => spawn(adult, { name: `adult${i}` }));
const kids = Array.from({ length: CHILDREN }, (_, i) => spawn(child, { name: `child${i}` }));
for (const kid of kids) kid.join();
// With the mutex held, no adult dies holding it.
mutex.lock();
for (const member of staff) member.kill();
mutex.unlock();
