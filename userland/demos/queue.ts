// queue: producers add at the tail while consumers take from the head.
//
// With one lock, the two ends wait for each other. Michael and Scott give each end its own lock, and keep a
// dummy node at the head so that the ends never change the same pointer. They still meet at the dummy's `next`
// when the queue is empty, so that field is an `Atomic`.
import { assert, OneLockQueue, print, type Queue, spawn, TwoLockQueue } from "sojourn";
import { inBrief } from "../common/brief.ts";
import { chooseVariant } from "../common/variants.ts";

const { variant, producers, consumers, items } = chooseVariant({
  name: "queue",
  summary: "Every item comes out of a shared queue once, and in the order in which it went in.",
  variants: {
    "one-lock": "one lock for both ends",
    "two-lock": "a lock for each end, and a dummy node between them",
  },
  options: {
    producers: { help: "threads that add", usual: 1, most: 30 },
    consumers: { help: "threads that take", usual: 1, most: 30 },
    items: { help: "items from each producer, and tries by each consumer", usual: 3, most: 10_000 },
  },
});

/** Producer p adds the numbers from p * items upwards. */
const queue: Queue<number> = variant === "one-lock" ? new OneLockQueue() : new TwoLockQueue();

function produce(producer: number): void {
  for (let count = 0; count < items; count++) queue.enqueue(producer * items + count);
}

/** A try that finds the queue empty gets nothing. To wait for an item takes a condition: see `prodcons`. */
function consume(tries: number): number[] {
  const taken: number[] = [];
  for (let left = tries; left > 0; left--) {
    const item = queue.dequeue();
    if (item !== undefined) taken.push(item);
  }
  return taken;
}

function report(who: string, taken: readonly number[]): void {
  print(`${who} took ${inBrief(taken)}`);
  const latest = new Map<number, number>();
  for (const item of taken) {
    const producer = Math.floor(item / items);
    assert(item > (latest.get(producer) ?? -1), "an item overtook an earlier one from the same producer");
    latest.set(producer, item);
  }
}

const adders = Array.from({ length: producers }, (_, index) =>
  spawn(() => produce(index), { name: `producer${index}` }),
);
const takers = Array.from({ length: consumers }, (_, index) =>
  spawn(() => consume(items), { name: `consumer${index}` }),
);
for (const adder of adders) adder.join();
const shares = takers.map((taker) => taker.join());
const rest = consume(producers * items);

for (const [index, share] of shares.entries()) report(`consumer${index}`, share);
report("At the end, main", rest);
const all = [...shares.flat(), ...rest];
assert(new Set(all).size === all.length, "an item came out twice");
assert(all.length === producers * items, "an item was lost");
print(`All ${all.length} items came out, once each and in order.`);
