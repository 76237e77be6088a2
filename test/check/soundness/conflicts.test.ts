// Which pairs of accesses race, and that the reductions lose no order of those that affect each other.
import { describe, expect, test } from "vitest";
import { checkSource } from "../../support/machine.ts";
import { OUTPUTS } from "./comparisons.ts";

/** Declarations, what two threads do, what to print besides the `seen` of each, and what follows the spawn. */
const RACING = {
  "an element and push": ["const a = []", "a.push(1); a.push(2)", "seen = [a[0], a[1]]"],
  "length and a new element": ["const a = []", "a[0] = 1; a[1] = 1", "seen = [a.length, a.length]"],
  "an element and truncation": ["const a = [1, 2]", "a.length = 1; a.length = 0", "seen = [a[1], a[0]]"],
  "for-of and a store": [
    "const a = [0, 0]",
    "a[0] = 1; a[1] = 1",
    "seen = []; for (const v of a) seen.push(v)",
  ],
  "spreading an array": ["const a = [0, 0]", "a[0] = 1; a[1] = 1", "seen = [...a]"],
  "destructuring an array": ["const a = [0, 0]", "a[0] = 1; a[1] = 1", "const [x, y] = a; seen = [x, y]"],
  "spreading an object": ["const o = { a: 0, b: 0 }", "o.a = 1; o.b = 1", "seen = { ...o }"],
  "in and delete": ["const o = { a: 0, b: 0 }", "delete o.a; delete o.b", "seen = ['a' in o, 'b' in o]"],
  "for-in and a new key": ["const o = {}", "o.a = 1; o.b = 1", "seen = ''; for (const key in o) seen += key"],
  "Object.assign": [
    "const o = { a: 0 }",
    "Object.assign(o, { a: 1 }); Object.assign(o, { a: 2 })",
    "seen = [o.a, o.a]",
  ],
  "JSON of an inner object": [
    "const o = { inner: { a: 0 } }",
    "o.inner.a = 1; o.inner.a = 2",
    "seen = JSON.stringify(o)",
  ],
  "printing an inner object": ["const o = { inner: { a: 0 } }", "o.inner.a = 1; o.inner.a = 2", "print(o)"],
  "joining inner arrays": ["const a = [[0]]", "a[0][0] = 1; a[0][0] = 2", "seen = a.join()"],
  "an inherited property": [
    "const p = { a: 0 }, o = Object.create(p)",
    "p.a = 1; p.a = 2",
    "seen = [o.a, o.a]",
  ],
  "two heirs' reads": [
    "const p = { a: 0 }, o = Object.create(p)",
    "p.a = 1; seen = o.b",
    "p.b = 1; seen = o.a",
  ],
  "an inherited key": ["const p = {}, o = Object.create(p)", "p.a = 1; delete p.a", "seen = 'a' in o"],
  "for-in and an inherited key": [
    "const p = {}, o = Object.create(p)",
    "p.a = 1; delete p.a",
    "for (const key in o) seen = key",
  ],
  instanceof: [
    "function F() {} const o = new F(), p = F.prototype",
    "F.prototype = {}; F.prototype = p",
    "seen = o instanceof F",
  ],
  "the options of a system call": [
    "const o = { priority: 5 }",
    "o.priority = 6; o.priority = 7",
    "seen = spawn(() => getPriority(), o).join()",
  ],
  "a replaced method": [
    "class C { f() { return 0; } } const o = new C()",
    "o.f = () => 1; o.f = () => 2",
    "seen = [o.f(), o.f()]",
  ],
  "a shadowed built-in method": [
    "const o = {}",
    "o.toString = () => 'a'; o.toString = () => 'b'",
    "seen = o.toString()",
  ],
  "a private field": [
    "class C { #n = 0; add() { return this.#n++; } } const o = new C()",
    "seen = o.add()",
    "seen = o.add()",
  ],
  "a static field": ["class C { static n = 0; }", "seen = C.n++", "seen = C.n++"],
  "a Map's size": ["const m = new Map()", "m.set(1, 1); m.set(2, 2)", "seen = [m.size, m.size]"],
  "a Map's iterator": [
    "const m = new Map([[0, 0]]), i = m.keys()",
    "m.set(1, 1); m.delete(0)",
    "seen = [i.next(), i.next()]",
  ],
  "copying a Set": ["const s = new Set()", "s.add(1); s.add(2)", "seen = [...new Set(s)]"],
  "one iterator": [
    "const i = [1, 2, 3, 4].values()",
    "seen = [i.next(), i.next()]",
    "seen = [i.next(), i.next()]",
  ],
  "views of one buffer": [
    "const w = new Uint16Array(1), b = new Uint8Array(w.buffer)",
    "b[0] = 1; b[1] = 1",
    "seen = w[0]",
  ],
  "a typed array's fill": ["const w = new Uint16Array(2)", "w.fill(1); w.fill(2)", "seen = [w[0], w[1]]"],
  lastIndex: ["const r = /./g", "seen = [r.exec('abcd')[0], r.exec('abcd')[0]]", "seen = r.exec('abcd')[0]"],
  "a Date": ["const d = new Date(0)", "d.setTime(1); d.setTime(2)", "seen = d.getTime()"],
  "a published object": [
    "let o = { a: 0 }",
    "const made = { a: 1 }; o = made; made.a = 2; made.a = 3",
    "seen = o.a",
  ],
  "a variable that is not yet set": [
    "",
    "try { seen = late; } catch { seen = 'unset'; }",
    "",
    "",
    "const late = 1",
  ],
};

const INDEPENDENT = {
  "two elements": ["const a = [0, 0]", "a[0] = 1", "a[1] = 1", "a"],
  "an element and length": ["const a = [0]", "a[0] = 1", "seen = a.length"],
  "two properties": ["const o = { a: 0, b: 0 }", "o.a++", "o.b++", "o"],
  "two bytes": ["const b = new Uint8Array(2)", "b[0] = 1", "b[1] = 1; seen = b.length", "[...b]"],
  "two halves of a buffer": [
    "const b = new Uint8Array(2), l = b.subarray(0, 1), r = b.subarray(1)",
    "l.fill(1)",
    "r.fill(2)",
  ],
  "two readers of a Map": ["const m = new Map([[1, 1]])", "seen = [...m]", "seen = [...m.keys(), m.get(1)]"],
  "two readers of an array": ["const a = [2, 1]", "seen = a.toSorted()", "seen = a.map((v) => v).concat(a)"],
  "two users of a plain pattern": ["const r = /a/", "seen = r.test('a')", "seen = 'ba'.replace(r, '')"],
  "two instances": [
    "class C { #n = 0; m = 0; add() { return this.#n++ + this.m++; } }",
    "new C().add()",
    "new C().add()",
  ],
  "two private fields": [
    "class C { #a = 0; #b = 0; a() { this.#a++; } b() { this.#b++; } } const o = new C()",
    "o.a()",
    "o.b()",
  ],
};

function sourceOf([declarations, left, right, shown = "", afterSpawn = ""]) {
  return `import { getPriority, print, spawn, yieldCpu } from "sojourn";
    ${declarations};
    const other = spawn(() => { let seen; ${left}; return seen; });
    ${afterSpawn};
    const mine = (() => { let seen; ${right}; return seen; })();
    print(JSON.stringify([other.join(), mine, ${shown}]));`;
}

function expectSameOutputs(source) {
  const [reduced, full] = [true, false].map((reductions) => checkSource(source, { ...OUTPUTS, reductions }));
  expect([reduced.verdict, full.verdict], reduced.message).toEqual(["ok", "ok"]);
  expect(reduced.outputs).toEqual(full.outputs);
  return full.outputs;
}

/** Each of these finds races in its own way. */
const SEARCHES = [{}, { reductions: false }, { sched: "rr", cores: 2 }];

function verdictsOf(source) {
  return SEARCHES.map((options) => checkSource(source, options).verdict);
}

describe("racing", () => {
  test.each(Object.entries(RACING))("%s", (_, parts) => {
    expect(verdictsOf(sourceOf(parts))).toEqual(["race", "race", "race"]);
    expect(expectSameOutputs(sourceOf(parts)).length).toBeGreaterThan(1);
  });
});

describe("independent", () => {
  test.each(Object.entries(INDEPENDENT))("%s", (_, parts) => {
    expect(verdictsOf(sourceOf(parts))).toEqual(["ok", "ok", "ok"]);
  });
});

test("new keys of one object can come in every order", () => {
  const source = sourceOf(["const o = {}", "o.a = 1; o.b = 1", "o.c = 1; o.d = 1", "Object.keys(o)"]);
  expect(expectSameOutputs(source)).toHaveLength(6);
});

test("a new key of a thread's own object does not drain its store buffer", () => {
  const half = (mine, theirs) => `const own = {}; yieldCpu(); ${mine} = 1; own.key = 1; seen = ${theirs}`;
  const source = sourceOf(["let x = 0, y = 0", half("x", "y"), half("y", "x")]);
  const outputsUnder = (memory) => checkSource(source, { ...OUTPUTS, memory }).outputs;
  expect(outputsUnder("tso")).toEqual(["[0,0]\n", ...outputsUnder("sc")]);
});
