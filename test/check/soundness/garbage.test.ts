// A program that loops for ever has few states, however much it allocates and in whatever order.
import { expect, test } from "vitest";
import { checkSource } from "../../support/machine.ts";

const LOOPS = {
  objects: ["let held", "held = { me, inner: [me] }"],
  "a linked queue": [
    "let head = { next: null }, tail = head",
    "tail = tail.next = { next: null }; pause(); head = head.next",
  ],
  "an array as a queue": ["const queue = []", "queue.push({ me }); pause(); queue.shift()"],
  "keys of an object": ["const owners = {}", "owners['t' + me] = {}; pause(); delete owners['t' + me]"],
  "entries of a Map": [
    "const table = new Map()",
    "const key = {}; table.set(key, me); pause(); table.delete(key)",
  ],
  iterators: ["const set = new Set([0, 1])", "for (const member of set) pause(); "],
  closures: ["let held", "let count = me; held = () => count++; pause(); held()"],
  generators: ["function* twice() { yield 1; yield 2; }", "for (const value of twice()) pause()"],
  classes: ["class Cell { #value = []; } let held", "held = new Cell()"],
  errors: ["let held", "try { throw new Error('again'); } catch (error) { held = error; }"],
  "strings and BigInts": ["let held", "held = ['a'.repeat(me + 1), 2n ** BigInt(70 + me)]"],
  "typed arrays": ["let held", "held = new Uint8Array(2).fill(me)"],
  "regular expressions and dates": ["let held", "held = [new RegExp('a' + me), new Date(me)]"],
  "kernel objects": ["let held", "held = new Mutex(); held.lock(); held.unlock()"],
  "dropped symbols": ["", "Symbol('dropped')"],
};

test.each(Object.entries(LOOPS))("a loop that makes %s closes", (_, [declarations, turn]) => {
  const report = checkSource(
    `import { Mutex, progress, spawn } from "sojourn";
    const mutex = new Mutex();
    function pause() { mutex.unlock(); mutex.lock(); }
    ${declarations};
    for (const me of [0, 1]) spawn(() => { for (;;) { mutex.lock(); ${turn}; mutex.unlock(); progress(); } });`,
    { maxStates: 5000 },
  );
  expect(report.verdict, report.message).toBe("ok");
});
