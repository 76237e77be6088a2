// The sleeping barber. He sleeps until a customer comes, and a customer who finds every chair taken goes away. If he
// looks at the empty chairs and then goes to sleep, a customer can come in between, see him awake, and wake nobody.
// A semaphore remembers that call. The barber never ends, so he is a daemon: only a stranded customer is a bug.
import { assert, Mutex, print, Semaphore, sleep, spawn, spawnTeam, withLock, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, customers, chairs } = chooseVariant({
  name: "barbershop",
  summary: "A barber sleeps until a customer comes. Whoever sits down must be served.",
  variants: {
    "look-then-sleep": "a customer wakes the barber only if he is seen asleep",
    semaphores: "every customer calls, and a semaphore counts the calls",
  },
  options: {
    customers: { help: "threads that want a haircut", usual: 2, most: 60 },
    chairs: { help: "chairs to wait in", usual: 1, most: 60 },
  },
});

/** Guards `waiting` and `isAsleep`. */
const mutex = new Mutex({ name: "mutex" });
let waiting = 0;
let isAsleep = false;
const bell = new Semaphore(0, { name: "bell" });
const haircutDone = new Semaphore(0, { name: "haircutDone" });

function lookThenSleep(): void {
  if (withLock(mutex, () => waiting > 0)) return;
  sleep(5); // Stands for a preemption at the worst moment.
  withLock(mutex, () => (isAsleep = true));
  bell.wait();
}

function barber(): void {
  for (;;) {
    if (variant === "semaphores") bell.wait();
    else lookThenSleep();
    withLock(mutex, () => assert(waiting-- > 0, "the barber calls a customer, but the chairs are empty"));
    work(2);
    haircutDone.post();
  }
}

/** False if every chair is taken. Needs the mutex. */
function sitDown(): boolean {
  if (waiting === chairs) return false;
  waiting++;
  if (variant === "semaphores" || isAsleep) bell.post();
  isAsleep = false;
  return true;
}

function customer(name: string): void {
  work(1);
  if (!withLock(mutex, sitDown)) {
    print(`${name} finds no chair, and leaves`);
    return;
  }
  print(`${name} sits down`);
  haircutDone.wait();
  print(`${name} has had a haircut`);
}

spawn(barber, { name: "barber", daemon: true });
spawnTeam("customer", customers, customer);
