import { expect, test } from "vitest";
import { outputOf, prints, run } from "../kernel/programs.ts";

function counting(increment, total) {
  return `let counter = 0; const word = new Atomic(0); const busy = new Atomic(false);
    const threads = [1, 2, 3, 4].map(() => spawn(() => { for (let count = 0; count < 1000; count++) { ${increment} } }));
    for (const thread of threads) thread.join();
    print(${total});`;
}

test.each([1, 4])("counter++ loses updates with --cores %i", (cores) => {
  const totals = [1, 2, 3].map((seed) =>
    outputOf(counting("counter++;", "counter"), { cores, seed, quantum: 0.05 }),
  );
  expect(Math.min(...totals.map(Number))).toBeLessThan(4000);
});

for (const [instruction, increment, total] of [
  ["fetchAndAdd", "word.fetchAndAdd(1);", "word.load()"],
  [
    "compareAndSwap",
    "let old; do old = word.load(); while (!word.compareAndSwap(old, old + 1));",
    "word.load()",
  ],
  ["testAndSet", "while (busy.testAndSet(true)); counter++; busy.store(false);", "counter"],
]) {
  prints(`${instruction} loses none`, counting(increment, total), "4000", { quantum: 0.05 });
}

prints(
  "atomic instructions return the old value, and compare by identity",
  `const node = {}; const word = new Atomic(5);
  print(word.fetchAndAdd(-2), word.testAndSet(node), word.compareAndSwap({}, 1), word.load() === node);
  print(word.compareAndSwap(node, null), word.load());`,
  "5 3 false true|true null",
);

test("atomics, fence and progress make no system call", () => {
  const body =
    "const word = new Atomic(0); word.store(1); word.fetchAndAdd(word.load()); fence(); progress();";
  expect(run(body)).toMatchObject({ status: 0, syscalls: run("").syscalls });
});

prints(
  "64 cores all work at once",
  `const threads = Array.from({ length: 64 }, () => spawn(() => (work(100), getcpu())));
  print(new Set(threads.map((thread) => thread.join())).size, now() < 120);`,
  "64 true",
  { cores: [64] },
);

prints(
  "the clock never runs backwards from one core to another",
  `const latest = new Atomic(0);
  const threads = [1, 2, 3].map(() => spawn(() => {
    for (let count = 0; count < 1000; count++) { const seen = latest.load(); assert(now() >= seen); latest.store(now()); }
  }));
  for (const thread of threads) thread.join();
  print(latest.load() > 0);`,
  "true",
);
