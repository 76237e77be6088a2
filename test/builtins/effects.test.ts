// Holds what every built-in and operator reports to the checker against what it really touches.
//
// Each action runs on a small world of objects while an observer listens. All that it changes must be reported as
// written. Then it runs again on a new world, after every change that by its report it could not notice, and it
// must do the same as before.
import { expect, test } from "vitest";
import { GLOBAL_NAMES } from "../../tools/runtime/global-names.ts";
import { conflict, loadGuest, World } from "../support/worlds.ts";

/** Operators and a subject's own methods are always tried. Each other built-in gets every so many subjects. */
const STRIDE = Number(process.env.EFFECTS_STRIDE ?? 12);

/** Each makes the object that actions are tried on. `Sub` is a subclass of the built-in that is named. */
const SUBJECTS = {
  Object: "Object.assign(new Sub(), { a: 1, inner: { b: [2] }, length: 1, 0: 5 })",
  Function: "Object.assign(function maker() {}, { inner: { b: 2 } })",
  Class: "Sub",
  Array: "[3, [1], 2]",
  "Array ": "Object.assign(new Sub(3), { 0: 3, 2: 1 })",
  Map: "Object.assign(new Sub([[1, { b: 2 }], [2, 3]]), { a: 1 })",
  Set: "new Sub([1, { b: 2 }])",
  WeakMap: "new Sub([[Sub, 1]])",
  Int32Array: "Object.assign(new Sub([3, 1, 2]), { a: 1 })",
  DataView: "new Sub(new ArrayBuffer(16))",
  ArrayBuffer: "new Sub(8)",
  Date: "new Sub(5)",
  RegExp: "new Sub('.', 'g')",
  Error: "new Sub()",
  String: "new Sub('ab')",
  "String ": "new String('ab')",
  Iterator: "(other.map = new Map([[1, { b: 2 }], [2, 3]])).values()",
  Generator: "(function* () { yield other.a; yield 2; })()",
};

const OPERATORS = `x + 1; x < 1; -x; x == 1; \`\${x}\`; other[x]; x in other; typeof x; x(); new x();
  x.a; x[0]; x[1]; x.length; x.push; x.inherited; x.watched; x.__proto__; "a" in x; 1 in x; "push" in x; "inherited" in x;
  x.a = 2; x[1] = 2; x.length = 0; x.added = 2; x.inherited = 2; x.watched = 2; x.__proto__ = other; other.__proto__ = x;
  x.a++; delete x.a; delete x[0]; delete x.watched; x instanceof Sub; x instanceof Object; other instanceof x;
  new Sub() instanceof x; [...x]; ({ ...x }); ({ __proto__: x }); (([a, b]) => [a, b])(x); (([, ...rest]) => rest)(x);
  (({ a, ...rest }) => [a, rest])(x); Array.of(...x); new Array(...x); class extends x {}; Reflect.construct(class {}, [], x);
  keysIn(x); valuesOf(x); (function* () { yield* x; })().next(); Sub.hasSecret(x); Sub.secretOf(x); new Sub.Stamp(x);
  x.viaSuper(); x.setViaSuper(); console.log("%s %d %j %o", x, x, x, x); console.log([x], new Map([[1, x]]));
  JSON.stringify([x]); JSON.stringify(x, (_, v) => v); "".slice.call(x, 1); "abab".replace(x, "c"); Object.defineProperty(x, "a", { value: 5 }); Reflect.get(x, "inherited");
  Reflect.set(x, "watched", 1); Object.setPrototypeOf(other, x); Sub.prototype.isPrototypeOf(x)`.split(
  /(?<=[^ ]);\s+(?!})/,
);

/** Each is tried on every object `o` of a world. */
const KEYS =
  `0 1 "a" "b" "added" "inherited" "length" "lastIndex" "name" "message" "constructor" "prototype" "toString"
  "valueOf" "toJSON" "push" Symbol.iterator Symbol.hasInstance Symbol.toPrimitive Symbol.toStringTag`.split(
    /\s+/,
  );
const CHANGES = [
  ...KEYS.map((key) => `o[${key}] = typeof ${key} === "symbol" || /^to|Of$/.test(${key}) ? () => 7 : 7`),
  ...["0", '"a"', '"watched"'].map((key) => `delete o[${key}]`),
  ...['"a"', '"added"', '"name"', '"watched"'].map(
    (key) => `Object.defineProperty(o, ${key}, { value: "fixed" })`,
  ),
  ...'o[Symbol.toStringTag] = "tag"; o.prototype = {}; o.push(7); o.set(1, 7); o.add(7); o.clear(); o.fill(7)'.split(
    "; ",
  ),
  ..."o.setInt8(1, 7); new Int8Array(o).fill(7); o.setTime(7); o.next(); new Sub.Stamp(o)".split("; "),
  "Object.setPrototypeOf(o, { 1: 7, inherited: 7 })",
  "o.__proto__ = null",
  "Object.freeze(o)",
];

const program = (kind, subject) => `
  import { hand } from "sojourn";
  const keysIn = (x) => { const keys = []; for (const key in x) keys.push(key); return keys; };
  const valuesOf = (x) => { const values = []; for (const value of x) values.push(value); return values; };
  function world() {
    class Base extends ${["Function", "Class", "Iterator", "Generator"].includes(kind) ? "Object" : kind} {
      get watched() { return 1; }
      set watched(value) {}
    }
    Base.prototype.inherited = 1;
    class Sub extends Base {
      viaSuper() { return super.inherited; }
      setViaSuper() { super.watched = 3; }
      static Stamp = class extends (function (o) { return o; }) {
        #secret = 1;
        static { Sub.hasSecret = (o) => #secret in o; Sub.secretOf = (o) => o.#secret; }
      };
    }
    const other = { a: 1 };
    return [${subject}, other, Sub];
  }

  const actions = [${OPERATORS.map((text) => `[${JSON.stringify(text)}, (x, other, Sub) => ${text}]`)}];
  const same = (x) => x;
  function tryMembers(owner, name, receivers) {
    for (const key of Reflect.ownKeys(owner)) {
      const { value, get } = Object.getOwnPropertyDescriptor(owner, key);
      const member = get ?? value;
      if (typeof member === "function" && key !== "constructor")
        for (const [form, call] of receivers) actions.push([name + "." + String(key) + form, (x) => call(member, x)]);
    }
  }
  const asArgument = (self) => [["(x, 1)", (f, x) => f.call(self(), x, 1)], ["({}, x)", (f, x) => f.call(self(), {}, x)]];
  const asReceiver = [[" of x", (f, x) => f.call(x, 1, 1)], [" of x, calling back", (f, x) => f.call(x, same)]];
  const SAMPLES = [[Array, [1]], [String, "a1"], [Map, [[1, 1]]], [Set, [1]], [Int32Array, 4], [RegExp, "a"], [Date, 1]];

  for (const [name, global] of Object.entries({ ${[...GLOBAL_NAMES].filter((name) => !/.Error|\d.*Array/.test(name))}, Int32Array })) {
    tryMembers(global, name, asArgument(() => global));
    if (typeof global !== "function") continue;
    actions.push([name + "(x)", (x) => global(x)], ["new " + name + "(x)", (x) => new global(x)]);
  }
  tryMembers(Iterator.prototype, "Iterator", asArgument(() => [1].values()).slice(0, 1));
  for (const [type, value] of SAMPLES) {
    const methods = type === Int32Array ? Object.getPrototypeOf(type.prototype) : type.prototype;
    tryMembers(methods, type.name, asArgument(() => (type === Array ? [1] : new type(value))).slice(0, 1));
  }
  const inherited = new Set([Array.prototype]);
  for (let link = world()[0]; link !== null; link = Object.getPrototypeOf(link)) if (Object.isFrozen(link)) inherited.add(link);
  for (const prototype of inherited) tryMembers(prototype, "prototype", asReceiver);

  const attempt = (action, ...values) => { try { return action(...values); } catch (error) { return "threw " + error.name; } };
  const changes = [${CHANGES.map((text) => `[${JSON.stringify(text)}, (o, Sub) => ${text}]`)}];
  hand({ world, actions, changes, attempt });`;

test.each(Object.entries(SUBJECTS))("on %s", (kind, subject) => {
  const guest = loadGuest(program(kind.trim(), subject));
  const faults = [];

  /** Worlds by the changes that they have had. One is used again until an action changes it. */
  const worlds = new Map();
  function perform(text, action, changes, argumentsIn = (world) => world.roots) {
    const key = changes.map(({ number }) => number).join();
    const world = worlds.get(key) ?? new World(guest, changes);
    const done = world.perform(action, argumentsIn(world));
    if (done.changed.length === 0) worlds.set(key, world);
    else worlds.delete(key);
    if (changes.length === 0) faults.push(...done.unreported.map((place) => `${text} writes ${place}`));
    return done;
  }

  const changes = [];
  for (const [at, object] of new World(guest, []).objects.entries()) {
    // A program cannot get hold of the record of an object's private members.
    for (const [text, change] of object.owner ? [] : guest.changes) {
      const { changed, accesses } = perform(text, change, [], (world) => [world.objects[at], world.roots[2]]);
      const writes = accesses.filter((access) => access.writes);
      if (changed.length > 0) changes.push({ number: changes.length, text, change, at, writes });
    }
  }
  expect(changes.length).toBeGreaterThan(100);
  expect(guest.actions.length).toBeGreaterThan(500);

  for (const [index, [text, action]] of guest.actions.entries()) {
    const isCentral = index < OPERATORS.length || text.startsWith("prototype.");
    if (!isCentral && (index + Object.keys(SUBJECTS).indexOf(kind)) % STRIDE !== 0) continue;
    const { accesses, outcome } = perform(text, action, []);
    const unseen = changes.filter(
      ({ writes }) => !writes.some((write) => accesses.some((access) => conflict(write, access))),
    );
    const differs = (some) => perform(text, action, some).outcome !== outcome;
    // One change can alter what another does, so only a change that matters by itself is a fault.
    const culprit = differs(unseen) && unseen.find((change) => differs([change]));
    if (culprit) faults.push(`${text} sees ${culprit.text} on object ${culprit.at}`);
  }
  expect(faults).toEqual([]);
});
