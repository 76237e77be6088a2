// hash: a hash table with a locked list in each bucket.
//
// The table has no lock of its own. Threads wait for one another only when their keys fall in the same
// bucket, which is rare, so this simple design scales: see `measure inserts`. Here the keys are chosen to
// collide, since that is where a bug would be.
import { assert, HashTable, print, spawn } from "sojourn";
import { inBrief } from "../common/brief.ts";
import { chooseVariant } from "../common/variants.ts";

const BUCKETS_SHOWN = 8;

const { threads, keys, buckets } = chooseVariant({
  name: "hash",
  summary: "Threads insert keys into one hash table and look them up, and no key may be lost.",
  variants: { buckets: "a lock for each bucket" },
  options: {
    threads: { help: "threads that insert", usual: 2, most: 64 },
    keys: { help: "keys from each", usual: 2, most: 10_000 },
    buckets: { help: "the table's size", usual: 101, most: 10_000 },
  },
});

const table = new HashTable<number>(buckets);

/** Each thread starts at a multiple of the table's size, so all go through the same buckets. */
function keysOf(thread: number): number[] {
  return Array.from({ length: keys }, (_, index) => thread * keys * buckets + index);
}

function insertAll(mine: readonly number[]): void {
  for (const key of mine) {
    table.insert(key);
    assert(table.has(key), "a key that was just inserted cannot be found");
  }
}

const shares = Array.from({ length: threads }, (_, thread) => keysOf(thread));
const workers = shares.map((mine, index) => spawn(() => insertAll(mine), { name: `inserter${index}` }));
for (const worker of workers) worker.join();

const held = shares.flat().filter((key) => table.has(key));
const used = Math.min(keys, buckets);
for (let bucket = 0; bucket < Math.min(used, BUCKETS_SHOWN); bucket++)
  print(`bucket ${bucket}: ${inBrief(held.filter((key) => table.bucketOf(key) === bucket))}`);
print(`The table holds ${held.length} of ${threads * keys} keys, in ${used} of its ${buckets} buckets.`);
assert(held.length === threads * keys, "an insertion was lost");
