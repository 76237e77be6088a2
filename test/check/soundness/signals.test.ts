// A thread that is signalled without its mutex can run before whatever the signaller does next.
import { describe, expect, test } from "vitest";
import { appending, editedKernel, program } from "../../kernel/programs.ts";
import { checkSource } from "../../support/machine.ts";
import { check } from "./comparisons.ts";

/** Main signals once the waiter is surely asleep. `seen` is what the waiter then asserts. */
function sourceFor(before, signal, after, seen) {
  return program(`const m = new Mutex(), c = new Cond(), late = new Atomic(0);
const [asleep, gate, done, free] = [0, 0, 0, 1].map((value) => new Semaphore(value));
let plain = 0;
const waiter = spawn(() => { m.lock(); asleep.post(); c.wait(m); m.unlock(); ${seen} });
${after.includes("gate") ? "spawn(() => { late.store(1); gate.post(); });" : ""}
asleep.wait(); m.lock(); m.unlock(); ${before} c.${signal}(); ${after}`);
}

describe.each([
  ["signal", ""],
  ["broadcast", "free.wait();"],
])("after %s, in a move that begins with %j", (signal, before) => {
  test.each([
    ["gate.wait();", "assert(late.load() === 1);", "assertion"],
    ["late.store(1);", "assert(late.load() === 1);", "assertion"],
    ["done.post();", "assert(done.wait(0));", "assertion"],
    ["exit(0);", "assert(false);", "assertion"],
    ["plain = 1;", "print(plain);", "race"],
    ["waiter.join();", "", "ok"],
  ])("comes %s", (after, seen, verdict) => {
    expect(check(sourceFor(before, signal, after, seen), {}).verdict).toBe(verdict);
  });
});

test("the same holds where the kernel's own code is searched", () => {
  const kernel = editedKernel({ "syscalls.ts": appending("export const edited = true;") });
  const source = sourceFor("", "signal", "late.store(1);", "assert(late.load() === 1);");
  expect(checkSource(source, { kernel }).verdict).toBe("assertion");
});
