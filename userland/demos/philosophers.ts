// Five philosophers sit round a table, with one fork between each two, and each needs both of theirs to eat. If
// all pick up their right fork first, each can hold one and wait for the next. One left-handed philosopher
// breaks that cycle. Or nobody holds one fork alone: each waits until both neighbours have stopped eating.
import { assert, MesaMonitor, Mutex, print, progress, Semaphore, sleep, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, seats, meals, forever } = chooseVariant({
  name: "philosophers",
  summary: "Each needs two forks to eat, and shares each with a neighbour.",
  variants: {
    naive: "all pick up the right fork, then the left",
    "left-handed": "one picks up the left fork first",
    semaphores: "a state and a semaphore each, under one mutex",
    monitor: "wait in a monitor until neither neighbour eats",
  },
  options: {
    seats: { help: "philosophers at the table", usual: 5, least: 2, most: 60 },
    meals: { help: "meals for each", usual: 1, most: 1000 },
    forever: { help: "eat again and again, for check --starvation" },
  },
});

interface Table {
  pickUp(seat: number): void;
  putDown(seat: number): void;
}

const leftOf = (seat: number): number => (seat + 1) % seats;
const rightOf = (seat: number): number => (seat + seats - 1) % seats;
const forEachSeat = <T>(make: (seat: number) => T): T[] =>
  Array.from({ length: seats }, (_, seat) => make(seat));

/** A seat's right fork has its own number, and its left fork has its left neighbour's. */
function withForks(): Table {
  const forks = forEachSeat((seat) => new Mutex({ name: `fork${seat}` }));
  return {
    pickUp(seat: number): void {
      const isLeftHanded = variant === "left-handed" && seat === seats - 1;
      const [first, second] = isLeftHanded ? [leftOf(seat), seat] : [seat, leftOf(seat)];
      forks[first].lock();
      print(`P${seat} picks up fork${first}`);
      sleep(2); // Stands for a preemption at the worst moment.
      forks[second].lock();
    },
    putDown(seat: number): void {
      forks[seat].unlock();
      forks[leftOf(seat)].unlock();
    },
  };
}

/** Dijkstra's solution. Whoever finds that a hungry philosopher may eat says so on that one's semaphore. */
function withSemaphores(): Table {
  /** Guards `states`. */
  const mutex = new Mutex({ name: "mutex" });
  const states = forEachSeat((): "thinking" | "hungry" | "eating" => "thinking");
  const mayEat = forEachSeat((seat) => new Semaphore(0, { name: `mayEat${seat}` }));
  function offerForks(seat: number): void {
    if (states[seat] !== "hungry" || states[leftOf(seat)] === "eating" || states[rightOf(seat)] === "eating")
      return;
    states[seat] = "eating";
    mayEat[seat].post();
  }
  return {
    pickUp(seat: number): void {
      mutex.lock();
      states[seat] = "hungry";
      offerForks(seat);
      mutex.unlock();
      mayEat[seat].wait();
    },
    putDown(seat: number): void {
      mutex.lock();
      states[seat] = "thinking";
      offerForks(leftOf(seat));
      offerForks(rightOf(seat));
      mutex.unlock();
    },
  };
}

function withMonitor(): Table {
  const monitor = new MesaMonitor();
  const hasForks = forEachSeat(() => false);
  const forkFreed = forEachSeat((seat) => monitor.newCondition(`forkFreed${seat}`));
  return {
    pickUp(seat: number): void {
      monitor.lock();
      while (hasForks[leftOf(seat)] || hasForks[rightOf(seat)]) forkFreed[seat].wait();
      hasForks[seat] = true;
      monitor.unlock();
    },
    putDown(seat: number): void {
      monitor.lock();
      hasForks[seat] = false;
      forkFreed[leftOf(seat)].signal();
      forkFreed[rightOf(seat)].signal();
      monitor.unlock();
    },
  };
}

const table = {
  naive: withForks,
  "left-handed": withForks,
  semaphores: withSemaphores,
  monitor: withMonitor,
}[variant]();
const eating = forEachSeat(() => false);

function dine(seat: number): void {
  for (let left = forever ? Infinity : meals; left > 0; left--) {
    table.pickUp(seat);
    eating[seat] = true;
    assert(!eating[leftOf(seat)] && !eating[rightOf(seat)], `P${seat} shares a fork with a neighbour`);
    print(`P${seat} eats`);
    work(2);
    eating[seat] = false;
    progress();
    table.putDown(seat);
  }
}

for (let seat = 0; seat < seats; seat++) spawn(() => dine(seat), { name: `P${seat}` });
