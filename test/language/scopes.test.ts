import { testSamples } from "../support/node.ts";

testSamples("js", {
  "each round of a loop has its own bindings": `
    const saved = [];
    for (let i = 0, first = () => i; i < 6; saved.push(() => i), i++) { saved.push(first, () => i++); if (i++ % 4) continue; }
    for (var v = 0; v < 2; v++) { let fresh; fresh ??= v; saved.push(() => v, () => fresh); }
    for (const [a, b = () => a] of [[1], [2]]) saved.push(b);
    for (let key in { p: 1, q: 2 }) { saved.push(() => key); key += "!"; }
    console.log(saved.map((f) => f()).join());`,
  "closures share what changes": `
    function counter(n) { return [() => n++, () => () => n, (value) => { [n] = [value]; }]; }
    const [next, look, put] = counter(5);
    console.log(next(), look()(), put(9), next(), counter(0)[0]());`,
  "functions and vars are hoisted": `
    console.log(even(4), late, typeof inner);
    function even(n) { return n === 0 || odd(n - 1); }
    function odd(n) { return n !== 0 && even(n - 1); }
    { console.log(inner()); function inner() { return late; } var late = 1; }
    (function () { console.log(typeof both); var both = 1; function both() {} console.log(both); })();
    (function (x) { console.log(x()); function x() { return 1; } function x() { return 2; } })(0);
    try { throw 1; } catch (e) { var e = 2; console.log(e); }
    console.log(e);`,
  "the temporal dead zone": `
    attempt(() => { x; let x; });
    attempt(() => { typeof x; const x = 1; });
    attempt(() => { x = 1; let x; });
    attempt(() => { x = 1; const x = 2; });
    attempt(() => { const x = x + 1; });
    attempt(() => { const peek = () => x; peek(); let x; });
    attempt(() => { peek(); const x = 1; function peek() { return x; } });
    attempt(() => { new K(); class K {} });
    attempt(() => ((a = b, b) => a)());
    attempt(() => { const { a = b, b } = {}; });
    attempt(() => { switch (1) { case 0: let x = 1; case 1: return x; } });
    attempt(() => { for (let i = 0; i < 2; i++) { if (i) return x; let x = 1; } });
    attempt(() => { const node = { children: [1] }; for (const node of node.children) return node; });
    attempt(() => { const key = { a: 1 }; for (let key in key) return key; });`,
  "default values do not see the body's variables": `
    const x = "outer";
    function f(a = x, b = () => x) { var x = "inner"; return a + b() + x; }
    function g(a, b = () => a) { var a; const before = a; a = 2; return [before, a, b()].join(); }
    function h(a, b = () => a) { a = 2; return b(); }
    console.log(f(), g(1), h(1));`,
  "a function expression's own name": `
    const f = function self(n) { return n ? self(n - 1) + 1 : 0; };
    console.log(f(3), typeof self, (function own(own) { return own; })(1), (function own() { var own; return own; })());
    attempt(function own() { own = 1; });`,
  "names and lengths": `
    let assigned, logical; assigned = () => {}; logical ??= function () {};
    const { byDefault = class {} } = {}, symbol = Symbol("s"), member = {}; member.none = () => {};
    const object = { plain: () => {}, method() {}, ["com" + "puted"]: () => {}, [symbol]() {}, 7: class {}, get x() {} };
    class K { static field = () => {}; static #hidden = () => {}; static hidden = K.#hidden; static ["a" + 1] = () => {}; }
    const getter = Object.getOwnPropertyDescriptor(object, "x").get;
    const all = [assigned, logical, byDefault, member.none, object.plain, object.method, object.computed,
      object[symbol], object[7], getter, K.field, K.hidden, K.a1, (0, () => {}), assigned.bind()];
    console.log(all.map((f) => f.name).join());
    console.log([(a, b) => 0, (a, b = 1, c) => 0, (...r) => 0, ({ a }, [b]) => 0, class { constructor(a) {} }].map((f) => f.length).join());`,
  "arguments and this": `
    function f(a, b = arguments.length, ...rest) { a = 9; return [arguments[0], b, rest.length, (() => arguments[2])()].join(); }
    function self() { return this; }
    console.log(f(1), f(1, undefined, 3), self(), self.call(5), self.apply("s"), self.bind(1).call(2));
    const object = { self, arrow() { return () => this; } };
    console.log((object.self)() === object, (0, object.self)(), object.arrow().call(1) === object);`,
  "names that the emitted code uses are free for programs": `
    const cpu = 1, site = 2, depth = 3, r0 = 4, captures = [5], runtime = 6, Math = { abs: () => 7 };
    console.log((() => cpu + site + depth + r0 + captures[0] + runtime + Math.abs(-1))(), "captures[0]");
    { const undefined = 1, NaN = 2; console.log(undefined + NaN); }`,
});
