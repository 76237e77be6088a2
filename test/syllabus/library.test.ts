// The library's locks, barriers, monitors and buffer: under load, in order of service, and when misused.
import { expect, test } from "vitest";
import { runSource } from "../support/machine.ts";

const IMPORTS = `import * as library from "sojourn";
  const { assert, print, sleep, spawn, spawnTeam, withLock, work } = library;
  const joinAll = (threads) => threads.map((thread) => thread.join());`;

/** Slices are short, so that threads are preempted inside the library too. */
const MACHINES = [1, 2, 4].map((cores) => ({ cores, seed: cores, quantum: 0.05 }));

function outputOf(source, options = {}) {
  const { stdout, stderr, outcome } = runSource(`${IMPORTS}\n${source}`, { maxTime: 2000, ...options });
  expect({ outcome, stderr }).toEqual({ outcome: "exit", stderr: "" });
  return stdout.trimEnd();
}

function countUnder(lock, threads, machine) {
  const source = `const lock = ${lock};
    let count = 0;
    joinAll(spawnTeam("T", ${threads}, () => {
      for (let round = 0; round < 20; round++)
        withLock(lock, () => { const seen = count; work(0.01); count = seen + 1; });
    }));
    print(count);`;
  return Number(outputOf(source, machine));
}

test.each([
  ["PetersonLock()", 2],
  ["TestAndSetLock()", 5],
  ["TestAndTestAndSetLock()", 5],
  ["CompareAndSwapLock()", 5],
  ["YieldingLock()", 5],
  ["TicketLock({ threads: 5 })", 5],
  ["QueueLock()", 5],
  ["TwoPhaseLock()", 5],
  ["TwoPhaseLock({ tries: 0 })", 5],
  ["MesaMonitor()", 5],
  ["HoareMonitor()", 5],
])("%s loses no update", (lock, threads) => {
  for (const machine of MACHINES)
    expect(countUnder(`new library.${lock}`, threads, machine)).toBe(20 * threads);
});

test("the same load loses updates with no lock", () => {
  for (const machine of MACHINES)
    expect(countUnder("{ lock() {}, unlock() {} }", 5, machine)).toBeLessThan(100);
});

test.each(["TicketLock({ threads: 6 })", "QueueLock()", "TwoPhaseLock()"])(
  "%s serves in order of arrival",
  (lock) => {
    const source = `const lock = new library.${lock};
    for (let round = 0; round < 4; round++) withLock(lock, () => {});
    const served = [];
    const threads = withLock(lock, () => [4, 1, 5, 3, 2].map((number) => {
      const thread = spawn(() => withLock(lock, () => served.push(number)));
      work(0.3);
      return thread;
    }));
    joinAll(threads);
    print(served.join(""));`;
    for (const seed of [1, 2]) expect(outputOf(source, { cores: 6, seed })).toBe("41532");
  },
);

test("a TwoPhaseLock spins through a short wait, and blocks in a long one", () => {
  const blocksWhenHeldFor = (ms) => {
    let blocked = false;
    const source = `const lock = new library.TwoPhaseLock({ tries: 1000 });
      withLock(lock, () => { spawn(() => withLock(lock, () => {})); work(${ms}); });`;
    outputOf(source, {
      onEvent: (event) => (blocked ||= event.kind === "block" && event.on === "semaphore"),
    });
    return blocked;
  };
  expect([blocksWhenHeldFor(0.2), blocksWhenHeldFor(5)]).toEqual([false, true]);
});

test("withLock returns the result, and unlocks after a throw", () => {
  const source = `const mutex = new library.Mutex();
    try { withLock(mutex, () => { throw new Error("thrown"); }); } catch (error) { print(error.message); }
    print(withLock(mutex, () => 7));`;
  expect(outputOf(source)).toBe("thrown\n7");
});

test.each([
  ["ReadersFirstLock", "first late writer"],
  ["FairReadWriteLock", "first writer late"],
])("under %s a reader who comes after a waiting writer gives: %s", (lock, order) => {
  const source = `const lock = new library.${lock}();
    const read = (name, ms) => () => { lock.lockRead(); print(name); sleep(ms); lock.unlockRead(); };
    const write = () => { lock.lockWrite(); print("writer"); lock.unlockWrite(); };
    for (const visit of [read("first", 20), write, read("late", 0)]) { spawn(visit); sleep(2); }`;
  expect(outputOf(source).replaceAll("\n", " ")).toBe(order);
});

test.each([
  ["SenseBarrier(1)", 1],
  ["SenseBarrier(5)", 5],
  ["TreeBarrier(1)", 1],
  ["TreeBarrier(7)", 7],
  ["TreeBarrier(10, 3)", 10],
  ["BlockingBarrier(7)", 7],
])("%s keeps rounds apart", (barrier, parties) => {
  const source = `const barrier = new library.${barrier};
    const log = [];
    joinAll(spawnTeam("T", ${parties}, (_, number) => {
      for (let round = 0; round < 5; round++) { work(Math.random() / 10); log.push(round); barrier.wait(number - 1); }
    }));
    print(log.join(""));`;
  const inOrder = [..."01234"].map((round) => round.repeat(parties)).join("");
  for (const machine of MACHINES) expect(outputOf(source, machine)).toBe(inOrder);
});

test.each([
  ["HoareMonitor", "waiter signaller newcomer"],
  ["MesaMonitor", "signaller newcomer waiter"],
])("after a signal, a %s runs: %s", (monitor, order) => {
  const source = `const monitor = new library.${monitor}();
    const condition = monitor.newCondition();
    withLock(monitor, () => condition.signal());
    spawn(() => withLock(monitor, () => { condition.wait(); print("waiter"); }));
    sleep(2);
    withLock(monitor, () => {
      spawn(() => withLock(monitor, () => print("newcomer")));
      sleep(2);
      condition.signal();
      print("signaller");
    });`;
  expect(outputOf(source).replaceAll("\n", " ")).toBe(order);
});

test("a Mesa broadcast wakes every waiter", () => {
  const source = `const monitor = new library.MesaMonitor();
    const condition = monitor.newCondition();
    spawnTeam("T", 3, (name) => withLock(monitor, () => { condition.wait(); print(name); }));
    sleep(2);
    withLock(monitor, condition.broadcast);`;
  expect(outputOf(source).split("\n").toSorted()).toEqual(["T1", "T2", "T3"]);
});

test("a BoundedBuffer blocks when full, and on closing refuses the producer and gives out the rest", () => {
  const source = `const buffer = new library.BoundedBuffer(2);
    const producer = spawn(() => {
      for (let item = 1; ; item++) try { buffer.put(item); } catch (error) { return print(item, error.code); }
    });
    sleep(2);
    print(buffer.take());
    sleep(2);
    buffer.close();
    producer.join();
    print(buffer.take(), buffer.take(), buffer.take());`;
  expect(outputOf(source)).toBe("1\n4 EPIPE\n2 3 undefined");
});

test.each([
  [
    "new library.TicketLock({ threads: 0 })",
    "EINVAL: a TicketLock's threads must be a whole number, 1 or more, not 0",
  ],
  ["new library.TwoPhaseLock({ tries: Infinity })", "EINVAL: a TwoPhaseLock's tries must be a whole number"],
  [
    "new library.SenseBarrier()",
    "EINVAL: a barrier's parties must be a whole number, 1 or more, not undefined",
  ],
  [
    "new library.TreeBarrier(4, 1)",
    "EINVAL: a TreeBarrier's fan-in must be a whole number, 2 or more, not 1",
  ],
  [
    "new library.BlockingBarrier(2).wait(2)",
    "EINVAL: a barrier's member must be a whole number from 0 to 1, not 2",
  ],
  [
    "new library.BoundedBuffer('3')",
    `EINVAL: a BoundedBuffer's capacity must be a whole number, 1 or more, not "3"`,
  ],
  ["spawnTeam('T', 1.5, print)", "EINVAL: a team's size must be a whole number"],
  ["new library.TwoPhaseLock().unlock()", "EPERM: a TwoPhaseLock was unlocked while free"],
  ["new library.FairReadWriteLock().unlockRead()", "EPERM: unlockRead was called, but nobody is reading"],
  ["new library.ReadersFirstLock().unlockWrite()", "EPERM: unlockWrite was called, but nobody is writing"],
  ["new library.HoareMonitor().newCondition().wait()", "EPERM: wait was called from outside the monitor"],
  ["new library.HoareMonitor().newCondition().signal()", "EPERM: signal was called from outside the monitor"],
  ["new library.MesaMonitor().newCondition().wait()", "EPERM"],
  [
    "const lock = new library.PetersonLock(); spawnTeam('T', 3, () => withLock(lock, () => {}))",
    "is a third",
  ],
  [
    "const lock = new library.TicketLock({ threads: 2 }); spawnTeam('T', 3, () => lock.lock())",
    "over 2 threads want it",
  ],
  ["const lock = new library.TicketLock(); lock.unlock(); lock.lock()", "it was unlocked while free"],
])("%s is refused at the caller's line", (source, message) => {
  const { outcome, stderr } = runSource(`${IMPORTS}\n${source}`, { maxTime: 100 });
  expect(outcome).toBe("error");
  expect(stderr).toContain(message);
  expect(stderr.split("\n")[1]).toContain("main.ts:4:");
});
