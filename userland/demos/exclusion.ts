// One critical section under every lock. A lock must let only one thread in (`flag` does not), must let some
// thread in when it is free (`alternation` and `park` do not), and should let every thread in at last (`tas` does
// not, `ticket` does). The locks here are the broken ones. Read the others in /src/userland/lib/locks.
import {
  Atomic,
  assert,
  CompareAndSwapLock,
  gettid,
  Mutex,
  PetersonLock,
  park,
  print,
  progress,
  QueueLock,
  sleep,
  spawn,
  TestAndSetLock,
  TestAndTestAndSetLock,
  TicketLock,
  TwoPhaseLock,
  unpark,
  work,
  YieldingLock,
} from "sojourn";
import { limitPatience } from "../common/patience.ts";
import { chooseVariant, refuse } from "../common/variants.ts";

const { variant, threads, rounds, forever } = chooseVariant({
  name: "exclusion",
  summary: "One critical section under every lock.",
  variants: {
    flag: "test a plain flag, then set it: both threads get in",
    alternation: "take strict turns: stuck once a thread leaves early",
    peterson: "Peterson's lock for two threads",
    "peterson-plain": "the same on plain variables: fails under --memory tso",
    tas: "spin on test-and-set",
    ttas: "spin on a load, then test-and-set",
    cas: "spin on compare-and-swap",
    yield: "test-and-set, giving the core away between tries",
    ticket: "take a number and wait for it: nobody starves",
    park: "queue up and park: the wake-up can come too early",
    setpark: "queue up, announce the park, and park",
    "two-phase": "spin for a while, then block",
    mutex: "the kernel's own",
  },
  options: {
    threads: { help: "threads that compete", usual: 2, least: 2, most: 26 },
    rounds: { help: "times that each enters", usual: 2, most: 10_000 },
    forever: { help: "enter again and again, for check --starvation" },
  },
});
if (variant.startsWith("peterson") && threads !== 2)
  refuse("exclusion", "Peterson's lock is for two threads");

const NAMES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** A `Lock` that is told which thread calls it, counting from 0. */
interface Protocol {
  lock(self: number): void;
  unlock(self: number): void;
}

function flagLock(): Protocol {
  let flag = false;
  return {
    lock(): void {
      while (flag) {}
      sleep(2); // Stands for a preemption at the worst moment.
      flag = true;
    },
    unlock(): void {
      flag = false;
    },
  };
}

function strictAlternation(): Protocol {
  const turn = new Atomic(0);
  const patience = limitPatience();
  print(`(If a turn never comes, ${patience.remedy}.)`);
  return {
    lock(self: number): void {
      print(`${NAMES[self]} asks for its turn`);
      while (turn.load() !== self) {}
    },
    unlock(self: number): void {
      turn.store((self + 1) % threads);
      patience.renew();
    },
  };
}

/** With store buffers, each thread's load can overtake its own stores, and both see that the other is away. */
function plainPeterson(): Protocol {
  const wants = [false, false];
  let turn = 0;
  return {
    lock(self: number): void {
      const other = 1 - self;
      wants[self] = true;
      turn = other;
      while (wants[other] && turn === other) {}
    },
    unlock(self: number): void {
      wants[self] = false;
    },
  };
}

/** `QueueLock` without its `setpark`. */
function parkingLock(): Protocol {
  const guard = new TestAndSetLock();
  const waiters: number[] = [];
  let held = false;
  return {
    lock(): void {
      guard.lock();
      const mustWait = held;
      if (mustWait) waiters.push(gettid());
      else held = true;
      guard.unlock();
      if (!mustWait) return;
      sleep(5); // Stands for a preemption at the worst moment.
      park();
    },
    unlock(): void {
      guard.lock();
      if (waiters.length > 0) unpark(waiters.shift() as number);
      else held = false;
      guard.unlock();
    },
  };
}

const lock: Protocol = {
  flag: flagLock,
  alternation: strictAlternation,
  peterson: () => new PetersonLock(),
  "peterson-plain": plainPeterson,
  tas: () => new TestAndSetLock(),
  ttas: () => new TestAndTestAndSetLock(),
  cas: () => new CompareAndSwapLock(),
  yield: () => new YieldingLock(),
  ticket: () => new TicketLock({ threads }),
  park: parkingLock,
  setpark: () => new QueueLock(),
  "two-phase": () => new TwoPhaseLock({ tries: 2, name: "lock" }),
  mutex: () => new Mutex({ name: "lock" }),
}[variant]();

let inside = "nobody";

function criticalSection(name: string): void {
  assert(inside === "nobody", `${name} enters while another thread is inside`);
  inside = name;
  print(`${name} is inside`);
  work(2);
  inside = "nobody";
  progress();
}

function compete(self: number, name: string): void {
  const leavesEarly = variant === "alternation" && self === 0;
  for (let left = leavesEarly ? rounds - 1 : forever ? Infinity : rounds; left > 0; left--) {
    lock.lock(self);
    criticalSection(name);
    lock.unlock(self);
  }
  print(`${name} is done`);
}

for (let self = 0; self < threads; self++) {
  const name = NAMES[self];
  spawn(() => compete(self, name), { name });
}
