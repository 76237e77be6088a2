// Producers and consumers share a bounded buffer. There are three classic ways to get it wrong. Waiting with
// `if`: another consumer can take the item before the woken one runs. One condition for both sides: a consumer's
// signal can wake a consumer, and then all sleep. And with semaphores, taking the mutex first: a thread then
// sleeps holding what the other side needs to wake it. The library's BoundedBuffer is `two-conds`.
import { assert, BoundedBuffer, Cond, Mutex, print, Semaphore, spawnTeam, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, producers, consumers, items, capacity } = chooseVariant({
  name: "prodcons",
  summary: "Producers and consumers share a bounded buffer.",
  variants: {
    if: "two conditions, tested with if: right for one consumer only",
    "one-cond": "while, but one condition: a signal wakes the wrong side",
    "two-conds": "while, and a condition for each side",
    semaphores: "count the empty and the full slots, then take the mutex",
    "mutex-first": "take the mutex, then wait for a slot",
  },
  options: {
    producers: { help: "threads that put", usual: 1, most: 30 },
    consumers: { help: "threads that take", usual: 2, most: 30 },
    items: { help: "items from each producer", usual: 2, most: 10_000 },
    capacity: { help: "slots in the buffer", usual: 1, most: 10_000 },
  },
});

type Channel = Pick<BoundedBuffer<number>, "put" | "take">;

const mutex = new Mutex({ name: "mutex" });
const slots: number[] = [];

function store(item: number): void {
  assert(slots.length < capacity, "the buffer is full");
  slots.push(item);
  work(2); // Copying takes a while, and others arrive meanwhile.
}

function remove(): number | undefined {
  assert(slots.length > 0, "the buffer is empty");
  return slots.shift();
}

function withIf(): Channel {
  const notFull = new Cond({ name: "notFull" });
  const notEmpty = new Cond({ name: "notEmpty" });
  return {
    put(item: number): void {
      mutex.lock();
      if (slots.length === capacity) notFull.wait(mutex);
      store(item);
      notEmpty.signal();
      mutex.unlock();
    },
    take(): number | undefined {
      mutex.lock();
      if (slots.length === 0) notEmpty.wait(mutex);
      const item = remove();
      notFull.signal();
      mutex.unlock();
      return item;
    },
  };
}

function withOneCondition(): Channel {
  const changed = new Cond({ name: "changed" });
  return {
    put(item: number): void {
      mutex.lock();
      while (slots.length === capacity) changed.wait(mutex);
      store(item);
      changed.signal();
      mutex.unlock();
    },
    take(): number | undefined {
      mutex.lock();
      while (slots.length === 0) changed.wait(mutex);
      const item = remove();
      changed.signal();
      mutex.unlock();
      return item;
    },
  };
}

function withSemaphores(): Channel {
  const empty = new Semaphore(capacity, { name: "empty" });
  const full = new Semaphore(0, { name: "full" });
  function enter(slot: Semaphore): void {
    if (variant === "mutex-first") {
      mutex.lock();
      slot.wait();
    } else {
      slot.wait();
      mutex.lock();
    }
  }
  return {
    put(item: number): void {
      enter(empty);
      store(item);
      mutex.unlock();
      full.post();
    },
    take(): number | undefined {
      enter(full);
      const item = remove();
      mutex.unlock();
      empty.post();
      return item;
    },
  };
}

const buffer: Channel = {
  if: withIf,
  "one-cond": withOneCondition,
  "two-conds": () => new BoundedBuffer<number>(capacity),
  semaphores: withSemaphores,
  "mutex-first": withSemaphores,
}[variant]();

const total = producers * items;

function produce(name: string, first: number): void {
  work(2); // The first item takes a while to make.
  for (let item = first; item <= total; item += producers) buffer.put(item);
  print(`${name} has put in all its items`);
}

/** Returns the sum of its share of the items. */
function consume(name: string, number: number): number {
  // When two come at once, they both wait. The bug in `if` needs one to come late.
  if (variant === "if" && number > 1) work(3);
  let sum = 0;
  for (let share = number; share <= total; share += consumers) {
    const item = buffer.take() as number;
    print(`${name} takes item ${item}`);
    sum += item;
  }
  return sum;
}

// On one core the producer fills the buffer and sleeps before a consumer runs, which is what `one-cond` trips on.
const placing = variant === "one-cond" ? { cpu: 0 } : {};
const takers = spawnTeam("consumer", consumers, consume, placing);
spawnTeam("producer", producers, produce, placing);
const sum = takers.reduce((soFar, taker) => soFar + taker.join(), 0);
assert(sum === (total * (total + 1)) / 2, "an item was lost or taken twice");
