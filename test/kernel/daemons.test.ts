// Daemons, invariants and quiescence in a plain run.
import { expect, test } from "vitest";
import { prints, run } from "./programs.ts";

prints(
  "the process ends when only daemons are left",
  `spawn(() => { for (;;) work(1); }, { daemon: true }); spawn(() => new Semaphore(0).wait(), { daemon: true });
   spawn(() => { sleep(30); print("last"); });`,
  "last",
);

test("a thread that only a stuck daemon could wake is deadlocked", () => {
  const body = "spawn(() => park(), { daemon: true }).join();";
  expect(run(body).outcome).toBe("deadlock");
});

test.each([
  ["at once", "invariant(() => false, 'broken'); print('unreached');"],
  [
    "when the last thread ends",
    "let n = 0; invariant(() => n === 0, 'broken'); spawn(() => { sleep(1); n++; });",
  ],
  ["on exit", "let n = 0; invariant(() => n === 0, 'broken'); n++; try { exit(0); } catch {}"],
])("an invariant is tested %s", (_, body) => {
  const { outcome, stdout, stderr } = run(body);
  expect({ outcome, stdout }).toEqual({ outcome: "error", stdout: "" });
  expect(stderr).toMatch(/^AssertionError: broken\n {4}at main.ts:1/);
});

prints(
  "no thread moves while an invariant is tested",
  `let [moving, a, b] = [false, 0, 0];
   spawn(() => { for (;;) { moving = true; a++; b--; moving = false; } }, { daemon: true });
   for (let i = 0; i < 200; i++) { invariant(() => moving || a + b === 0); work(0.001); } print("held");`,
  "held",
);

test.each([
  ["sleep(1)", "may only read"],
  ["{ for (;;); }", "may not wait"],
])("an invariant that does %s is an error", (test, complaint) => {
  expect(run(`invariant(() => ${test});`).stderr).toContain(complaint);
});

prints(
  "quiesce returns once all others have ended or wait with no time-out",
  `import { trap } from "sojourn:cpu"; const gate = new Semaphore(0);
   spawn(() => { sleep(50); print("waiting"); gate.wait(); print("through"); });
   trap("quiesce"); print("quiet"); gate.post(); trap("quiesce"); print("done");`,
  "waiting|quiet|through|done",
);

prints(
  "a mutex that a condition wait has let go of cannot be destroyed, until that wait is over",
  `const [mutex, cond] = [new Mutex(), new Cond()];
   const waiter = spawn(() => withLock(mutex, () => cond.wait(mutex)));
   sleep(1); print(code(() => mutex.destroy())); waiter.kill(); print(code(() => mutex.destroy()));`,
  "EBUSY|ok",
);

prints(
  "a pipe gives no data after its end, and does end if the writer is killed",
  `for (const kills of [false, true]) {
     const [from, to] = pipe(); const writer = spawn(() => write(to, "x".repeat(10000)));
     sleep(5); close(to); if (kills) writer.kill();
     let length = 0; for (let text; (text = read(from)) !== null; ) length += text.length;
     sleep(5); print(length, read(from));
   }`,
  "10000 null|4096 null",
);

test("ten times as many pinned threads take about ten times the steps", () => {
  const stepsFor = (count) =>
    run(
      `setPriority(63); setAffinity(0); for (let i = 0; i < ${count}; i++) spawn(yieldCpu, { cpu: 0, priority: 1 });`,
    ).steps;
  expect(stepsFor(2000) / stepsFor(200)).toBeLessThan(15);
});
