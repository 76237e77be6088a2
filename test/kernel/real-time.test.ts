// The real-time policies, the ceiling protocols and the ideal clock, against figures worked out by hand.
import { describe, expect, test } from "vitest";
import { outputOf, prints, run } from "./programs.ts";

const IDEAL = { cores: [1], sched: "fixed", clock: "ideal" };

describe("the four tasks of Burns and Wellings", () => {
  const tasks = (protocol) => `
    setPriority(63);
    const [Q, V] = [0, 1].map(() => new Mutex({ protocol: "${protocol}", ceiling: 4 }));
    const hold = (mutex, ms) => withLock(mutex, () => work(ms));
    const task = (offset, priority, body) => spawn(() => { sleepUntil(offset); body(); return now(); }, { priority });
    const all = [
      task(1, 1, () => { work(1); hold(Q, 4); work(1); }),
      task(3, 2, () => work(2)),
      task(3, 3, () => { work(1); hold(V, 2); work(1); }),
      task(5, 4, () => { work(2); hold(Q, 1); hold(V, 1); work(1); }),
    ];
    print(...all.map((thread) => thread.join() - 1));`;
  prints("none", tasks("none"), "17 10 8 16", IDEAL);
  prints("inherit", tasks("inherit"), "17 16 14 13", IDEAL);
  prints("pcp", tasks("pcp"), "17 16 14 11", IDEAL);
  prints("ceiling", tasks("ceiling"), "17 16 14 10", IDEAL);
});

describe("opposite orders of locking", () => {
  const opposite = (protocol, low) => `
    const [A, B] = [0, 1].map(() => new Mutex({ protocol: "${protocol}", ceiling: 30 }));
    spawn(() => { setDeadline(200); A.lock(); work(25); withLock(B, () => work(1)); A.unlock(); }, { priority: ${low} });
    spawn(() => { setDeadline(50); sleep(2); B.lock(); work(2); withLock(A, () => work(1)); B.unlock(); }, { priority: 30 });`;
  test.each(["priority", "fixed", "edf"])("deadlock only without a ceiling, under %s", (sched) => {
    const outcomes = ["inherit", "ceiling", "pcp"].map(
      (protocol) => run(opposite(protocol, 10), { cores: 1, sched }).outcome,
    );
    expect(outcomes).toEqual(["deadlock", "exit", "exit"]);
  });
  test("nor between equals whose priority is the ceiling", () => {
    const outcomes = ["inherit", "ceiling", "pcp"].map(
      (protocol) => run(opposite(protocol, 30), { cores: 1 }).outcome,
    );
    expect(outcomes).toEqual(["deadlock", "exit", "exit"]);
  });
  test("nor under pcp on several cores", () => {
    for (const seed of [1, 2, 3]) expect(run(opposite("pcp", 10), { seed }).outcome).toBe("exit");
  });
});

test("a thread that is nearly always at a ceiling still takes turns with its equal", () => {
  const body = `const mutex = new Mutex({ ceiling: 40 }); const turns = [0, 0];
    const both = [() => withLock(mutex, () => work(1)), () => work(1)].map((job, index) =>
      spawn(() => { while (now() < 1000) { job(); turns[index]++; } }));
    for (const thread of both) thread.join();
    print(...turns);`;
  const [raised, plain] = outputOf(body, { cores: 1 }).split(" ").map(Number);
  expect(plain / raised).toBeGreaterThan(0.8);
  expect(plain / raised).toBeLessThan(1.2);
});

prints(
  "under pcp a free mutex can be refused, and a wait for it can time out",
  `const [A, B] = [0, 1].map(() => new Mutex({ protocol: "pcp", ceiling: 40 }));
   A.lock();
   const other = spawn(() => print(B.tryLock(), B.timedLock(5)), { priority: 40 });
   sleep(1); print(getPriority()); other.join(); print(getPriority());`,
  "40|false false|31",
);

describe("edf", () => {
  const jobs = (protocol) => `
    const mutex = new Mutex({ protocol: "${protocol}" });
    const job = (name, release, deadline, body) =>
      spawn(() => { setDeadline(deadline); sleepUntil(release); body(); print(name, now()); });
    job("late", 1, 200, () => withLock(mutex, () => work(10)));
    job("urgent", 3, 20, () => withLock(mutex, () => work(1)));
    job("middling", 5, 100, () => work(50));
    spawn(() => { sleepUntil(2); work(1); print("none", now()); }, { priority: 63 });`;
  const options = { ...IDEAL, sched: "edf" };
  prints(
    "goes by deadlines, and then by priorities",
    jobs("none"),
    "middling 55|urgent 62|late 62|none 63",
    options,
  );
  prints("lends deadlines", jobs("inherit"), "urgent 12|middling 62|late 62|none 63", options);
});

prints(
  "fixed has no time slices",
  `spawn(() => { work(50); print("first"); }); spawn(() => print("second"));`,
  "first|second",
  { cores: [1], sched: "fixed" },
);

test("sleepUntil does not drift", () => {
  const body = "for (let time = 1; time <= 500; time++) { sleepUntil(time); work(0.5); } print(now());";
  expect(Number(outputOf(body))).toBeCloseTo(500.5, 1);
});

describe("the ideal clock", () => {
  const options = { ...IDEAL, cores: [1, 4] };
  prints(
    "counts only work and waiting, with no rounding",
    "for (let i = 0; i < 1e5; i++); work(0.1); work(0.2); sleep(0.1 + 0.2); print(now());",
    "0.6",
    options,
  );
  prints(
    "still preempts a thread that spins, and wakes others on time",
    `const stop = new Atomic(0); spawn(() => { while (stop.load() === 0); }, { priority: 1, cpu: 0 }); setAffinity(0);
     for (let time = 1; time <= 200; time++) { sleepUntil(time); work(0.5); } print(now()); stop.store(1);`,
    "200.5",
    options,
  );
  prints("moves for a thread that spins on it", "while (now() < 1); print(Math.floor(now()));", "1", IDEAL);
});
