import { testSamples } from "../support/node.ts";

const EXITS = ["", "break;", "continue;", "break outer;", "continue outer;", "return i;", "throw i;"];

function everyExit() {
  const bodies = EXITS.flatMap((first) =>
    EXITS.flatMap((second) => [
      `try { log += "t"; ${first} } finally { log += "f"; ${second} }`,
      `try { try { throw 0; } catch { ${first} } finally { log += "f"; ${second} } } finally { log += "g"; }`,
    ]),
  );
  const loops = (body) =>
    `outer: for (let i = 0; i < 2; i++) { for (const j of pair()) { ${body} log += j; } log += "."; }`;
  return bodies.map((body) => `log = ""; attempt(() => { ${loops(body)} }); console.log(log);`).join("\n");
}

testSamples("js", {
  "every way out of try, catch and finally": `
    let log;
    function* pair() { try { yield 1; yield 2; } finally { log += "c"; } }
    ${everyExit()}`,
  "finally does not change a value that is being returned": `
    attempt(() => { let x = 1; try { return x; } finally { x = 2; } });
    attempt(() => { try { return 1; } finally { inner: try { return 2; } finally { break inner; } } });`,
  "labels and loops": `
    block: { console.log(1); if (true) break block; console.log(2); }
    let n = 0;
    a: b: do { for (;;) { if (++n < 3) continue a; if (n < 5) continue b; break b; } } while (n < 9);
    test: if (n) { while (true) break test; }
    do { continue; } while (++n < 7);
    console.log(n);`,
  switch: `
    const say = (value) => (console.log("test", value), value);
    for (let x of [1, 2, "2", NaN, 4]) {
      switch (x) {
        case say(1): console.log("one");
        default: console.log(hoisted()); if (x === "2") continue;
        case say(2): { console.log("two"); break; }
        case say(NaN): case (x = 0, 4): function hoisted() { return "default"; }
      }
      switch (x) {}
      console.log("end", x);
    }`,
  "for…in and for…of follow changes": `
    const object = Object.assign(Object.create({ up: 1 }), { b: 1, a: 2, 1: 3, gone: 4 }), target = {};
    for (const key in object) { delete object.gone; console.log(key); }
    for (target.key in [7, , 8]) console.log(target.key);
    for (var key in null) console.log(key);
    let list = [1, 2];
    for (const x of list) { if (x < 3) list.push(x + 2); console.log(x); }
    for (const x of list) { list = []; console.log(x); }`,
  "generators take next, throw and return": `
    const show = ({ value, done }) => console.log(value, done);
    function* g(first = console.log("bound")) {
      try { console.log((yield 1) + (yield 2)); } catch (e) { yield "caught " + e; } finally { yield "cleanup"; }
      return "end";
    }
    for (const script of ["nnnnn", "ntnnn", "nrnn", "nrrn", "nnntn", "rn", "tn"]) {
      const running = g();
      for (const c of script) attempt(() => show(running[{ n: "next", t: "throw", r: "return" }[c]](c)));
    }
    const self = (function* () { self.next(); })();
    attempt(() => self.next());
    attempt(() => new g());
    console.log(String(self), self[Symbol.iterator]() === self);`,
  "yield* passes everything on": `
    function* inner() { try { return yield "a"; } catch (e) { yield "inner " + e; } finally { console.log("left"); } }
    function* outer() { console.log("got", yield* inner()); yield* [1, 2]; }
    for (const method of ["next", "throw", "return"]) {
      const running = outer();
      console.log(running.next().value, running[method]("x").value, ...running);
    }
    function* tree(n) { if (n) { yield* tree(n - 1); yield n; } }
    console.log([...tree(120)].length);`,
  "iterators are closed only when they are left early": `
    const make = (next, close = () => ({})) => ({ [Symbol.iterator]: () => ({ next, return() { console.log("close"); return close(); } }) });
    const more = () => ({ value: 1 }), fail = () => { throw "from the iterator"; };
    attempt(() => { for (const x of make(() => ({ done: true }))); });
    attempt(() => { for (const x of make(fail)); });
    attempt(() => { for (const x of make(() => 1)); });
    attempt(() => { for (const x of make(more, fail)) break; });
    attempt(() => { for (const x of make(more, fail)) throw "from the body"; });
    attempt(() => { const [x] = make(more, fail); });
    attempt(() => { const [x, y] = make(fail); });`,
});
