import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";
import { testSamples } from "../support/node.ts";

testSamples("js", {
  "inheritance and super in methods, accessors, statics, arrows and fields": `
    class A {
      static count = 1;
      constructor(x) { this.x = x; this.made = new.target.name; }
      get twice() { return this.x * 2; }
      set twice(value) { this.x = value / 2; }
      greet(...words) { return "A" + this.x + words.length; }
      static make() { return new this(4); }
    }
    class B extends A {
      field = super.greet(); arrow = () => super.greet(1, 2);
      static copy = super.count + 1;
      static { this.block = super.make().x; }
      constructor(x) { const early = () => super(x + 1); early(); super.twice = 20; super.own = 3; }
      get twice() { return super.twice + 1; }
      greet() { return "B" + super["gre" + "et"](...[1]) + super.missing?.(); }
      *walk() { yield super.greet(); super.twice++; yield this.x; }
      static make() { return super.make(); }
    }
    class C extends B {}
    const c = C.make();
    console.log(c.made, c.field, c.arrow(), c.twice, c.greet(), c.own, B.copy, C.block, ...c.walk());
    console.log(c instanceof A, A.prototype.isPrototypeOf(c), c.constructor === C, typeof C);`,
  "super in object literals, nested in each other": `
    const base = { name() { return "base"; } };
    const object = {
      __proto__: base,
      name() { return { inner: super.name(), [super.name()]: 1, later: () => super.name() }; },
      get other() { return { __proto__: { name: () => "nested" }, name() { return super.name(); } }.name(); },
    };
    const result = object.name();
    console.log(result.inner, result.base, result.later(), object.other);`,
  "super in the heading of a nested class": `
    class A { get type() { return class { x = 1; }; } get key() { return "k"; } }
    class B extends A { make() { return class extends super.type { [super.key] = 2; }; } }
    console.log(JSON.stringify(new (new B().make())()));`,
  "private fields, methods, accessors and brand checks": `
    class Account {
      #balance = 0; static #opened = 0; #log = () => this.#balance;
      constructor() { Account.#open(); }
      static #open() { this.#opened++; }
      get #half() { return this.#balance / 2; }
      set #half(value) { this.#balance = value * 2; }
      #add(amount) { this.#balance += amount; return this; }
      run(other) {
        this.#add(4).#half++; [this.#balance] = [this.#balance + 1]; this.#balance ||= 9;
        return [this.#log(), other?.#balance, #balance in this && !(#balance in {}), Account.#opened].join();
      }
      static peek(object) { return object.#balance; }
    }
    class Savings extends Account { #balance = "own"; own() { return this.#balance; } }
    console.log(new Savings().run(new Account()), new Account().run(), new Savings().own());
    attempt(() => new (class { #fixed() {} constructor() { this.#fixed = 1; } })());
    attempt(() => Account.peek({}));
    attempt(() => Account.peek(Object.create(new Account())));
    console.log(Object.keys(new Account()).length, Reflect.ownKeys({ ...new Account() }).length);`,
  "the order of keys, statics, fields, defaults and constructors": `
    const say = (text) => (console.log(text), text);
    class A { a = say("field A"); constructor(x = say("default " + this.a)) { say("body A"); this.hook(); } }
    class B extends (say("parent"), A) {
      [say("key 1")] = say("field B"); static [say("key 2")] = say("static");
      static { var local = say("block"); } [say("key 3")]() {} bare;
      constructor() { say("before"); super(); say("after"); }
      hook() { this.bare = 1; say("hook " + this["key 1"]); }
    }
    console.log(new B().bare, typeof local);`,
  "fields are defined, not assigned": `
    class A { set x(value) { console.log("setter"); } get y() { return 1; } }
    class B extends A { x = 1; y = 2; static name = "Other"; toString = () => "text"; }
    console.log(new B().x, new B().y, B.name, new B() + "");`,
  "constructors that misbehave": `
    class A {}
    attempt(() => A());
    attempt(() => new (class extends A { constructor() { this.x = 1; } })());
    attempt(() => new (class extends A { constructor() {} })());
    attempt(() => new (class extends A { constructor() { super(); super(); } })());
    attempt(() => new (class extends A { constructor() { super(); return 1; } })());
    attempt(() => new (class extends A { constructor() { return { x: 5 }; } })().x);
    attempt(() => new (class { x = 6; constructor() { try { return 1; } finally { this.x++; } } })().x);
    attempt(() => class extends undefined {});
    attempt(() => { class Self extends Self {} });
    attempt(() => { class Fixed { static { Fixed = 1; } } });`,
  "extending Error, Array, Map and a plain function": `
    class Refusal extends Error { constructor(code) { super("no " + code, { cause: code }); this.name = "Refusal"; } }
    try { throw new Refusal(7); } catch (e) { console.log(String(e), e.cause, e instanceof Refusal, e instanceof Error); }
    class Stack extends Array { get top() { return this[this.length - 1]; } }
    const stack = new Stack(); stack.push(1, 2);
    console.log(stack.top, stack.length, Array.isArray(stack), stack instanceof Stack, ...stack);
    class Tally extends Map { get(key) { return super.get(key) ?? 0; } add(key) { return this.set(key, this.get(key) + 1); } }
    console.log(new Tally([["a", 1]]).add("a").add("b").get("a"), new Tally().size);
    function Old(x) { this.x = x; } Old.prototype.show = function () { return this.x; };
    class New extends Old { show() { return super.show() + 1; } }
    console.log(new New(1).show(), new Old(5).show(), new New(1) instanceof Old);`,
  "mixins and classes made in a loop": `
    const tagged = (Base, tag) => class extends Base { static tag = tag; name() { return tag + super.name(); } };
    let Type = class { name() { return "."; } };
    for (const tag of "abc") Type = tagged(Type, tag);
    console.log(new Type().name(), Type.tag);
    class Even { static [Symbol.hasInstance](value) { return value % 2 === 0; } }
    console.log(2 instanceof Even, 3 instanceof Even);`,
});

test("a parameter property comes from the parameter, wherever super() is called", () => {
  const source = `class A {}
    class B extends A { y = this.x; constructor(public x = 1) { { const x = 5; (() => super())(); } } }
    console.log(new B().x, new B().y);`;
  expect(runBare(source).stdout).toBe("1 1\n");
});

testSamples("ts", {
  "parameter properties, abstract members and overloads": `
    abstract class Shape {
      abstract readonly sides: number; declare unset: string; [key: string]: unknown;
      protected constructor(public readonly name: string, private scale = 2) {}
      abstract area(): number;
      size(): number; size(extra: number): number;
      size(extra?: number): number { return this.area() * this.scale + (extra ?? 0); }
    }
    class Square<T> extends Shape implements Iterable<T> {
      sides = 4; optional?: T; definite!: T;
      constructor(side: number); constructor(side: number, name: string);
      constructor(protected side: number, name = "square") { super(name); }
      override area(): number { return this.side ** 2; }
    }
    const square = new Square<string>(3);
    console.log(square.name, square.size(), square.size(1), "unset" in square, "optional" in square);`,
});
