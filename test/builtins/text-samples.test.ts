// Strings, numbers, JSON, dates and regular expressions in guest programs, compared with Node.
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { runBare } from "../support/bare.ts";
import { expectSameAsNode } from "../support/node.ts";

/** Prints the value of each line, or the error that it throws. */
function expectSameLines(lines) {
  const statements = lines
    .trim()
    .split("\n")
    .map((line) => `try { console.log(${line.trim()}); } catch (e) { console.log(e.name, e.message); }`);
  expectSameAsNode(statements.join("\n"));
}

describe("strings", () => {
  test("methods that are one step", () => {
    expectSameLines(String.raw`
      "hello".at(-1), "hello".charAt(9), "hé".charCodeAt(1), "😀".codePointAt(0), "hello".slice(1, -1)
      "hello".substring(3, 1), "hello".substr(-3, 2), "a".concat(1, [2, 3], null), " a ".trim(), " a ".trimStart()
      "hello".indexOf("l", 3), "hello".lastIndexOf("l"), "hello".includes("ell"), "ab".startsWith("b", 1)
      "ab".endsWith("a", 1), "5".padStart(3, "0"), "5".padEnd(4, "ab"), "5".padEnd(1e9, ""), "ab".repeat(2.5)
      "ß".toUpperCase(), "ÀB".toLowerCase(), "é".normalize("NFD").length, "\ud800".isWellFormed()
      "a".repeat(-1)
      "a".repeat(Infinity)
      "a".slice.call(undefined)
      "hello".slice({ valueOf: () => 2 }), "a1".indexOf({ toString: () => "1" }), "".trim.call([" a "])
      String(), String(null), String([1, [2]]), String(Symbol("s")), String({ toString: () => "own" }), String(-0)
      String.fromCharCode(104, 105), String.fromCodePoint(0x1f600), String.raw({ raw: ["a\\n", "b"] }, 1, 2)
      [..."a😀b"], Array.from("hi"), "ab"[Symbol.iterator]().next(), "a".constructor === String
      new String("ab"), new String("ab") + "c", typeof new String(""), new String("ab").at(1), "".slice.length
      "a".localeCompare("B"), "a10".localeCompare("a9", "en", { numeric: true }), "I".toLocaleLowerCase("tr")
      encodeURIComponent("a b/é"), encodeURI("a b/é"), decodeURIComponent("%C3%A9"), decodeURI("%2F%20")
      decodeURIComponent("%")
    `);
  });

  test("split and replace with text", () => {
    expectSameLines(`
      "a,b,,c".split(","), "abc".split(""), "abc".split(), "a,b,c".split(",", 2), "".split(","), "".split("")
      "aXbX".replace("X", "-"), "aXbX".replaceAll("X", "[$&|$\`|$'|$$|$1|$<a>|$]"), "ab".replaceAll("", "-")
      "aaa".replaceAll("aa", (...values) => values.join()), "a".replace("b", "c"), "a1".replace(1, 2)
      "a".replace({ [Symbol.replace]: (text, other) => text + other }, "!")
    `);
  });
});

test("numbers, booleans, BigInts and Math", () => {
  expectSameLines(`
    Number(), Number(" 12 "), Number("x"), Number(null), Number([5]), Number(2n ** 70n), Number(new Date(5))
    (255).toString(16), (0.5).toString(2), (1.005).toFixed(2), (1234.5).toPrecision(2), (12).toExponential(1)
    (1).toFixed(101)
    (1).toString(1)
    (1234567.891).toLocaleString("en-US"), (0.25).toLocaleString("de-DE", { style: "percent" })
    Number.isInteger(5), Number.isNaN("x"), Number.isSafeInteger(2 ** 53), isNaN("x"), isFinite("1"), isNaN({})
    Object.getOwnPropertyNames(Number).filter((key) => key < "a").sort().map((key) => Number[key])
    parseInt("0x1f"), parseInt("12px"), parseInt("11", 2), parseFloat("1.5e2x"), Number.parseInt === parseInt
    ["1", "2", "3"].map(parseInt), ["1", "x"].map(Number), [0, 1, "", "a"].filter(Boolean), [1, null].map(String)
    Boolean({}), true.toString(), new Boolean(false), new Number(3) + 1, new Number(3) instanceof Number
    BigInt("0x10"), BigInt(true), (255n).toString(2), BigInt.asUintN(8, -1n), BigInt.asIntN(8, 255n)
    BigInt(1.5)
    BigInt("1x")
    new BigInt(1)
    Object.getOwnPropertyNames(Math).filter((key) => key !== "f16round").sort().map((key) => (key < "a" ? Math[key] : key))
    Math.max(), Math.max(...[1, 3, 2]), Math.min("1", [0]), Math.floor({ valueOf: () => 2.5 }), Math.hypot(3, 4)
    Math.round(-0.2), Math.log2(8), Math.pow(2, 10), Math.clz32(1), String(Math)
    Math.abs(1n)
  `);
});

test("JSON", () => {
  expectSameLines(String.raw`
    JSON.stringify({ a: [1, , undefined, NaN], b: "q\"\n", c: undefined, d: null, e: {}, [Symbol()]: 1 }, null, 2)
    JSON.stringify({ a: [1, , () => 1, []], f() {}, get g() { return { h: {} }; }, d: new Date(0) }, null, "\t")
    JSON.stringify(undefined), JSON.stringify(() => 1), JSON.stringify("a"), JSON.stringify(new Map([[1, 2]]))
    JSON.stringify({ a: { toJSON: (key) => key + "!" }, n: new Number(1), u: new Uint8Array(2), r: /a/ })
    JSON.stringify({ a: 1, b: [2] }, function (key, value) { return typeof value === "number" ? key : value; })
    JSON.stringify({ a: 1, b: { a: 2, c: 3 }, 1: 4 }, ["b", "a", 1, "a"], 20)
    JSON.stringify(new (class { #hidden = 1; shown = 2; get inherited() { return 3; } })())
    JSON.stringify({ a: 1n })
    ((a) => JSON.stringify((a.self = a)))({})
    ((a) => JSON.stringify({ top: ((a.b = { c: [{ d: { e: { f: a } } }] }), a) }))({})
    JSON.stringify(JSON.parse("[".repeat(300) + "]".repeat(300))).length
    JSON.parse('{"a":[1,{"b":null}],"__proto__":1}'), JSON.parse(12), JSON.parse('"\\"["')
    JSON.parse('{"a":[1,2],"b":3}', (key, value) => (value === 3 ? undefined : key === "0" ? [value] : value))
    JSON.parse("")
  `);
});

test("regular expressions", () => {
  expectSameLines(String.raw`
    /(?<year>\d{4})-(\d\d)?/.exec("in 1997-"), /b/d.exec("ab").indices, /x/.exec("a"), /^a$/im.test("b\nA")
    "a1b22".match(/\d+/g), "a".match(/x/g), "a1".match("\\d"), "ab".search(/b/), "a.b".search("x")
    [..."a1b22".matchAll(/([a-z])(\d+)/g)], [..."😀a".matchAll(/(?:)/gu)].map((match) => match.index)
    "John Smith".replace(/(\w+) (?<last>\w+)/, "$<last>, $1 $3 $01 $10 $0 $<none> $<")
    "a1b2".replace(/(?<digit>\d)(x)?/g, (...values) => JSON.stringify(values)), "aab".replaceAll(/a/gy, "-")
    "a, b;c".split(/([,;])\s*/), "abc".split(/(?:)/, 2), "".split(/x/), "".split(/(?:)/), " a ".split(/\s/)
    ((r) => [r.test("aa"), r.lastIndex, r.test("aa"), r.test("aa"), r.lastIndex])(/a/g)
    ((r) => [r.test("ba"), (r.lastIndex = 1), "ba".replace(r, "-"), r.lastIndex])(/a/y)
    new RegExp("a/\n", "mig"), new RegExp(), new RegExp(/a/g, "i"), RegExp("a").source, String(/a/su), /a/y.sticky
    /\p{Script=Greek}+/u.exec("aβγ")[0], /(?<=\$)\d+/.exec("$42")[0], /(a)\1/i.test("aA"), Object.keys(/a/)
    new RegExp("(")
    new RegExp("a", "x")
    "a".replaceAll(/a/, "")
    "a".matchAll(/a/)
  `);
});

describe("dates", () => {
  afterAll(() => vi.unstubAllEnvs());
  beforeAll(() => {
    vi.stubEnv("TZ", "UTC");
  });

  const parsed =
    `["2020-02-29", "2020", "2020-02-29T10:20", "2020-02-29T10:20:30.4+02:00", "2020-02-29 10:20",
    "July 4, 1997 4:56 PM", "4 Jul 1997 16:56 EST", "7/4/1997", "2020-1-5", "1997-07-04 10:00 -0300", "soon", "",
    "Fri Jul 04 1997 16:56:55 GMT+0200 (Summer Time)"].map(Date.parse)`.replaceAll("\n", "");

  test("agree with Node in UTC", () => {
    expectSameLines(`
      ${parsed}
      new Date(2020, 1, 30, 5), new Date(99, 0), new Date(new Date(7)), new Date(NaN), new Date(9e15), new Date(null)
      String(new Date(1e12)), new Date(0).toDateString(), new Date(0).toTimeString(), new Date(-1e14).toString()
      new Date(1e12).toUTCString(), new Date(1e12).toLocaleString("en-US"), new Date(0).toLocaleDateString("de")
      ((d) => [d.getFullYear(), d.getMonth(), d.getUTCDate(), d.getDay(), d.getHours(), d.getSeconds()])(new Date(1e12))
      ((d) => [d.setMonth(13, 2), d.setUTCHours(25), d.setMilliseconds("7"), d, d.setTime(3), d.setDate()])(new Date(0))
      new Date(5) - new Date(2), new Date(5) > new Date(2), new Date(0) + "", Date.UTC(1997, 6), new Date(NaN).toJSON()
      structuredClone([new Date(0), /a/g]), [new Date(0), /a/].map((value) => Object.prototype.toString.call(value))
      new Date(NaN).toISOString()
    `);
  });

  test("ignore the host's time zone", () => {
    const source = `const date = new Date(2020, 5, 1, 2);
      console.log(${parsed}, date, String(date), date.getHours(), date.toLocaleString());`;
    const inUniversalTime = runBare(source);
    vi.stubEnv("TZ", "Asia/Kolkata");
    expect(new Date(0).getMinutes()).toBe(30);
    expect(runBare(source)).toEqual(inUniversalTime);
  });

  test("start at the landing, and follow the virtual clock", () => {
    const source = `console.log(new Date());
      while (performance.now() < 2);
      console.log(Date.now() - performance.timeOrigin);`;
    expect(runBare(source, { burst: 100 }).stdout).toBe("1997-07-04T16:56:55.000Z\n2\n");
  });
});

describe("console.log", () => {
  test("values", () => {
    expectSameLines(String.raw`
      -0, 1n, Symbol("s"), undefined, null, "", "a", ["a", "it's", -0], { "a-b": 1 }
      { a: { b: { c: { d: 1 }, e: {}, f: [], g: [1], h: new Map([[1, 2]]), i: new Set(), j: new (class A {})() } } }
      Array.from({ length: 120 }, (_, index) => index * 7), new Array(20000).fill("x"), [1, , , 4], new Array(5)
      Object.assign([], { 50000: 1, extra: true }), { text: "word ".repeat(20), lines: "a\nb".repeat(30) }
      function f() {}, () => 1, class A {}, class B extends Array {}, function* g() {}, Map, Math.max, class {}
      Object.assign(function f() {}, { a: 1 }), class S { static count = 1; }, { method() {} }
      new (class Point { x = 1; #y = 2; get z() { return 3; } })(), new (class List extends Array {})(2)
      { get a() { throw 1; }, set b(value) {}, get c() { throw 1; }, set c(value) {} }
      ((a) => ((a.self = a), (a.list = [a]), [a, a]))({}), ((m) => m.set(m, m))(new Map())
      new Map([[{ a: 1 }, new Set([1, "b"])]]), new Set(Array(150).keys()), new WeakMap(), new (class C extends Map {})()
      new Map([[1, 2]]).keys(), new Map([[1, 2]]).entries(), new Set([1, 2]).values(), new Set().values(), [].keys()
      new Uint8Array([1, 2]), new Float64Array(200), new BigInt64Array(1), new Int16Array([1, 2, 3]).subarray(1)
      Object.create(null), Object.assign(Object.create(null), { a: 1 }), (function* () {})(), Math, JSON
      [new Date(0), /a/g, new Number(-0)], new (class { })(), new (function Old() {})()
      { constructor: 1, toString: [].push }, (class A {}).prototype, Object.create({ inherited: 1 })
    `);
  });

  test("directives", () => {
    expectSameLines(`
      "%s|%s|%s|%s|%s|%s", "a", -0, 1n, null, Symbol("s"), { a: { b: 1 } }
      "%s|%s|%s", { toString: () => "own" }, new (class A { toString() { return "A!"; } })(), [1, [2]]
      "%d|%d|%d|%i|%i|%f|%d", "12", {}, 2n, 1.9, "0x10", "1.5x", Symbol()
      "%j|%j|%O|%o|%c!", { a: [1] }, ((a) => (a.a = a))({}), "text", [1], "color: red"
      "100%% %x %s %s %", "only"
      "100%%"
      "%s", "%s", "rest", { a: 1 }
      1, "%s", 2
    `);
  });
});
