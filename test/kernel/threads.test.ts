import { describe, expect, test } from "vitest";
import { outputOf, prints, run } from "./programs.ts";

describe("spawn and join", () => {
  prints(
    "join returns the very result, to every joiner, at any time",
    `const result = {};
    const thread = spawn(() => (sleep(2), result));
    const other = spawn(() => thread.join());
    print(thread.join() === result, other.join() === result, thread.join() === result);`,
    "true true true",
  );
  prints(
    "a thread's id is what gettid gives it",
    `const thread = spawn(gettid); print(thread.join() === thread.id, thread.id === gettid());`,
    "true false",
  );
  prints(
    "joining oneself is EDEADLK",
    `const thread = spawn(() => (sleep(1), code(() => thread.join()))); print(thread.join());`,
    "EDEADLK",
  );
  prints(
    "main starts at 31, and a thread at its creator's base priority",
    `print(getPriority());
    setPriority(12);
    new Mutex({ ceiling: 50 }).lock();
    print(getPriority(), spawn(() => getPriority()).join(), spawn(() => getPriority(), { priority: 0 }).join());`,
    "31|50 12 0",
  );
  prints(
    "bad options are EINVAL",
    `const bad = [{ priority: 64 }, { priority: -1 }, { priority: 1.5 }, { cpu: coreCount() }, { name: 5 }, null];
    print(...bad.map((options) => code(() => spawn(() => print("ran"), options))), code(() => spawn(5)));`,
    "EINVAL EINVAL EINVAL EINVAL EINVAL EINVAL EINVAL",
  );
  prints(
    "priorities are read and set by id",
    `const thread = spawn(park);
    setPriority(63, thread.id);
    print(getPriority(thread.id), getPriority(), code(() => setPriority(NaN)), code(() => getPriority(4040)));
    thread.kill();`,
    "63 31 EINVAL ESRCH",
  );
  prints("a process lasts until its last thread ends", `spawn(() => (sleep(5), print("late")));`, "late");
  prints(
    "a SysError is an Error with a code",
    `try { new Mutex().unlock(); } catch (error) { print(error instanceof Error, error.name, error.code); }`,
    "true SysError EPERM",
  );
});

describe("kill", () => {
  prints(
    "a running thread takes no further step, and skips its finally blocks",
    `let count = 0;
    const victim = spawn(() => { try { for (;;) count++; } finally { print("finally"); } }, { priority: 5 });
    sleep(1);
    victim.kill();
    const atDeath = count;
    sleep(1);
    print(atDeath > 0, count === atDeath, code(() => victim.join()), code(() => victim.kill()));`,
    "true true ECANCELED ok",
  );
  prints(
    "a thread that has never run never does",
    `setAffinity(0);
    const victim = spawn(() => print("ran"), { priority: 1, cpu: 0 });
    victim.kill();
    print(code(() => victim.join()));`,
    "ECANCELED",
  );
  prints(
    "any wait can be ended, and leaves nothing in its queue",
    `const [held, guard, cond, semaphore] = [new Mutex(), new Mutex(), new Cond(), new Semaphore(0)];
    held.lock();
    const waits = [park, () => sleep(1e6), () => work(1e6), () => held.lock(), () => semaphore.wait(),
      () => (guard.lock(), cond.wait(guard)), () => read(pipe()[0])];
    for (const wait of waits) {
      const victim = spawn(() => (wait(), print("returned")), { priority: 5 });
      sleep(1);
      victim.kill();
    }
    held.unlock();
    print(...[held, guard, cond, semaphore].map((object) => code(() => object.destroy())), now() < 20);`,
    "ok ok ok ok true",
  );
  prints(
    "a thread can kill itself, and its waiting joiner learns of it",
    `const thread = spawn(() => { sleep(1); thread.kill(); print("survived"); });
    print(code(() => thread.join()));`,
    "ECANCELED",
  );
  prints(
    "killing a thread that has ended keeps its result",
    `const thread = spawn(() => 7); sleep(1); thread.kill(); print(thread.join());`,
    "7",
  );

  test("of two threads that kill each other, exactly one survives", () => {
    const body = `const start = new Atomic(false);
      const pair = [1, 0].map((other) => spawn(() => { while (!start.load()); pair[other].kill(); }));
      start.store(true);
      print(...pair.map((thread) => code(() => thread.join())).sort());`;
    for (let seed = 1; seed <= 10; seed++) expect(outputOf(body, { seed })).toBe("ECANCELED ok");
  });
});

describe("affinity", () => {
  prints(
    "a pinned thread stays on its core, though others are idle",
    `const visit = () => [1, 2, 3].map(() => (work(8), yieldCpu(), sleep(1), getcpu())).join("");
    print(...[2, 2, 0].map((cpu) => spawn(visit, { cpu })).map((thread) => thread.join()));`,
    "222 222 000",
    { cores: [3, 8] },
  );
  prints(
    "setAffinity moves the caller before it returns",
    `print(...[3, 1, 2, 0].map((cpu) => (setAffinity(cpu), getcpu())), code(() => setAffinity(4)));`,
    "3 1 2 0 EINVAL",
    { cores: [4] },
  );
  prints(
    "a thread that is running elsewhere moves too",
    `const thread = spawn(() => (work(5), getcpu()), { cpu: 1 });
    sleep(1);
    setAffinity(3, thread.id);
    print(thread.join());`,
    "3",
    { cores: [4] },
  );
  prints(
    "a thread that is unpinned takes an idle core",
    `setAffinity(0);
    const thread = spawn(getcpu, { cpu: 0, priority: 1 });
    setAffinity(null, thread.id);
    work(1);
    print(code(() => getPriority(thread.id)), thread.join());`,
    "ESRCH 1",
    { cores: [2] },
  );
});

describe("time", () => {
  prints(
    "a sleep lasts at least as long as asked, to within a tick",
    `print(...[0.001, 0.25, 1, 7.5, 100000].map((ms) => {
      const start = now();
      sleep(ms);
      return Math.floor(now() - start - ms);
    }));`,
    "0 0 0 0 0",
  );
  prints(
    "a sleep of 0 or less does not even yield",
    `spawn(() => print("other")); sleep(0); sleep(-5); print("main", code(() => sleep(NaN)));`,
    "main EINVAL|other",
    { cores: [1] },
  );
  prints(
    "sleepers wake in the order of their deadlines",
    `for (const ms of [9, 3, 12, 1, 6]) spawn(() => (sleep(ms), print(ms)));`,
    "1|3|6|9|12",
  );

  test("work needs a core, and few steps", () => {
    const body = "for (let count = 0; count < 4; count++) spawn(() => work(100));";
    const reports = [1, 2, 4].map((cores) => run(body, { cores }));
    expect(reports.map(({ timeMs }) => Math.floor(timeMs / 10))).toEqual([40, 20, 10]);
    for (const { steps } of reports) expect(steps).toBeLessThan(50_000);
  });
});

describe("park", () => {
  prints(
    "it lasts until the unpark",
    `const thread = spawn(() => (park(), print("woke"))); sleep(50); print("unpark"); unpark(thread.id);`,
    "unpark|woke",
  );
  prints(
    "after setpark, an early unpark counts, once",
    `const main = gettid();
    setpark();
    spawn(() => (unpark(main), unpark(main))).join();
    park();
    print("first");
    spawn(() => (sleep(5), print("unpark"), unpark(main)));
    park();
    print("second");`,
    "first|unpark|second",
  );
  prints(
    "an unpark does not end any other wait",
    `const thread = spawn(() => (setpark(), sleep(10), park(), now() >= 10));
    sleep(1);
    unpark(thread.id);
    print(thread.join(), code(() => unpark(4040)));`,
    "true ESRCH",
  );

  test.each(["unpark(gettid()); park();", "setpark(); park();"])("this never returns: %s", (body) => {
    expect(run(body).outcome).toBe("deadlock");
  });
});
