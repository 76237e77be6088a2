// Peterson's lock, for ever, on plain variables.
import { Atomic, assert, progress, spawn } from "sojourn";

const interested = [false, false];
const occupants = new Atomic(0);
let yielding = 0;

for (const self of [0, 1]) {
  spawn(() => {
    for (;;) {
      interested[self] = true;
      yielding = self;
      while (interested[1 - self] && yielding === self) {}
      assert(occupants.fetchAndAdd(1) === 0);
      progress();
      occupants.fetchAndAdd(-1);
      interested[self] = false;
    }
  });
}
