import { describe, expect, test } from "vitest";
import { prints, run } from "./programs.ts";

// `start` returns once the new thread has blocked. Main, at 5, is the least urgent.
const STAGE = `setPriority(5);
  const [a, b, c] = [1, 2, 3].map(() => new Mutex({ protocol: "inherit" }));
  const start = (priority, body) => { const thread = spawn(body, { priority }); sleep(1); return thread; };
  const pass = (...mutexes) => () => { for (const mutex of mutexes) mutex.lock(); for (const mutex of mutexes) mutex.unlock(); };
  const show = (...threads) => print(getPriority(), ...threads.map(({ id }) => getPriority(id)));`;

function inherits(title, body, expected, options) {
  prints(title, `${STAGE} ${body}`, expected, options);
}

describe("effective priority holds after", () => {
  inherits(
    "unlocks out of order",
    `a.lock(); b.lock(); c.lock();
    start(20, pass(a)); start(40, pass(b)); start(30, pass(c));
    for (const mutex of [a, b, c]) { show(); mutex.unlock(); }
    show();`,
    "40|40|30|5",
  );
  inherits(
    "a chain grows",
    `a.lock();
    const near = start(10, pass(b, a));
    const far = start(15, pass(c, b));
    show(near, far);
    start(50, pass(c));
    show(near, far);
    a.unlock();
    show();`,
    "15 15 15|50 50 50|5",
  );
  inherits(
    "a time-out at the far end of a chain",
    `a.lock();
    const near = start(10, pass(b, a));
    start(20, pass(b));
    start(50, () => b.timedLock(5));
    show(near); sleep(5); show(near);
    a.unlock();`,
    "50 50|20 20",
  );
  inherits(
    "a time-out, before the waiter has run again",
    `a.lock();
    start(20, () => a.timedLock(5));
    const main = gettid();
    start(60, () => (work(10), print(getPriority(main))));`,
    "5",
    { cores: [1] },
  );
  inherits(
    "the death of a waiter, and of a link in the chain",
    `a.lock();
    const near = start(10, pass(b, a));
    start(30, () => code(pass(b)));
    const top = start(50, pass(b));
    show(); top.kill(); show(); near.kill(); show();`,
    "50|30|5",
  );
  inherits(
    "a change of the owner's base",
    `a.lock();
    start(20, pass(a));
    for (const base of [10, 30, 2]) { setPriority(base); show(); }
    a.unlock();
    show();`,
    "20|30|20|2",
  );
  inherits(
    "a change of a waiter's base, along a chain",
    `a.lock();
    const near = start(10, pass(b, a));
    const far = start(20, pass(b));
    for (const base of [45, 15, 1]) { setPriority(base, far.id); show(near); }
    a.unlock();`,
    "45 45|15 15|10 10",
  );
  inherits(
    "a change of owner",
    `a.lock();
    const next = start(30, () => (a.lock(), park()));
    start(20, () => code(pass(a)));
    a.unlock();
    sleep(1);
    setPriority(1, next.id);
    show(next);
    next.kill();`,
    "5 20",
  );
  inherits(
    "a ceiling is lent on, and a mutex without a protocol lends nothing",
    `const plain = new Mutex();
    a.lock(); plain.lock();
    start(10, pass(new Mutex({ ceiling: 44 }), a));
    start(60, pass(plain));
    show(); a.unlock(); show(); plain.unlock();`,
    "44|5",
  );
  inherits(
    "the source of a cycle's priority has gone",
    `const pair = [[a, b], [b, a]].map(([first, second], index) =>
      spawn(() => (first.lock(), sleep(1), second.lock()), { priority: 10 + index }));
    sleep(2);
    start(50, () => a.timedLock(3));
    show(...pair); sleep(4); show(...pair);
    exit();`,
    "5 50 50|5 11 11",
  );
  inherits(
    "a condition wait lets go of the mutex",
    `const cond = new Cond();
    const owner = start(10, () => (a.lock(), sleep(3), cond.wait(a)));
    start(40, pass(a));
    show(owner); sleep(3); show(owner);
    cond.signal();`,
    "5 40|5 10",
  );
});

describe("a boost", () => {
  const QUEUES = {
    mutex: [
      "const gate = new Mutex(); gate.lock();",
      "gate.lock(); print(name); gate.unlock();",
      "gate.unlock();",
    ],
    semaphore: ["const gate = new Semaphore(0);", "gate.wait(); print(name); gate.post();", "gate.post();"],
    condition: [
      "const gate = new Cond();",
      "c.lock(); gate.wait(c); print(name); gate.signal(); c.unlock();",
      "gate.signal();",
    ],
  };
  for (const [kind, [create, wait, wake]] of Object.entries(QUEUES)) {
    inherits(
      `reorders the waiters of a ${kind}`,
      `${create} const wait = (name) => { ${wait} };
      start(20, () => wait("plain"));
      start(10, () => (a.lock(), wait("boosted"), a.unlock()));
      start(30, pass(a));
      ${wake}`,
      "boosted|plain",
    );
  }

  inherits(
    "gets a preempted owner its core back, on another core",
    `setAffinity(0);
    spawn(() => (a.lock(), work(5), a.unlock()), { priority: 10, cpu: 1 });
    sleep(1);
    spawn(() => work(100), { priority: 20, cpu: 1 });
    setPriority(40);
    work(1);
    a.lock();
    print(now() < 8);`,
    "true",
    { cores: [2, 4] },
  );
  inherits(
    "protects an owner that runs on another core, until it is withdrawn",
    `setAffinity(0);
    spawn(() => (a.lock(), work(100), a.unlock()), { priority: 10, cpu: 1 });
    sleep(1);
    spawn(() => a.timedLock(10), { priority: 40, cpu: 0 });
    const begun = now();
    print(Math.round(spawn(now, { priority: 20, cpu: 1 }).join() - begun));`,
    "10",
    { cores: [2, 4] },
  );
});

test.each([
  ["none", [{ waiter: "high", holder: "low", lock: "bus", ms: expect.closeTo(30, 0) }]],
  ["inherit", []],
])("the report's inversions under the protocol %s", (protocol, inversions) => {
  const body = `const bus = new Mutex({ name: "bus", protocol: "${protocol}" });
    spawn(() => (bus.lock(), work(5), bus.unlock()), { name: "low", priority: 1 });
    sleep(1);
    spawn(() => work(30), { name: "medium", priority: 2 });
    spawn(() => (bus.lock(), bus.unlock()), { name: "high", priority: 3 });`;
  expect(run(body, { cores: 1 }).inversions).toEqual(inversions);
});
