import { testSamples } from "../support/node.ts";

const BINARY = "+ - * / % ** & | ^ << >> >>> < > <= >= == != === !== && || ??".split(" ");
const UNARY = ["+a", "-a", "~a", "!a", "typeof a", "a++", "--a", "void a"];

testSamples("js", {
  "every operator on every kind of value": `
    const values = [0, -0, 2.5, NaN, "", "3", "x", true, null, undefined, 2n, [], [4], { valueOf: () => 5 }];
    const show = (f, a, b) => { try { const v = f(a, b); return Object.is(v, -0) ? "-0" : typeof v + v; } catch (e) { return e.name; } };
    for (const f of [${BINARY.map((operator) => `(a, b) => a ${operator} b`)}, ${UNARY.map((text) => `(a) => ${text}`)}]) {
      let line = "";
      for (const a of values) for (const b of f.length > 1 ? values : [0]) line += show(f, a, b);
      console.log(line);
    }`,
  "conversions run the program's code, in order": `
    const loud = (name) => ({ [Symbol.toPrimitive](hint) { console.log(name, hint); return 1; } });
    const [a, b] = [loud("a"), loud("b")];
    console.log(a + b, a > b, a == 1, a == b, a == null, \`\${a}\${b}\`, -a, [5, 6][a], a in [], Math.max(a, b), Math.abs("-" + 2));
    attempt(() => Object.create(null) + "");
    attempt(() => Symbol() + "");
    attempt(() => 1n + 1);`,
  "operands keep the value that they had when they were evaluated": `
    let x = 1;
    console.log(x + (x = 5) + x++ + x, x, [x, x++, x][0], (x += x += 2), ((y) => y + (y = 2) * y)(1));
    let list = [0, 0], old = list, i = 0;
    list[i++] = (list = [7, 7])[i] + i;
    console.log(old.join(), list.join());
    let f = () => "first";
    console.log(f((f = () => "second")), f());
    let node = { next: null }, head = node; node.next = node = { next: 1 };
    console.log(head.next === node);`,
  "a place is evaluated once": `
    const say = (value) => (console.log(typeof value), value);
    const object = { get p() { return say(0); }, set p(value) { say("" + value); } };
    say(object)[say("p")] += say(true); say(object).p++; say(object).p ||= say(1n); say(object).p &&= say(1n);
    attempt(() => say(null).x = say(1));
    attempt(() => object.missing(say(1)));`,
  "optional chains": `
    let calls = 0;
    const none = null, object = { x: 1, f() { return this?.x; }, inner: { list: [[2]] } };
    console.log(none?.a.b[calls++].c(calls++), object.g?.(calls++), object?.f(), object.f?.(), (object?.f)(), calls);
    console.log(object.inner?.list[none?.x ?? 0]?.[0], delete none?.x, delete object?.x, object.x);
    attempt(() => (none?.a).b);`,
  patterns: `
    const { a, b: { c = a } = {}, ["d" + 1]: d, 0: zero, ...others } = { a: 1, d1: 2, 0: 3, e: 4, get f() { return 5; } };
    const [p, , q = 7, [r] = "s", ...tail] = [1, 2, undefined, undefined, 5, , 6];
    console.log(a, c, d, zero, JSON.stringify(others), p, q, r, tail.join(), 1 in tail);
    let x = 1, y = 2; const list = [1, 2, 3], target = {};
    [x, y] = [y, x]; [list[0], list[2]] = [list[2], list[0]]; ({ x: target.x, y = 9, ...target.rest } = { x, z: 1 });
    const { length, 1: second } = "abc", [...[first]] = new Set("xy"), { n = 1 } = { n: null };
    console.log(x, y, list.join(), JSON.stringify(target), length, second, first, n, ([x] = list) === list);`,
  "a pattern pulls from an iterator as it goes, and then closes it": `
    function* loud() { try { for (;;) { console.log("pull"); yield; } } finally { console.log("closed"); } }
    const [a = console.log("default a"), , b = console.log("default b")] = loud();
    try { const [{ x }, y] = loud(); } catch (error) { console.log(error.name); }
    const [] = loud(), [one] = loud();`,
  "spread and literals": `
    const count = (...values) => values.length, key = "k";
    console.log(count(...[1, , 2], 3, ..."a😀", ...new Map([[1, 2]])), [, ...[1], , ].length, new Date(...[0]).getTime());
    console.log(JSON.stringify({ b: 1, 2: 0, ...null, ..."hi", ...{ b: 2, get c() { return 3; } }, [key]: 1, key, b: 4, 1e3: 0 }));
    console.log({ __proto__: { up: 1 } }.up, Object.keys({ ["__proto__"]: 1 }).join(), 0x1f, 1_0.5e1, String(0b11n), 1e999, "\\u{2028}\\0".length);`,
  "tagged templates": `
    const tag = (strings, ...values) => strings.raw.join("|") + strings.join("|") + values.join();
    const same = (strings) => strings, site = () => same\`a\`, object = { x: 1, tag() { return this.x; } };
    console.log(tag\`a\\n\${1}\${2}\\unknown\`, object.tag\`\`, site() === site(), site() === same\`a\`, Object.isFrozen(site()));`,
  "the messages of common errors": `
    const object = { list: [], inner: {} }, nothing = undefined, key = "k", fixed = 1;
    attempt(() => nothing.x);
    attempt(() => null[key]);
    attempt(() => { nothing.x = 1; });
    attempt(() => object.inner.run());
    attempt(() => object["inner"][key]());
    attempt(() => object?.list[0]());
    attempt(() => new object.inner());
    attempt(() => missing);
    attempt(() => { missing = 1; });
    attempt(() => { fixed++; });
    attempt(() => { for (const x of object); });
    attempt(() => [...fixed]);
    attempt(() => { const [x] = object; });
    attempt(() => { const { x } = nothing; });
    attempt(() => { const {} = null; });
    attempt(() => (({ x }) => x)());
    attempt(() => key in fixed);
    attempt(() => object instanceof fixed);
    attempt(() => { Object.freeze(object).list = 1; });
    attempt(() => { ({ get x() {} }).x = 1; });
    attempt(() => { key[0] = "j"; });
    attempt(() => { object.list.length = -1; });`,
});
