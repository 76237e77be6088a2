// The library's classes under every schedule, in uses that no demo makes of them.
import { expect, test } from "vitest";
import { checkSource } from "../support/machine.ts";

const IMPORTS = `import { assert, Atomic, Banker, BlockingBarrier, BoundedBuffer, ClaimGraph, FairReadWriteLock, HoareMonitor,
  MesaMonitor, QueueLock, ReadersFirstLock, ResourcePool, SenseBarrier, spawn, TicketLock, TreeBarrier, TwoPhaseLock,
  withLock } from "sojourn";
  const together = (...bodies) => bodies.map((body) => spawn(body)).map((thread) => thread.join());
  const codeOf = (call) => { try { call(); return "done"; } catch (error) { return error.code; } };\n`;

function expectVerdict(expected, body, options) {
  const { verdict, text } = checkSource(IMPORTS + body, options);
  expect(verdict, text).toBe(expected);
}

test("more threads than parties pass a BlockingBarrier in groups", () => {
  expectVerdict(
    "ok",
    `const barrier = new BlockingBarrier(2);
    for (let index = 0; index < 4; index++) spawn(() => barrier.wait(index % 2));`,
  );
});

test("the odd one out of such a crowd is left waiting", () => {
  expectVerdict(
    "deadlock",
    "const barrier = new BlockingBarrier(2); for (const member of [0, 1, 0]) spawn(() => barrier.wait(member));",
  );
});

test("a spinning barrier refuses a crowd when it can see one", () => {
  const { message } = checkSource(
    `${IMPORTS}const barrier = new SenseBarrier(1); together(() => barrier.wait(0), () => barrier.wait(0));`,
  );
  expect(message).toContain("more threads than parties");
});

test("a TreeBarrier with a group of one keeps two rounds apart", () => {
  expectVerdict(
    "ok",
    `const barrier = new TreeBarrier(3), arrived = new Atomic(0);
    for (const member of [0, 1, 2]) spawn(() => {
      for (const round of [1, 2]) { arrived.fetchAndAdd(1); barrier.wait(member); assert(arrived.load() >= 3 * round); }
    });`,
  );
});

test.each(["TicketLock({ threads: 3 })", "QueueLock()", "TwoPhaseLock({ tries: 0 })"])(
  "%s serves three threads, and one twice",
  (lock) => {
    expectVerdict(
      "ok",
      `const lock = new ${lock};
    let count = 0;
    const add = () => withLock(lock, () => { count++; });
    together(() => (add(), add()), add, add);
    assert(count === 4);`,
    );
  },
);

test.each(["ReadersFirstLock", "FairReadWriteLock"])(
  "a %s has two writers, and a reader who then writes",
  (lock) => {
    expectVerdict(
      "ok",
      `const lock = new ${lock}();
    let value = 0;
    const write = () => { lock.lockWrite(); value++; lock.unlockWrite(); };
    const read = () => { lock.lockRead(); assert(value <= 2); lock.unlockRead(); };
    together(write, read, () => (read(), write()));
    assert(value === 2);`,
    );
  },
);

test.each([
  ["HoareMonitor", "if"],
  ["MesaMonitor", "while"],
])("in a %s a woken thread signals another", (monitor, test) => {
  expectVerdict(
    "ok",
    `const monitor = new ${monitor}(), turns = [0, 1, 2, 3].map(() => monitor.newCondition());
    let turn = 0;
    for (const own of [2, 1, 0]) spawn(() => withLock(monitor, () => {
      ${test} (turn !== own) turns[own].wait();
      assert(turn++ === own);
      turns[turn].signal();
    }));`,
  );
});

test("a BoundedBuffer that is closed among its users loses no item and strands nobody", () => {
  expectVerdict(
    "ok",
    `const buffer = new BoundedBuffer(1), put = () => codeOf(() => buffer.put(7));
    const results = together(put, put, () => buffer.take(), () => buffer.close());
    const count = (wanted) => [...results, buffer.take()].filter((result) => result === wanted).length;
    assert(count(7) === results.filter((result) => result === "done").length);`,
  );
});

test.each([
  ["Banker([1])", "[1]"],
  ["ResourcePool([1])", "[1]"],
  ['ClaimGraph(["disk"])', '"disk"'],
])("a client of a %s is closed while it asks, and another opens late", (allocator, amount) => {
  expectVerdict(
    "ok",
    `const pool = new ${allocator}, first = pool.open("first", ${amount});
    const late = () => { const client = pool.open("late", ${amount}); client.request(${amount}); client.close(); };
    const [code] = together(() => codeOf(() => first.request(${amount})), () => first.close(), late);
    assert(["done", "EINVAL", "ECANCELED"].includes(code) && pool.state().available[0] === 1);`,
  );
});
