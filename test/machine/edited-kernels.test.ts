// What a student sees who breaks or extends a copy of the kernel.
import { describe, expect, test } from "vitest";
import { appending, editedKernel, outputOf, run } from "../kernel/programs.ts";

/** A kernel in which `statement` runs, from line 2 of fault.ts, at each post to a semaphore. */
function faultyKernel(statement) {
  return editedKernel({
    "fault.ts":
      () => `import { panic } from "sojourn:hardware"; import { kernelLock } from "./sync/kernel-lock.ts";
      export function fault() { ${statement} }
      import { removeFrom } from "./lists.ts"; import { makeReady } from "./sched/scheduler.ts";
      import { currentThread } from "./core.ts";`,
    "sync/semaphore.ts": appending(`import { fault } from "../fault.ts";
      Semaphore.prototype.post = () => fault();`),
  });
}

describe("a panic says what broke and where", () => {
  test.each([
    [`throw new Error("bad list");`, "Error: bad list"],
    ["null.next;", "TypeError"],
    [`panic("cannot happen");`, "cannot happen"],
    ["fault();", "stack"],
    ["for (;;);", "interrupts have been off"],
    ["kernelLock.acquire();", "already holds"],
    ["removeFrom([1, 2], 3);", "not in the list"],
    ["kernelLock.release(false); makeReady(currentThread());", "makeReady needs the kernel lock"],
  ])("%s", (statement, cause) => {
    const body = `spawn(() =>\nnew Semaphore(0).post(), { name: "poster", cpu: 2 });`;
    const { outcome, status, stderr } = run(body, { kernel: faultyKernel(statement) });
    expect({ outcome, status }).toEqual({ outcome: "panic", status: 5 });
    expect(stderr).toMatch(new RegExp(`^kernel panic on core 2, .*"poster".*${cause}`));
    expect(stderr).toMatch(/fault\.ts:2.*entered from.*main\.ts:2/s);
  });

  test("a lock that only masks interrupts is enough for one core, and not for four", () => {
    const kernel = editedKernel({
      "sync/kernel-lock.ts": () => `import { disableInterrupts, enableInterrupts } from "sojourn:hardware";
        export const kernelLock = {
          acquire: () => disableInterrupts(),
          release(interrupts) { if (interrupts) enableInterrupts(); },
          assertHeld() {},
        };
 export function withKernelLock(action) { const wereOn = kernelLock.acquire(); action(); kernelLock.release(wereOn); }`,
    });
    const body = `const churn = () => { for (let count = 0; count < 200; count++) yieldCpu(); };
      for (const thread of Array.from({ length: 8 }, () => spawn(churn))) thread.join();
      print("done");`;
    expect(outputOf(body, { kernel, cores: 1 })).toBe("done");
    for (const seed of [1, 2, 3]) {
      const { outcome, stderr } = run(body, { kernel, cores: 4, seed });
      expect(outcome).toBe("panic");
      expect(stderr).toMatch(/^kernel panic on core \d, in .+: .+\n.*\.ts:\d+/);
    }
  });
});

test("a kernel that does not compile is named by file and line", () => {
  expect(() => run("", { kernel: faultyKernel("let = = 1;") })).toThrow(/fault\.ts:2:\d+/);
});

test("a new policy is one file and one line", () => {
  const kernel = editedKernel({
    "sched/stack.ts": () => `import { FifoPolicy } from "./fifo.ts";
      export class StackPolicy extends FifoPolicy { add(thread) { this.ready.unshift(thread); } }`,
    "sched/policies.ts": appending(
      `import { StackPolicy } from "./stack.ts"; policies.stack = () => new StackPolicy();`,
    ),
  });
  const body = "for (const index of [1, 2, 3]) spawn(() => print(index));";
  expect(outputOf(body, { kernel, cores: 1, sched: "stack" })).toBe("3|2|1");
  expect(outputOf(body, { kernel, cores: 1, sched: "fifo" })).toBe("1|2|3");
});

test("a new system call is one entry, and its arguments are checked", () => {
  const kernel = editedKernel({
    "syscalls.ts": (text) =>
      text.replace(
        /^(?=\s+gettid: entry)/m,
        "headroom: entry([is.priority], (top) => top - currentThread().priority),",
      ),
  });
  const body = `import { trap } from "sojourn:cpu"; print(trap("headroom", 40), trap("headroom", "x").errorCode);`;
  expect(outputOf(body, { kernel })).toBe("9 EINVAL");
});
