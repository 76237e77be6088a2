// `assertLinearizable`: it passes the library's structures, and catches wrong ones.
import { expect, test } from "vitest";
import { checkSource, runSource } from "../support/machine.ts";

const PRELUDE = `import { assertLinearizable, Atomic, BoundedBuffer, choose, CoarseList, CompareAndSwapCounter, HandOverHandList,
  HashTable, HybridList, LockFreeList, Mutex, NarrowList, OneLockQueue, PlainList, SloppyCounter, TwoLockQueue,
  withLock } from "sojourn";
  class ArrayQueue { items = []; enqueue(item) { this.items.push(item); } dequeue() { return this.items.shift(); } }
  class Count { count = 0; increment() { this.count++; } value() { return this.count; } }\n`;

function expectVerdict(expected, body, options) {
  const report = checkSource(PRELUDE + body, options);
  expect(report.verdict, report.text).toBe(expected);
  return report;
}

test.each(["OneLockQueue", "TwoLockQueue"])("%s is linearizable", (queue) => {
  expectVerdict(
    "ok",
    `assertLinearizable(new ${queue}(), () => new ArrayQueue(), {
      threads: [[["enqueue", 1], ["dequeue"]], [["enqueue", 2], ["dequeue"]]], after: [["dequeue"]] });`,
  );
});

test.each(["CoarseList()", "NarrowList()", "HandOverHandList()", "HybridList(1)"])(
  "%s is linearizable",
  (list) => {
    expectVerdict(
      "ok",
      `assertLinearizable(new ${list}, () => new PlainList(), { before: [["insert", 1], ["insert", 2]],
      threads: [[["insert", 3], ["remove", 1]], [["remove", 2], ["keys"]]], after: [["keys"]] });`,
    );
  },
);

test("LockFreeList is linearizable", () => {
  expectVerdict(
    "ok",
    `assertLinearizable(new LockFreeList(), () => new PlainList(), {
      threads: [[["insert", 1], ["has", 2]], [["insert", 2], ["keys"]]], after: [["keys"]] });`,
  );
});

test("a model that throws where the object blocks", () => {
  expectVerdict(
    "ok",
    `class Slot { items = [];
      put(item) { if (this.items.length === 1) throw new Error("full"); this.items.push(item); }
      take() { if (this.items.length === 0) throw new Error("empty"); return this.items.pop(); } }
    assertLinearizable(new BoundedBuffer(1), () => new Slot(), { threads: [[["take"], ["take"]], [["put", 1], ["put", 2]]] });`,
  );
});

test("a queue that lets go of its lock in the middle of a call is caught, with the history", () => {
  const { message, text } = expectVerdict(
    "assertion",
    `class PeekingQueue { mutex = new Mutex(); items = [];
      enqueue(item) { withLock(this.mutex, () => this.items.push(item)); }
      dequeue() {
        const item = withLock(this.mutex, () => this.items[0]);
        withLock(this.mutex, () => this.items.shift());
        return item;
      } }
    assertLinearizable(new PeekingQueue(), () => new ArrayQueue(), {
      before: [["enqueue", 1], ["enqueue", 2]], threads: [[["dequeue"]], [["dequeue"]]] });`,
  );
  expect(message).toContain("the history is not linearizable");
  expect(text).toContain(`The calls, with time running to the right:
  before   ===        enqueue(1) → undefined
  before      ===     enqueue(2) → undefined
  caller1        ===  dequeue() → 1
  caller2        ===  dequeue() → 1
The longest order that the model allows is enqueue(1), enqueue(2), dequeue(). After that:
  dequeue() returned 1 (caller2), but the model returns 2`);
});

test("the order in time counts: a sloppy counter is only sequentially consistent, and an exact one passes", () => {
  const against = (counter) =>
    `assertLinearizable(new ${counter}, () => new Count(), { threads: [[["increment", 0]], [["value"]]] });`;
  expectVerdict("assertion", against("SloppyCounter(2, undefined, 1)"));
  expectVerdict("ok", against("CompareAndSwapCounter()"));
});

test("a hash table's keys show no single moment", () => {
  expectVerdict(
    "assertion",
    `class Keys { all = []; insert(key) { this.all.push(key); } keys() { return [...this.all]; } }
    assertLinearizable(new HashTable(2), () => new Keys(), { threads: [[["insert", 0], ["insert", 1]], [["keys"]]] });`,
  );
});

test.each([{}, { sched: "priority", cores: 1 }])(
  "recording hides no race in the object, with %j",
  (options) => {
    // Both calls store the same value, so the results are right in every schedule.
    const { message } = expectVerdict(
      "race",
      `class Flag { isSet = false; set() { this.isSet = true; } }
    assertLinearizable(new Flag(), () => new Flag(), { threads: [[["set"]], [["set"]]] });`,
      options,
    );
    expect(message).toContain("isSet");
  },
);

test.each([
  ["{ a: 1, b: [2] }", "{ b: [2], a: 1 }", 0],
  ["new Set([1, 2])", "new Set([2, 1])", 0],
  ["NaN", "NaN", 0],
  ["(() => { const ring = {}; ring.next = ring; return ring; })()", "{ next: {} }", 1],
  ["1", '"1"', 1],
  ["null", "undefined", 1],
  ["[1, 2]", "[2, 1]", 1],
  ["new Map([[1, 2]])", "new Map([[1, 3]])", 1],
])("%s against %s gives status %i", (result, expected, status) => {
  const body = `assertLinearizable({ get: () => (${result}) }, () => ({ get: () => (${expected}) }), { threads: [[["get"]]] });`;
  const report = runSource(PRELUDE + body);
  expect(report.stderr.includes("not linearizable")).toBe(status === 1);
  expect(report.status).toBe(status);
});

test.each([
  ["new ArrayQueue(), { threads: [] }", "needs a function that makes a model"],
  ["() => new ArrayQueue()", "needs a scenario with `threads`"],
  ['() => new ArrayQueue(), { threads: [["dequeue"]] }', "needs each of `threads` to be a list of calls"],
  ["() => new ArrayQueue(), { threads: [] }", "takes 1 to 30 calls, not 0"],
  ['() => new ArrayQueue(), { threads: [Array(31).fill(["dequeue"])] }', "takes 1 to 30 calls, not 31"],
  ['() => new ArrayQueue(), { threads: [[["pop"]]] }', 'found no method "pop" in the object'],
  ['() => new Count(), { threads: [[["dequeue"]]] }', 'found no method "dequeue" in the model'],
])("%s is refused", (rest, message) => {
  expect(runSource(`${PRELUDE}assertLinearizable(new OneLockQueue(), ${rest});`).stderr).toContain(message);
});
