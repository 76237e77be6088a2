// A correct spin lock can still hang a priority scheduler. `low` holds the lock when `high` arrives and takes
// its core. `high` spins and is always ready, so `low` never runs again to unlock. A second core hides the bug.
// A mutex cures it, since a waiter gives its core up, and with inheritance lends its priority too.
import { getPriority, type Lock, Mutex, print, spawn, TestAndSetLock, work } from "sojourn";
import { limitPatience } from "../common/patience.ts";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "spin-inversion",
  summary: "An urgent thread spins on a lock whose holder it keeps off the core.",
  variants: {
    spin: "a spin lock: a livelock on one core under priorities",
    inherit: "a mutex with priority inheritance",
  },
  notes:
    "Try: sojourn check spin-inversion --sched priority --cores 1 -- spin\n" +
    "Or in the shell: taskset 0 spin-inversion spin",
});

const lock: Lock =
  variant === "spin" ? new TestAndSetLock() : new Mutex({ name: "lock", protocol: "inherit" });
if (variant === "spin") print(`(If low never runs again, ${limitPatience().remedy}.)`);

function high(): void {
  print("high wants the lock");
  lock.lock();
  print("high has the lock");
  lock.unlock();
}

function low(): void {
  lock.lock();
  print("low has the lock");
  spawn(high, { name: "high", priority: 50 });
  work(2);
  print(`low unlocks, at priority ${getPriority()}`);
  lock.unlock();
}

spawn(low, { name: "low", priority: 10 });
