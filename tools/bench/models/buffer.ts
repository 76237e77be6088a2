// A bounded buffer. Arguments: producers (and as many consumers), items for each, capacity.
import { argv, assert, Cond, Mutex, spawn } from "sojourn";

const [pairs, items, capacity] = argv.map(Number);
const [lock, hasRoom, hasItem] = [new Mutex(), new Cond(), new Cond()];
const slots: number[] = [];

for (let pair = 0; pair < pairs; pair++) {
  spawn(() => {
    for (let item = 0; item < items; item++) {
      lock.lock();
      while (slots.length === capacity) hasRoom.wait(lock);
      slots.push(pair * items + item);
      hasItem.signal();
      lock.unlock();
    }
  });
  spawn(() => {
    for (let item = 0; item < items; item++) {
      lock.lock();
      while (slots.length === 0) hasItem.wait(lock);
      assert(slots.shift() !== undefined);
      hasRoom.signal();
      lock.unlock();
    }
  });
}
