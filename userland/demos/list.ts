// list: a linked list that many threads use at once.
//
// An insertion reads the head and then replaces it, so two at once can lose a node. One lock mends that, and it
// need not cover the making of the node. A lock for each node, or for every few, lets threads work in different
// parts of the list, but `measure lists` shows the price. Insertion alone needs no lock at all.
import {
  assert,
  CoarseList,
  HandOverHandList,
  HybridList,
  type List,
  LockFreeList,
  NarrowList,
  PlainList,
  print,
  spawn,
} from "sojourn";
import { inBrief } from "../common/brief.ts";
import { chooseVariant } from "../common/variants.ts";

const { variant, threads, keys, nodes } = chooseVariant({
  name: "list",
  summary: "Threads insert keys into one list and look them up, and no key may be lost.",
  variants: {
    bare: "no lock",
    coarse: "one lock, held for the whole of each operation",
    narrow: "one lock, and a new node is made outside it",
    "hand-over-hand": "a lock for each node: take the next before letting go of this one",
    hybrid: "a lock for every few nodes",
    "lock-free": "compare-and-swap on the head",
  },
  options: {
    threads: { help: "threads that insert", usual: 2, most: 64 },
    keys: { help: "keys from each", usual: 2, most: 10_000 },
    nodes: { help: "nodes to a lock in the hybrid list", usual: 2, most: 10_000 },
  },
  notes: "Try: list bare --keys 500",
});

const list: List<number> = {
  bare: () => new PlainList<number>(),
  coarse: () => new CoarseList<number>(),
  narrow: () => new NarrowList<number>(),
  "hand-over-hand": () => new HandOverHandList<number>(),
  hybrid: () => new HybridList<number>(nodes),
  "lock-free": () => new LockFreeList<number>(),
}[variant]();

/** Returns whether its first key, by now the deepest, can still be found. */
function insertFrom(first: number): boolean {
  for (let key = first; key < first + keys; key++) list.insert(key);
  return list.has(first);
}

const workers = Array.from({ length: threads }, (_, index) =>
  spawn(() => insertFrom(index * keys), { name: `inserter${index}` }),
);
const found = workers.map((worker) => worker.join());

const held = list.keys();
print(`The list holds ${held.length} of ${threads * keys} keys: ${inBrief(held)}`);
assert(held.length === threads * keys && new Set(held).size === held.length, "an insertion was lost");
assert(!found.includes(false), "a lookup missed a key that was there");
