import { describe, expect, test } from "vitest";
import { outputOf, prints, run } from "./programs.ts";

const ONE_CORE = { cores: [1] };

/** Three threads work for 25 ms each. The output has a letter for each turn that one of them had. */
function turns(priorities) {
  return `let order = "";
    setPriority(63);
    const threads = [..."abc"].map((name, index) => spawn(() => {
      for (let left = 25; left > 0; left--) { if (!order.endsWith(name)) order += name; work(1); }
    }, { priority: ${JSON.stringify(priorities)}[index] }));
    for (const thread of threads) thread.join();
    print(order);`;
}

describe("the priority policy", () => {
  prints("the most urgent runs to its end", turns([10, 30, 20]), "bca", ONE_CORE);
  prints("equals take turns of one quantum", turns([10, 10, 10]), "abcabcabc", ONE_CORE);
  prints("the quantum can be changed", turns([10, 10, 10]), "abcabc", { cores: [1], quantum: 15 });
  prints(
    "only a more urgent thread takes its creator's core",
    `for (const priority of [30, 31, 32]) spawn(() => print(priority), { priority }); print("main");`,
    "32|main|31|30",
    ONE_CORE,
  );
  prints(
    "a newcomer takes the core of the least urgent",
    `setPriority(63);
    setAffinity(0);
    [20, 10, 30].forEach((priority, index) => spawn(() => work(50), { priority, cpu: index + 1 }));
    sleep(1);
    const start = now();
    spawn(() => print(getcpu(), now() - start < 0.5), { priority: 40 });
    work(5);`,
    "2 true",
    { cores: [4] },
  );
  prints(
    "a change of priority takes effect at once",
    `const [raised] = ["raised", "other"].map((name) => spawn(() => print(name), { priority: 10 }));
    setPriority(40, raised.id);
    print("main");
    setPriority(5);
    print("lowered");`,
    "raised|main|other|lowered",
    ONE_CORE,
  );
  prints(
    "a spinning thread is preempted",
    `let flag = false; spawn(() => { flag = true; }); while (!flag); print(Math.floor(now() / 10));`,
    "1",
    ONE_CORE,
  );
});

test.each([4, 8])("an urgent sleeper is on time while %i cores are busy with system calls", (cores) => {
  const body = `setPriority(63);
    setAffinity(coreCount() - 1);
    for (let cpu = 0; cpu < coreCount() - 1; cpu++) spawn(() => { for (;;) gettid(); }, { priority: 1, cpu });
    let worst = 0;
    for (let count = 0; count < 30; count++) {
      const start = now();
      sleep(1);
      worst = Math.max(worst, now() - start - 1);
    }
    print(worst);
    exit();`;
  expect(Number(outputOf(body, { cores }))).toBeLessThan(1);
});

describe("a thread's place in its level", () => {
  const PEER = `spawn(() => print("peer"));`;

  prints(
    "preempted: the head",
    `${PEER} spawn(() => print("urgent"), { priority: 50 }); print("main");`,
    "urgent|main|peer",
    ONE_CORE,
  );
  prints("yielded: the tail", `${PEER} ${PEER} yieldCpu(); print("main");`, "peer|peer|main", ONE_CORE);
  prints("slice used up: the tail", `${PEER} ${PEER} work(11); print("main");`, "peer|peer|main", ONE_CORE);
  prints(
    "woken: the tail",
    `spawn(() => (sleep(2), print("woken"))); yieldCpu(); ${PEER} work(4); print("main");`,
    "main|peer|woken",
    ONE_CORE,
  );
  prints(
    "a yield gives nothing to the less urgent",
    `spawn(() => print("low"), { priority: 30 }); yieldCpu(); print("main");`,
    "main|low",
    ONE_CORE,
  );
  prints(
    "frequent preemption does not renew a slice",
    `spawn(() => { for (let count = 0; count < 40; count++) sleep(1); }, { priority: 50 });
    ${PEER} work(20); print("main");`,
    "peer|main",
    ONE_CORE,
  );
});

describe("the other policies", () => {
  prints("rr takes turns whatever the priorities", turns([10, 30, 20]), "abcabcabc", {
    cores: [1],
    sched: "rr",
  });
  prints("fifo runs each to its end", turns([10, 30, 20]), "abc", { cores: [1], sched: "fifo" });

  for (const sched of ["rr", "fifo"]) {
    prints(
      `${sched} does not preempt for priority, but honours a yield`,
      `spawn(() => print("urgent"), { priority: 63 }); work(5); print("main"); yieldCpu(); print("again");`,
      "main|urgent|again",
      { cores: [1], sched },
    );
    prints(
      `${sched} uses every core and honours pins`,
      `const threads = [3, 1, undefined, undefined].map((cpu) => spawn(() => (work(20), getcpu()), { cpu }));
      print(...threads.map((thread) => thread.join()).slice(0, 2), now() < 25);`,
      "3 1 true",
      { cores: [4], sched },
    );
  }

  test.each(["lottery", "constructor"])("the unknown policy %s is bad usage", (sched) => {
    expect(() => run("", { sched })).toThrow(/no policy .* It has: priority, rr, fifo/);
  });
});
