// Undo, redo and hashing, on every kind of value. Two threads change it in turns, and the host's own
// JavaScript engine says what each order of those turns prints.
import { describe, expect, test } from "vitest";
import { checkSource } from "../../support/machine.ts";
import { OUTPUTS } from "./comparisons.ts";

/** Declarations, the turns of two threads with " # " between them, and what to print in the end. */
const CASES = {
  "keys that come and go": [
    "const o = { a: 1, b: 2 }",
    "delete o.a # o.a = 3",
    "o.c = 4 # delete o.b # o.b = 5",
    "Object.entries(o)",
  ],
  "integer keys": [
    "const o = { 2: 1, z: 0 }",
    "o[1] = 2 # delete o[2]",
    "o[2] = 3 # o.y = o[1]",
    "Object.entries(o)",
  ],
  "undefined or absent": [
    "const o = {}",
    "o.a = undefined # o.b = null",
    "delete o.a # o.b = undefined",
    "Object.entries(o)",
  ],
  attributes: [
    "const o = { a: 1, b: 1 }; const show = (enumerable) => Object.defineProperty(o, 'a', { enumerable })",
    "show(false) # o.b = 2",
    "show(true) # o.b = 2",
    "Object.keys(o)",
  ],
  "attributes of a new object": [
    "let o; const make = (enumerable) => Object.defineProperty({}, 'a', { value: 1, enumerable })",
    "o = make(false)",
    "o = make(true)",
    "Object.keys(o)",
  ],
  "a hidden key that is deleted": [
    "const o = Object.defineProperty({ b: 0 }, 'a', { value: 1, configurable: true, writable: true })",
    "o.b++ # delete o.a",
    "o.a = 2 # o.c = 1",
    "Object.entries(o), o.a",
  ],
  "frozen or sealed": [
    "let o; const poke = () => { try { o.a = 2; } catch {} return o.a; }",
    "o = Object.freeze({ a: 1 })",
    "o = Object.seal({ a: 1 })",
    "poke()",
  ],
  "frozen or sealed arrays": [
    "let o; const poke = () => { try { o[0] = 2; } catch {} return o[0]; }",
    "o = Object.freeze([1])",
    "o = Object.seal([1])",
    "poke()",
  ],
  prototypes: [
    "const p = { v: 1 }, q = { v: 2 }; let o = Object.create(p)",
    "o = Object.create(q) # p.v++",
    "o = Object.create(p) # o.v += 10",
    "o.v, p.v, Object.keys(o)",
  ],
  arrays: [
    "const a = [1, 2]",
    "a.push(3) # a.reverse() # a.length = 2",
    "a.unshift(4) # a.splice(1, 1, 5, 6)",
    "a",
  ],
  "sparse arrays": [
    "const a = [1, , 3]",
    "a[6] = 1 # delete a[0] # a[1] = 2",
    "a.length = 2 # a.push(7) # a.reverse()",
    "Object.entries(a), a.length",
  ],
  "holes that fill": [
    "const a = new Array(2)",
    "a[0] = undefined # a.pop()",
    "a.fill(1) # a.length = 3 # a.shift()",
    "Object.entries(a), a.length",
  ],
  "arrays with names": [
    "const a = [1]",
    "a.name = 1 # a.push(2)",
    "delete a.name # a[a.length] = 3 # a.other = 4",
    "Object.entries(a)",
  ],
  sorting: [
    "const a = [3, 1, 2]",
    "a.sort() # a.push(0)",
    "a.sort((x, y) => y - x) # a.copyWithin(0, 1)",
    "a",
  ],
  "typed arrays on one buffer": [
    "const words = new Uint16Array(3), bytes = new Uint8Array(words.buffer, 1), tail = words.subarray(1)",
    "words[0] += 511 # tail.fill(258)",
    "bytes[0] ^= 3 # bytes.reverse() # tail[1]++",
    "[...words]",
  ],
  "new typed arrays": [
    "let t = new Int8Array(4)",
    "t = new Uint8Array(4) # t[0] = 200",
    "t = new Int8Array(4) # t.set([1], 1)",
    "[...t]",
  ],
  "zeros and NaN": [
    "let n = 0; const f = new Float64Array(1)",
    "n = -0 # f[0] = n",
    "n = 0 # n = n / n",
    "String(1 / n), String(1 / f[0])",
  ],
  "a Map": [
    "const m = new Map([[1, 1]])",
    "m.set(2, 2) # m.delete(1) # m.set(1, 3)",
    "m.set(1, 4) # m.clear()",
    "[...m]",
  ],
  "a live Map iterator": [
    "const m = new Map([[1, 1], [2, 2], [3, 3]]), i = m.keys(); let seen",
    "seen = i.next() # i.next() # m.set(1, 1)",
    "m.delete(1) # m.delete(2) # m.set(2, 2)",
    "seen, [...i], [...m]",
  ],
  "a late Set iterator": [
    "const s = new Set([1, 2]); let i = s.values()",
    "i = s.values() # i.next() # i.next()",
    "s.delete(1) # s.add(1) # s.clear() # s.add(2)",
    "[...i], [...s]",
  ],
  "objects as keys": [
    "const m = new Map(), w = new WeakMap(); let k = {}",
    "m.set(k, 1) # k = {}",
    "w.set(k, 2) # m.set(k, 3)",
    "[...m.values()], m.get(k), w.get(k)",
  ],
  "array and string iterators": [
    "const a = [1], i = a.values(), c = 'abc'[Symbol.iterator]()",
    "i.next() # i.next() # c.next()",
    "a.push(2) # a.push(c.next().value)",
    "[...i], [...c], a",
  ],
  generators: [
    "let sum = 0; function* g() { let n = 1; try { for (;;) n = 2 * n + ((yield n) ?? 0); } finally { sum += n; } } let i = g()",
    "i.next(1) # i.next(2) # i.next(3)",
    "i.next(5) # i.return() # i = g()",
    "sum, i.next()",
  ],
  delegation: [
    "function* g() { yield* [1, 2]; yield* new Set([3, 4]); } let i = g()",
    "i.next() # i.next() # i.next()",
    "i = g() # i.next()",
    "[...i]",
  ],
  closures: [
    "const make = (n) => (by) => (n = 2 * n + by); let f = make(0), g = f",
    "f(1) # g = make(1)",
    "g(0) # f = g # f(2)",
    "f(0), g(0)",
  ],
  "bound functions": [
    "function add(n) { return this.v + n; } let f = () => 0",
    "f = add.bind({ v: 1 }, 1) # f.tag = 1",
    "f = add.bind({ v: 1 }, 2)",
    "f(), f.tag",
  ],
  "private fields": [
    "class C { #n = 1; static #made = 0; constructor() { C.#made++; } step(by) { return (this.#n = this.#n * 2 + by + C.#made); } } let c = new C()",
    "c.step(1) # c.step(2)",
    "c.step(3) # c = new C()",
    "c.step(0)",
  ],
  accessors: [
    "let n = 1; const o = { get v() { return n++; }, set v(x) { n *= x; } }",
    "o.v = 3 # o.v",
    "o.v += 1 # Object.defineProperty(o, 'v', { get: () => -n, set() {} })",
    "o.v, n",
  ],
  "regular expressions": [
    "let r = /\\d/g; const found = []",
    "r.test('1a2b3') # found.push(r.exec('1a2b3')?.[0])",
    "r.lastIndex = 2 # r = /[a-z]/g",
    "r.lastIndex, found, r.source",
  ],
  "patterns that differ": ["let r", "r = /a/", "r = /b/ # r = /b/i", "r.test('a'), r.test('B')"],
  dates: [
    "let d = new Date(0)",
    "d.setTime(d.getTime() + 5) # d.setUTCFullYear(1999)",
    "d.setTime(2 * d.getTime()) # d = new Date(7)",
    "d.getTime()",
  ],
  "strings and BigInts": [
    "let s = '', b = 1n",
    "s += 'a' # b = (b << 70n) + 1n # s = 1",
    "b *= 3n # s += String(b) # s = '1'",
    "s, String(b)",
  ],
  symbols: [
    "const x = Symbol('s'), y = Symbol('s'), o = {}; let k = x",
    "o[k] = 1 # k = y",
    "o[k] = 2 # delete o[x] # k = x",
    "o[x], o[y], k === x",
  ],
  aliases: ["let a = { n: 0 }, b = { n: 0 }", "a = b # a = { n: 0 }", "b = { n: 0 } # b = a", "++a.n, b.n"],
  rings: [
    "let head = { n: 0 }; head.next = head; const add = (n) => (head.next = { n, next: head.next })",
    "add(1) # head = head.next",
    "add(2) # head.next = head.next.next",
    "head.n, head.next.n, head.next.next.n",
  ],
  errors: ["let e", "e = new TypeError('a') # e.message += 'b'", "e = new RangeError('a')", "String(e)"],
};

function* mergings(left, right) {
  if (left.length === 0 || right.length === 0) yield [...left, ...right];
  else {
    for (const rest of mergings(left.slice(1), right)) yield [left[0], ...rest];
    for (const rest of mergings(left, right.slice(1))) yield [right[0], ...rest];
  }
}

describe.each(Object.entries(CASES))("%s", (_, [declarations, left, right, shown]) => {
  const turns = [left.split(" # "), right.split(" # ")];
  const result = `JSON.stringify([${shown}])`;
  const onHost = (order) =>
    new Function(`"use strict"; ${declarations}; ${order.join("; ")}; return ${result}`)();
  const body = (statements) => statements.map((turn) => `mutex.lock(); ${turn}; mutex.unlock();`).join("\n");

  // What exists before the first spawn() is tracked in another way than what is made later.
  test.each([
    ["made before the search", ""],
    ["made during the search", "spawn(() => {}).join();"],
  ])("%s", (_, opening) => {
    const report = checkSource(
      `import { Mutex, print, spawn } from "sojourn";
      const mutex = new Mutex();
      ${opening}
      ${declarations};
      const other = spawn(() => { ${body(turns[0])} });
      ${body(turns[1])}
      other.join();
      print(${result});`,
      { ...OUTPUTS, races: true },
    );
    const expected = new Set([...mergings(...turns)].map((order) => `${onHost(order)}\n`));
    expect(report.verdict, report.message).toBe("ok");
    expect(report.outputs).toEqual([...expected].sort());
  });
});
