// The concurrent structures: right for one thread, and under every schedule of a few.
import { describe, expect, test } from "vitest";
import { checkSource, runSource } from "../support/machine.ts";

const IMPORTS = `import { assert, choose, CoarseList, HandOverHandList, HashTable, HybridList, LockedCounter, LockFreeList,
  NarrowList, OneLockQueue, PlainList, print, SloppyCounter, spawn, TicketLock, TwoLockQueue } from "sojourn";
  const together = (...bodies) => bodies.map((body) => spawn(body)).map((thread) => thread.join());\n`;

function printed(body, options) {
  const { stdout, stderr } = runSource(IMPORTS + body, options);
  expect(stderr).toBe("");
  return stdout.trimEnd();
}

function expectOk(body) {
  const { verdict, text } = checkSource(IMPORTS + body);
  expect(verdict, text).toBe("ok");
}

const LOCKED_LISTS = ["CoarseList()", "NarrowList()", "HandOverHandList()", "HybridList(1)", "HybridList(2)"];
const QUEUES = ["OneLockQueue", "TwoLockQueue"];

describe("one thread", () => {
  test.each(["PlainList()", ...LOCKED_LISTS])("%s agrees with an array over random operations", (list) => {
    const body = `const list = new ${list}, model = [];
      let removed = 0;
      for (let step = 0; step < 150; step++) {
        const key = choose(6), at = model.indexOf(key);
        assert(list.has(key) === at >= 0, "has");
        if (choose(2) === 0) list.insert(key), model.unshift(key);
        else {
          assert(list.remove(key) === at >= 0, "remove");
          if (at >= 0) model.splice(at, 1), removed++;
        }
        assert(list.keys().join() === model.join(), "keys");
      }
      print(removed);`;
    expect(Number(printed(body))).toBeGreaterThan(20);
  });

  test.each(QUEUES)("%s is first in, first out, also after it has been empty", (queue) => {
    const body = `const queue = new ${queue}(), taken = [queue.dequeue()];
      queue.enqueue(0); queue.enqueue(null); taken.push(queue.dequeue(), queue.dequeue(), queue.dequeue());
      queue.enqueue("again"); print(...taken, queue.dequeue());`;
    expect(printed(body)).toBe("undefined 0 null undefined again");
  });

  test("a hash table takes any number or string", () => {
    const body = `const table = new HashTable(), keys = [0, 101, -7, 1.5, 1e300, Infinity, "", "seven", "😀"];
      for (const key of keys) table.insert(key);
      print(table.size, keys.every((key) => table.has(key)), table.has("0"), table.bucketOf(205));
      print(table.remove(101), table.remove(101), table.has(0), table.keys().length);`;
    expect(printed(body)).toBe("101 true false 3\ntrue false true 8");
  });

  test("a sloppy local count moves to the global one when it reaches the threshold", () => {
    const body = `const counter = new SloppyCounter(5), show = () => print(counter.value(), ...counter.counts().locals);
      for (let done = 0; done < 4; done++) for (const core of [0, 3]) counter.increment(core);
      show(); counter.increment(3); show();
      spawn(() => counter.increment(), { cpu: 2 }).join(); show(); print(counter.counts().exact);`;
    expect(printed(body)).toBe("0 4 0 0 4\n5 4 0 0 0\n5 4 0 1 0\n10");
  });

  test("each structure makes its locks as the caller says", () => {
    const body = `const locksOf = (build) => {
        const names = [];
        build((name) => (names.push(name), new TicketLock()));
        print(names.join());
      };
      const fill = (list) => [1, 2, 3].forEach((key) => list.insert(key));
      locksOf((newLock) => new LockedCounter(newLock));
      locksOf((newLock) => new SloppyCounter(5, newLock, 2));
      locksOf((newLock) => fill(new NarrowList(newLock)));
      locksOf((newLock) => fill(new HandOverHandList(newLock)));
      locksOf((newLock) => fill(new HybridList(2, newLock)));
      locksOf((newLock) => new OneLockQueue(newLock));
      locksOf((newLock) => new TwoLockQueue(newLock));
      locksOf((newLock) => new HashTable(2, newLock));`;
    expect(printed(body).split("\n")).toEqual([
      "counter",
      "global,local 0,local 1",
      "list",
      "head,node,node,node",
      "head,segment",
      "queue",
      "head,tail",
      "bucket 0,bucket 1",
    ]);
  });

  test.each([
    ["new SloppyCounter(0)", "a sloppy counter's threshold must be a whole number, 1 or more, not 0"],
    ["new SloppyCounter().increment(4)", "this counter has no count for core 4"],
    ["new HybridList(1.5)", "the number of nodes to a lock must be a whole number, 1 or more, not 1.5"],
    ["new HashTable(-1)", "the number of buckets must be a whole number, 1 or more, not -1"],
    ["new HashTable().insert({})", "a hash table's key must be a number or a string, not object"],
  ])("%s is refused", (call, message) => {
    expect(runSource(IMPORTS + call).stderr).toContain(`EINVAL: ${message}`);
  });
});

describe("every schedule", () => {
  test.each(LOCKED_LISTS)("%s loses nothing when neighbours are removed beside an insertion", (list) => {
    expectOk(`const list = new ${list};
      for (const key of [1, 2, 3, 4]) list.insert(key);
      const results = together(() => list.remove(3), () => list.remove(2), () => (list.insert(5), list.has(1)));
      assert(results.join() === "true,true,true" && list.keys().join() === "5,4,1");`);
  });

  test("the lock-free list shows a reader only whole nodes", () => {
    expectOk(`const list = new LockFreeList();
      list.insert(1);
      const [, , found] = together(() => list.insert(2), () => list.insert(3), () => list.has(1));
      assert(found && list.keys().sort().join() === "1,2,3");`);
  });

  test.each(QUEUES)("%s gives an item to only one of two consumers", (queue) => {
    expectOk(`const queue = new ${queue}();
      queue.enqueue(1);
      const taken = together(() => queue.dequeue(), () => queue.dequeue(), () => queue.enqueue(2));
      assert([...taken, queue.dequeue()].filter(Boolean).sort().join() === "1,2");`);
  });

  test.each(QUEUES)("%s keeps the items of two producers, beside a consumer", (queue) => {
    expectOk(`const queue = new ${queue}();
      const taken = together(() => queue.enqueue(1), () => queue.enqueue(2), () => queue.dequeue());
      assert([...taken, queue.dequeue(), queue.dequeue()].filter(Boolean).sort().join() === "1,2");`);
  });

  test("a sloppy counter is never seen in the middle of a move, even by threads that share a count", () => {
    expectOk(`const counter = new SloppyCounter(2, undefined, 2);
      counter.increment(0);
      const [, , seen] = together(() => counter.increment(0), () => counter.increment(0), () => counter.counts());
      assert(seen.global + seen.locals[0] === seen.exact && seen.exact >= 1 && seen.locals[0] < 2);
      assert(counter.counts().exact === 3 && counter.value() === 2);`);
  });
});
