// Objects and collections behave as on Node, both in one go and when stopped after every step.
import { test } from "vitest";
import { expectSameAsNode } from "../support/node.ts";

// Unlike console.log, this shows holes and classes in a few steps, and is the same code on both sides.
const SHOW = `
function show(v) {
  if (typeof v === "function") return "fn " + v.name;
  if (typeof v === "symbol") return v.toString();
  if (typeof v !== "object" || v === null) return typeof v + " " + (Object.is(v, -0) ? "-0" : v);
  let text = v.constructor?.name + (Array.isArray(v) ? "[" + v.length + "]" : "") + "{";
  if (v instanceof Map || v instanceof Set) for (const item of v) text += show(item) + ",";
  for (const key of Object.keys(v)) text += key + ":" + show(v[key]) + ",";
  return text + "}";
}
function check(label, run) {
  try { console.log(label, show(run())); } catch (error) { console.log(label, error.name, label[0] === "~" ? "" : error.message); }
}`;

/** Each line is an expression or a block. After a leading "~", only the name of an error must match. */
function sameAsNode(name, lines, setUp = "") {
  const checks = lines
    .trim()
    .split(/\n\s*/)
    .map((line) => `check(${JSON.stringify(line)}, () => ${line.replace(/^~/, "")});`);
  test(name, () => expectSameAsNode([SHOW, setUp, ...checks].join("\n")));
}

sameAsNode(
  "Object's statics",
  `
  [Object.keys({ b: 1, 2: 1, a: 1 }), Object.keys("ab"), Object.keys([1, , 3]), Object.keys(7)]
  [Object.values({ a: 1, get b() { return 2; } }), Object.entries({ a: [1] }), Object.entries("a")]
  Object.keys(null)
  Object.assign({ set a(v) { this.b = v; } }, null, { a: 1 }, "x", { get c() { return 3; } })
  Object.assign(undefined)
  Object.assign(Object.freeze({ a: 1 }), { a: 2 })
  Object.fromEntries(new Map([["__proto__", 1], [{ toString: () => "k" }, 2]]))
  Object.fromEntries([1])
  [Object.is(NaN, NaN), Object.is(0, -0), Object.hasOwn({ a: 1 }, ["a"]), Object.hasOwn([], "push")]
  [Object.create(null), Object.create({ a: 1 }, { b: { value: 2, enumerable: true } }), Object.create(Array.prototype).push]
  Object.create(1)
  [{}, [], new Uint8Array(1), Symbol(), new Map()].map((v) => Object.getPrototypeOf(v) === v.constructor.prototype)
  [Object.getPrototypeOf(Object.prototype), Object.getPrototypeOf(Array.prototype) === Object.prototype]
  Object.setPrototypeOf({}, { get a() { return 1; } }).a
  { const a = {}; Object.setPrototypeOf(a, Object.create(a)); }
  [Object.getOwnPropertyNames([1]), Object.getOwnPropertySymbols({ [Symbol("s")]: 1 }), Reflect.ownKeys(new Map())]
  { const a = []; return [Object(a) === a, new Object(a) === a, Object(), typeof Object(1), new (class A extends Object {})()]; }
  [undefined, null, [], {}, () => 1, new Error(), 1, "", true, new Date(0), /a/, new Map(), new Int8Array(), [].keys(), Symbol(), { [Symbol.toStringTag]: "T" }].map((v) => Object.prototype.toString.call(v))
  [{ a: 1 }.hasOwnProperty("a"), [].propertyIsEnumerable("length"), Array.prototype.isPrototypeOf([]), Object.prototype.isPrototypeOf(1), {}.toLocaleString(), {} + ""]
  { const a = {}; a.toString = () => "mine"; a.hasOwnProperty = 1; return [a + "", a]; }
  [[] instanceof Object, (() => 1) instanceof Object, Object.create(null) instanceof Object]
`,
);

sameAsNode(
  "descriptors and freezing",
  `
  Object.getOwnPropertyDescriptors({ a: 1, get b() {}, set b(v) {} }).b.enumerable
  Object.getOwnPropertyDescriptor(Object.defineProperty({}, "a", { value: 1 }), "a")
  Object.getOwnPropertyDescriptor(Object.defineProperty({ a: 1 }, "a", { get: one }), "a")
  Object.getOwnPropertyDescriptor(Object.defineProperty({ get a() {} }, "a", { value: 1 }), "a")
  Object.getOwnPropertyDescriptor(Object.defineProperty({ get a() {} }, "a", { writable: true }), "a")
  Object.defineProperty({ get a() { return 5; } }, "a", { set: one }).a
  Object.defineProperty({ get a() { return 5; } }, "a", { enumerable: false }).a
  Object.defineProperty(fixed(), "a", { get: one }).a
  Object.defineProperty(fixed(), "a", { get() {} })
  Object.defineProperty(fixed(), "a", { value: 1 })
  Object.defineProperty(fixed(), "a", { writable: false })
  Object.defineProperty(Object.seal({ a: 1 }), "a", { get: one })
  Object.defineProperty(Object.seal({}), "a", {})
  ~Object.defineProperty({}, "a", { get: one, value: 1 })
  Object.defineProperty({}, "a", { get: 1 })
  Object.defineProperty({}, "a", 1)
  Object.defineProperty(1, "a", {})
  Object.defineProperties([1, 2], { length: { value: 1 }, x: { get value() { return 2; }, enumerable: true } })
  { fixed().a = 2; }
  { Object.freeze([1]).push(2); }
  { let n; const a = Object.freeze({ set a(v) { n = v; } }); a.a = 3; return [n, Object.isFrozen(a)]; }
  [{}, 1, Object.seal({ a: 1 }), Object.preventExtensions(new Map()), Object.preventExtensions(fixed())].map((v) => [Object.isFrozen(v), Object.isSealed(v), Object.isExtensible(v)])
  Object.freeze(new Map()).set(1, 2)
  { class A { #n = 0; up() { return ++this.#n; } } return [Object.freeze(new A()).up(), Reflect.ownKeys(Object.assign({}, new A()))]; }
`,
  `function one() { return 1; } const fixed = () => Object.defineProperty({}, "a", { get: one });`,
);

sameAsNode(
  "Symbol and Reflect",
  `
  [Symbol("a").description, Symbol().description, Symbol({ toString: () => "b" }), Symbol.iterator, typeof Symbol, Symbol.name]
  [Symbol.for("a") === Symbol.for("a"), Symbol.keyFor(Symbol.for("a")), Symbol.keyFor(Symbol("a")), Symbol("a").valueOf()]
  new Symbol()
  Symbol() + ""
  [1 instanceof { [Symbol.hasInstance]: () => true }, +{ [Symbol.toPrimitive]: () => 4 }]
  [Reflect.get({ get a() { return this.b; } }, "a", { b: 2 }), Reflect.get([5], 0), Reflect.has({}, "toString")]
  { const a = { set x(v) { this.y = v; } }, b = {}; return [Reflect.set(a, "x", 1), Reflect.set(a, "x", 2, b), Reflect.set(a, "z", 3, b), a, b]; }
  [Reflect.set(Object.freeze({ a: 1 }), "a", 2), Reflect.set({ get a() {} }, "a", 1), Reflect.deleteProperty(Object.seal({ a: 1 }), "a")]
  { const a = [1, 2]; Reflect.set(a, "length", 1); Reflect.set(a, "toString", 1); return a; }
  [Reflect.apply(function (a) { return [this, a]; }, 1, { length: 1, 0: 2 }), Reflect.construct(Array, [1, 2], class B {})]
  ~Reflect.construct(Object, [], () => 1)
  [Reflect.defineProperty(Object.seal({}), "a", {}), Reflect.setPrototypeOf(Object.seal({}), null), Reflect.preventExtensions({}), Reflect.isExtensible({})]
  [Reflect.getPrototypeOf([]) === Array.prototype, Reflect.getOwnPropertyDescriptor({ a: 1 }, "a")]
  Reflect.ownKeys(1)
`,
);

sameAsNode(
  "making arrays",
  `
  [Array(2), new Array(1, 2), Array("2"), Array(), Array.of(2), Array.isArray([]), Array.isArray({ length: 0 })]
  new Array(-1)
  Array(1.5)
  [Array.from("ab"), Array.from([1, , 3]), Array.from(new Set([1]), (v, i) => [v, i]), Array.from({ length: 2 }, (_, i) => i), Array.from(5)]
  [Array.from([1], function () { return this; }, 7), [[1], "a"].map((v) => Array.from(v)), Array.from({ length: "1.5", 0: 1 })]
  ~Array.from(null)
  Array.from([], 1)
  { const s = new Stack(); s.push(1, 2, 3); return [s.top, s instanceof Array, Array.isArray(s), [...s], s.splice(1, 1), s]; }
  { const s = Stack.of(1, 2); return [s.map((v) => v), s.filter((v) => v > 1), s.slice(1), s.concat([3]), s.flat(), s.toSorted(), s.with(0, 5), Stack.from([1]), Stack.from({ length: 1 })]; }
`,
  "class Stack extends Array { label = 1; get top() { return this.at(-1); } }",
);

sameAsNode(
  "native array methods",
  `
  [[], [1], [1, 1], [-2, 9], [undefined], [1, undefined], [1, 0, 7, 8], [NaN, -1, 7], [two, two, two]].map((v) => { const a = holed(); return [a.toSpliced(...v), a.splice(...v), a]; })
  [[], [1], [-2, -1], [3, 1], [null, "2"], [two]].map((v) => [holed().slice(...v), holed().fill(two, ...v).join(), holed().copyWithin(0, ...v)])
  { const a = holed(); return [a.push(5, 6), a.pop(), a.shift(), a.unshift(7, 8), a.reverse(), [].pop(), [].shift()]; }
  [holed().at(-1), holed().at(two), holed().includes(undefined), holed().indexOf(undefined), [NaN].includes(NaN), [NaN].indexOf(NaN), [two].indexOf(two)]
  [[1, 1].lastIndexOf(1), [1, 1].lastIndexOf(1, undefined), [1, 1, 1].indexOf(1, two)]
  [holed().concat(1, [[2]], holed(), { length: 1 }), holed().toReversed(), holed().with(-1, 0)]
  holed().with(9, 0)
  Object.seal([1, 2]).splice(0, 1, 3)
  { const many = Array(3000).fill(1), a = [0, 2]; a.splice(1, 0, ...many, 5); a.unshift(...many); return [a.length, a.indexOf(5), a.concat(...many).length]; }
  [holed().join("-"), [null, [1, [2]], two].join(), [1, 2].join([0]), [] + "", [{ toLocaleString: () => "L" }, null].toLocaleString()]
  { const a = [1]; a.push([a, 2]); return a.join(";"); }
  [Symbol()].join()
  { const like = { length: 2, 0: "a", get 1() { return "b"; } }; return [[].slice.call(like), [].join.call(like), [].indexOf.call(like, "b"), [].map.call("ab", (v) => v + v)]; }
  { const like = {}; return [[].push.call(like, 1, 2), [].shift.call(like), like, [].fill.call(like, 0) === like]; }
  ~[].push.call(undefined)
`,
  "const holed = () => [1, , 3, 4], two = { valueOf: () => 2 };",
);

sameAsNode(
  "array methods that call back",
  `
  "forEach map filter some every find findIndex findLast findLastIndex flatMap".split(" ").map((name) => { let seen = ""; return [[1, , 3, undefined][name](function (v, i, a) { seen += [v, i, a.length, this]; return v > 1; }, "t"), seen]; })
  [[1, , 3].reduce((a, v, i) => a + "" + v + i), [1, 2].reduceRight((a, v) => a + "" + v, undefined), [, 1].reduce(() => 0)]
  [].reduce(() => 0)
  [].map(3)
  [].forEach()
  { const a = [1, 2, 3]; return [a.map((v) => a.push(v)), a.filter(() => a.pop()), a]; }
  [[1, [2, , [3, [4]]]].flat(), [[[[1]]]].flat(Infinity), [[1], , 2].flat(0), [1].flatMap((v) => [v, [v]])]
  [[10, 9, undefined, , 1, null].sort(), [[2], , undefined, [10], {}].sort(), [3, undefined, , 1].sort((a, b) => a - b), [2, , 1].toSorted()]
  [0, 1, 2, 7, 33].map((n) => Array.from({ length: n }, (_, i) => [(i * 7) % 5, i]).sort((a, b) => a[0] - b[0]).join(" "))
  ["b1", "a1", "b2", "a2"].sort((a, b) => (a[0] > b[0] ? 1 : -1))
  { const a = [2, 1, 3]; try { a.sort(() => { throw 1; }); } catch {} return a; }
  ~[].sort(1)
  [[...[1, , 3].keys()], [...["a"].entries()], [].values === [][Symbol.iterator]]
  { const a = [1], it = a.values(); it.next(); a.push(2); const more = [it.next(), it.next()]; a.push(3); return [more, it.next()]; }
`,
);

sameAsNode(
  "keyed collections",
  `
  { const m = new Map([[NaN, 1], [-0, 2]]); return [m.get(NaN), m.set(NaN, 3).size, m.has(0), m.delete(1), [...m.keys()], [...m.values()], m]; }
  { const s = new Set("aba"); return [s.add(1).size, [...s.entries()], s.delete("a"), [...s.keys()], s.clear(), s, new Set(null)]; }
  { const s = new Set([1, 2, 3, 4]), seen = []; for (const v of s) { seen.push(v); if (v === 2) { s.delete(2); s.delete(1); s.delete(3); s.add(5); } } return seen; }
  { const m = new Map([[1, 1], [2, 2]]), seen = []; m.forEach((v, k, all) => { seen.push([k, v, all === m]); if (k === 1) { m.clear(); m.set(3, 4); } }); return seen; }
  { const s = new Set(), it = s.values(); s.add(1); const seen = [it.next(), it.next()]; s.add(2); return [seen, it.next()]; }
  { const seen = []; new Set([1]).forEach(function (v, k) { seen.push(v, k, this); }, 2); return seen; }
  new (class Doubling extends Map { set(k, v) { return super.set(k, 2 * v + super.size); } })([[1, 2], [3, 4]])
  new Map([1])
  ~new Set(1)
  ~Map()
  ~Map.prototype.get.call(new Set(), 1)
  ~Object.create(new Map()).size
  ~Map.prototype.keys.call(new WeakMap())
  ~{ new Map().size = 1; }
  { const k = {}, w = new WeakMap([[k, 1]]); return [w.get(k), w.has({}), w.get(1), w.delete(k), w.size, w.set(Symbol(), 1) === w, new WeakSet([k]).has(k)]; }
  ~new WeakMap().set(1, 1)
  ~new WeakSet().add(Symbol.for("a"))
`,
);

sameAsNode(
  "typed arrays, buffers and views",
  `
  [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array].map((T) => [T.name, T.BYTES_PER_ELEMENT, new T([-1.5, 300]), new T(1) instanceof T])
  [BigInt64Array.of(-1n), BigUint64Array.from([1], (v) => -1n), new Uint8Array(new Set([1])), new Uint8Array({ length: 1, 0: two }), new Int8Array(bytes()), new Uint8Array()]
  new Uint8Array(-1)
  new BigInt64Array([1])
  Uint8Array(1)
  new Uint16Array(new ArrayBuffer(4), 1)
  { const a = bytes(), b = new Uint16Array(a.buffer, 2, 1); b[0] = 258; a.subarray(0, 1)[0] = 7; a.slice()[1] = 0; return [a, b.byteOffset, b.byteLength, a.buffer instanceof ArrayBuffer]; }
  { const a = bytes(); a.set([two], 1); a.set(a.subarray(0, 2), two); a.set("5"); return a; }
  bytes().set([1], 4)
  [bytes().fill(two, 1, -1), bytes().reverse(), bytes().copyWithin(0, 2), bytes().toReversed(), bytes().with(0, 5), bytes().slice(-2), bytes().at(-1), bytes().indexOf(9), bytes().includes(3), bytes().lastIndexOf(1)]
  [bytes().sort(), bytes().sort((a, b) => b - a), bytes().toSorted(), Float64Array.of(NaN, 0, -0).sort()]
  [bytes().map((v) => v * 2), bytes().map(() => two), bytes().filter((v) => v > 5), bytes().reduce((a, b) => a + b), bytes().findLast((v) => v > 9), bytes().join(":"), bytes() + "", [...bytes().entries()], bytes().push]
  { class Page extends Uint8Array { #n = 1; get n() { return this.#n; } } const p = new Page(2); return [p, p.n, p.map((v) => v), p.slice(1), p instanceof Uint8Array]; }
  { const b = bytes().buffer; return [new Uint8Array(b.slice(1, -1)), b.byteLength, ArrayBuffer.isView(b), ArrayBuffer.isView(bytes()), b + ""]; }
  { const v = new DataView(new ArrayBuffer(10), 2); v.setFloat64(0, 1.5); v.setInt16(two, -2, true); return [v.getUint32(0), v.getBigInt64(0, true), v.byteLength, v instanceof DataView, new Uint8Array(v.buffer)]; }
  new DataView(new ArrayBuffer(1)).getInt16(0)
  new DataView([])
`,
  "const bytes = () => Uint8Array.of(10, 9, 200, 1), two = { valueOf: () => 2 };",
);

sameAsNode(
  "structuredClone",
  `
  structuredClone({ a: [1, , 2n], m: new Map([[{}, new Set([1])]]), get g() { return 1; }, p: new (class P { x = 1; #y = 2; })() })
  { const a = { list: [] }; a.self = a; a.again = a.list; const b = structuredClone(a); return [b !== a, b.self === b, b.again === b.list]; }
  { const a = Uint8Array.of(1, 2), [b, c] = structuredClone([a, a.subarray(1)]); c[0] = 9; return [a, b]; }
  { const [d, r, e] = structuredClone([new Date(5), /a/g, new RangeError("m")]); return [d.getTime(), r + "", e.name, e.message]; }
  ~structuredClone({ f() {} })
  ~structuredClone(Symbol())
  ~structuredClone(new WeakMap())
`,
);
