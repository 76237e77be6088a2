// The kernel's own proofs: small programs under every interleaving of the kernel's steps. KERNEL_PROOFS=1 adds
// the slower ones.
import { describe, expect, test } from "vitest";
import { fingerprintOf, SHIPPED_KERNEL } from "../../tools/check/model/known-kernels.ts";
import { appending, editedKernel } from "../kernel/programs.ts";
import { jobFor, root, system } from "../support/machine.ts";
import { check } from "./checking.ts";

/** The longer ones pin their threads, which leaves out the states in which only the cores are swapped. */
const PROOFS = {
  mutex: `setAffinity(0); const m = new Mutex(); let n = 0;
    const add = () => { m.lock(); n++; m.unlock(); };
    const other = spawn(add, { cpu: 1 }); add(); other.join(); assert(n === 2);`,
  "condition variable": `setAffinity(0); const m = new Mutex(), c = new Cond(); let done = false;
    spawn(() => { m.lock(); done = true; c.signal(); m.unlock(); }, { cpu: 1 });
    m.lock(); while (!done) c.wait(m); m.unlock();`,
  semaphore: "const s = new Semaphore(0); spawn(() => s.post()); s.wait(); assert(!s.tryWait());",
  park: "const me = gettid(); setpark(); spawn(() => unpark(me)); park();",
  "inheritance and time-out": `setAffinity(0); const m = new Mutex({ protocol: "inherit" }); m.lock();
    const urgent = spawn(() => { if (m.timedLock(5)) m.unlock(); }, { priority: 40, cpu: 1 });
    m.unlock(); assert(getPriority() === 31); urgent.join();`,
  kill: `const m = new Mutex(); spawn(() => m.lock()).kill();
    assert(["ok", "EOWNERDEAD"].includes(code(() => m.lock())));`,
};

const inKernel = (body, cores, kernel) =>
  check(body, { inKernel: true, cores, kernel, maxStates: 1_000_000 });

describe("the shipped kernel passes on two cores", () => {
  const names = process.env.KERNEL_PROOFS ? Object.keys(PROOFS) : ["mutex", "park", "kill"];
  test.each(names)("%s", (name) => {
    const { verdict, text } = inKernel(PROOFS[name], 2);
    expect(verdict, text).toBe("ok");
  });
});

test("a lock that only masks interrupts passes on one core and fails on two", () => {
  const kernel = editedKernel({
    "sync/kernel-lock.ts": () => `import * as hardware from "sojourn:hardware";
      export const kernelLock = {
        acquire: hardware.disableInterrupts,
        release: (wereOn) => wereOn && hardware.enableInterrupts(),
        assertHeld() {},
      };
 export function withKernelLock(action) { const wereOn = kernelLock.acquire(); action(); kernelLock.release(wereOn); }`,
  });
  const unpinned = PROOFS.mutex.replace("setAffinity(0);", "").replace(", { cpu: 1 }", "");
  expect(inKernel(unpinned, 1, kernel).verdict).toBe("ok");
  const { verdict, text } = inKernel(unpinned, 2, kernel);
  expect(["panic", "deadlock", "assertion"]).toContain(verdict);
  expect(text).toMatch(/scheduler\.ts/);
});

test("a lock that leaves interrupts on fails even on one core", () => {
  const kernel = editedKernel({
    "sync/spinlock.ts": appending(`const acquire = Spinlock.prototype.acquire;
      Spinlock.prototype.acquire = function () {
        const wereOn = acquire.call(this);
        if (wereOn) { enableInterrupts(); disableInterrupts(); }
        return wereOn;
      };`),
  });
  expect(check(PROOFS.semaphore, { kernel }).verdict).toBe("ok");
  expect(inKernel(PROOFS.semaphore, 1, kernel).message).toMatch(/already holds the kernel lock/);
});

test("a wake-up that is lost inside the kernel is found", () => {
  const kernel = editedKernel({
    "sync/semaphore.ts": appending(`import { kernelLock } from "./kernel-lock.ts";
      Semaphore.prototype.wait = function (timeout) {
        if (this.value > 0) return this.value-- > 0;
        kernelLock.release(false);
        kernelLock.acquire();
        return timeout > 0 && waitUntil(this, timeAfter(timeout));
      };`),
  });
  expect(inKernel(PROOFS.semaphore, 1, kernel).verdict).toBe("ok");
  expect(inKernel(PROOFS.semaphore, 2, kernel).verdict).toBe("deadlock");
});

describe("a report", () => {
  const withAcquire = (body) =>
    editedKernel({
      "sync/kernel-lock.ts": () => `import * as hardware from "sojourn:hardware";
        const word = { value: 0 };
        export const kernelLock = {
          acquire() { const wereOn = hardware.disableInterrupts(); ${body} return wereOn; },
          release(wereOn) { hardware.atomicExchange(word, 0); if (wereOn) hardware.enableInterrupts(); },
          assertHeld() {},
        };
        export function withKernelLock(action) { const wereOn = kernelLock.acquire(); action(); kernelLock.release(wereOn); }`,
    });

  test("shows the kernel's atomic instructions", () => {
    const kernel = withAcquire("while (hardware.atomicLoad(word) !== 0); hardware.atomicExchange(word, 1);");
    const { verdict, text } = inKernel(PROOFS.mutex, 2, kernel);
    expect(verdict).not.toBe("ok");
    expect(text).toMatch(/atomicExchange: \S+\s+0\s+→\s+1/);
  });

  test("of a livelock in the kernel has a subject and a cycle", () => {
    const kernel = editedKernel({
      "sync/semaphore.ts": appending("Semaphore.prototype.wait = function () { while (this.value === 0); };"),
    });
    const { verdict, message, text } = inKernel(
      "spawn(() => {}).join(); new Semaphore(0).wait();",
      1,
      kernel,
    );
    expect(verdict).toBe("livelock");
    expect(message).toMatch(/^A livelock: main /);
    expect(text).toMatch(/the cycle.*\n.*semaphore\.ts/s);
  });
});

test("the reductions that know the system calls are for this kernel, and no other", () => {
  const advice = "the kernel has changed: see SHIPPED_KERNEL in tools/check/model/known-kernels.ts";
  expect(fingerprintOf(system.load(jobFor({ program: "true", directory: root })).kernel), advice).toBe(
    SHIPPED_KERNEL,
  );

  // Here a post both wakes a waiter and counts, which only a search that lets threads wait can see.
  const kernel = editedKernel({
    "sync/semaphore.ts": appending(
      `import { wakeOne } from "./blocking.ts";
      Semaphore.prototype.post = function () { this.value++; wakeOne(this); };`,
    ),
  });
  const body = `const s = new Semaphore(0);
    spawn(() => s.post()); s.wait(); spawn(() => { s.wait(); assert(false); }, { daemon: true }); for (;;) progress();`;
  expect(check(body).verdict).toBe("ok");
  expect(check(body, { kernel }).verdict).toBe("assertion");
});
