// Detecting a cycle of waits as it closes, recovering from it, and avoiding it by scheduling.
import { describe, expect, test } from "vitest";
import { verdicts } from "../check/checking.ts";
import { outputOf, prints, run } from "./programs.ts";

const PAIR = `const [a, b] = [new Mutex({ name: "a" }), new Mutex({ name: "b" })];
  const cross = (name, first, second, delay, priority) => spawn(() => {
    first.lock(); sleep(delay); print(name, code(() => second.lock())); first.unlock();
  }, { name, priority });`;
const CYCLES = `readFile("/proc/log").split("\\n").filter((line) => line.includes("deadlock")).map((line) => line.slice(16))`;

describe("detection", () => {
  prints(
    "a cycle is logged once, as it closes, while other threads run on",
    `${PAIR} cross("ann", a, b, 1); cross("bob", b, a, 5);
    sleep(3); print(${CYCLES}.length); spawn(() => a.lock()); sleep(5); print(${CYCLES}.join()); exit();`,
    '0|deadlock in process 1 (main.ts): bob -> mutex "a" -> ann -> mutex "b" -> bob',
  );
  prints(
    "a join can be part of a cycle, and a timed wait cannot",
    `${PAIR} spawn(() => { a.lock(); spawn(() => (a.timedLock(5), a.lock()), { name: "child" }).join(); }, { name: "parent" });
    sleep(3); print(${CYCLES}.length); sleep(5); print(${CYCLES}.join()); exit();`,
    '0|deadlock in process 1 (main.ts): child -> mutex "a" -> parent -> join "child" -> child',
  );
});

describe("recovery", () => {
  prints(
    "the call that would close the cycle is refused",
    `${PAIR} setDeadlockRecovery("refuse"); cross("ann", a, b, 1); cross("bob", b, a, 5);`,
    "bob EDEADLK|ann ok",
  );
  prints(
    "a refused thread lends no priority",
    `setDeadlockRecovery("refuse"); const [a, b] = [0, 1].map(() => new Mutex({ protocol: "inherit" }));
    a.lock(); const low = spawn(() => (b.lock(), a.lock()), { priority: 5 }); sleep(1);
    print(code(() => b.lock()), getPriority(low.id), code(() => low.join())); a.unlock();`,
    "EDEADLK 5 EDEADLK",
  );
  prints(
    "the least urgent is killed",
    `${PAIR} setDeadlockRecovery("kill"); cross("ann", a, b, 1, 10); cross("bob", b, a, 5, 20);`,
    "bob EOWNERDEAD",
  );
  prints(
    "among equals the youngest is, even if it closed the cycle",
    `${PAIR} setDeadlockRecovery("kill"); cross("ann", a, b, 1); cross("bob", b, a, 5);`,
    "ann EOWNERDEAD",
  );
  for (const [recovery, verdict] of Object.entries({ none: "deadlock", refuse: "ok", kill: "ok" })) {
    verdicts(
      `under every schedule, "${recovery}" gives ${verdict}`,
      `${PAIR} setDeadlockRecovery("${recovery}");
      for (const [first, second] of [[a, b], [b, a]]) spawn(() => {
        code(() => first.lock()); code(() => second.lock()); first.unlock(); code(() => second.unlock());
      });`,
      [verdict],
    );
  }
});

describe("the claims policy", () => {
  /** Each thread takes the locks of its list in turn, and the run prints when the last has ended. */
  const workload = (...lists) => `const locks = [0, 1, 2].map(() => new Mutex());
    ${JSON.stringify(lists)}.map((list) => spawn(() => {
      const mine = list.map((index) => locks[index]);
      claimLocks(mine);
      work(10);
      for (const lock of mine) { lock.lock(); work(1); }
      for (const lock of mine) lock.unlock();
    })).forEach((thread) => thread.join());
    print(Math.floor(now() / 10));`;
  const RING = workload([0, 1], [1, 2], [2, 0]);

  test("it keeps apart only the threads that could deadlock", () => {
    const rounds = (body) => outputOf(body, { sched: "claims" });
    expect(run(RING).outcome).toBe("deadlock");
    expect(rounds(RING)).toBe("2");
    expect(rounds(workload([0, 1], [1, 0], [0, 1]))).toBe("3");
    expect(rounds(workload([0, 1], [1, 2], [1]))).toBe("1");
  });
  verdicts(
    "no schedule that it allows deadlocks",
    `${PAIR} for (const [first, second] of [[a, b], [b, a]])
      spawn(() => { claimLocks([a, b]); first.lock(); second.lock(); second.unlock(); first.unlock(); });`,
    ["deadlock"],
    ["ok", { sched: "claims", cores: 2 }],
  );
  prints(
    "claims can be given up, and a thread that is held back can be killed",
    `${PAIR} claimLocks([a, b]);
    const [first] = ["first", "second"].map((name) => spawn(() => (claimLocks([b, a]), print(name))));
    sleep(5); setPriority(9, first.id); first.kill();
    a.lock(); print(code(() => claimLocks([])), code(() => claimLocks([1]))); a.unlock(); claimLocks([]);`,
    "EBUSY EINVAL|second",
    { sched: "claims" },
  );
  test("waiting for a thread that is held back is reported", () => {
    const body = `${PAIR} claimLocks([a, b]); spawn(() => claimLocks([a, b]), { name: "late" }).join();`;
    expect(run(body, { sched: "claims" }).stderr).toMatch(/late is held back by the scheduling policy/);
  });
});
