// What Node cannot be the reference for: limits, isolation, and the table under a Map.
import { expect, test } from "vitest";
import { OrderedTable } from "../../tools/runtime/natives/data/table.ts";
import { runBare } from "../support/bare.ts";

function printed(source) {
  const { stdout, error } = runBare(source, { maxSteps: 5_000_000 });
  expect(error).toBeUndefined();
  return stdout.trim();
}

function errorOf(statement) {
  return runBare(statement, { maxSteps: 10_000 }).error?.split(":")[0];
}

test.each([
  "new Array(1e9).fill(0)",
  "Array.from({ length: 1e9 })",
  "[].includes.call({ length: 1e9 }, 0)",
  "new Float64Array(1e8)",
  "new ArrayBuffer(1e9)",
  "Object.keys(new Uint8Array(1e7))",
  'Array(100).fill("x".repeat(1e6)).join()',
  ..."fill indexOf lastIndexOf includes join slice splice shift unshift reverse copyWithin concat sort toSorted toReversed toSpliced with"
    .split(" ")
    .map((name) => `const sparse = []; sparse.length = 4e9; sparse.${name}()`),
])("%s is refused at once", (statement) => {
  expect(errorOf(statement)).toBe("RangeError");
});

test("a huge sparse array is fine where little of it is touched", () => {
  const source =
    "const a = []; a[4e9] = 1; a.push(2); console.log(a.pop(), a.slice(-1)[0], Object.keys(a)[0])";
  expect(printed(source)).toBe("2 1 4000000000");
});

test("a very long list of arguments fits on the host's stack", () => {
  const source = `const many = Array(32000).fill(1), a = [];
    console.log(a.push(...many), a.unshift(...many), a.splice(0, 0, ...many).length, a.concat(...many).length)`;
  expect(printed(source)).toBe("32000 64000 0 128000");
});

test.each([
  "Array.prototype.push = 1",
  "Object.prototype.polluted = 1",
  "({}).__proto__.polluted = 1",
  'Object.defineProperty(Object.getPrototypeOf([]), "polluted", { value: 1 })',
  "Object.assign(Object.getPrototypeOf(Uint8Array.prototype), { polluted: 1 })",
  "Object.setPrototypeOf(Map.prototype, null)",
  "Array.prototype.push.call(Object.prototype, 1)",
  "Object.getPrototypeOf([].keys()).polluted = 1",
  "Object.defineProperty([], 0, { get() {} })",
  "Object.defineProperty(new Uint8Array(1), 0, { get() {} })",
])("%s is a TypeError", (statement) => {
  expect(errorOf(statement)).toBe("TypeError");
});

test("reflection leads from the built-ins only to frozen guest objects", () => {
  const source = `
    const fresh = [{}, [], Symbol(), new Map().keys(), [].keys(), new Int8Array(1).buffer, () => 1];
    const seen = new Set([Object, Symbol, Reflect, Array, Map, Set, WeakMap, WeakSet, Int8Array, DataView]);
    for (const value of fresh) seen.add(Object.getPrototypeOf(value)).add(value.constructor);
    let wrong = 0;
    for (const value of seen) {
      if (typeof value !== "object" && typeof value !== "function" || value === null) continue;
      // A host function would fail the last of these: the runtime takes it for no object.
      if (Object.isExtensible(value) || !Object.isFrozen(value) || !(value instanceof Object || value === Object.prototype)) wrong++;
      seen.add(Object.getPrototypeOf(value));
      for (const key of Reflect.ownKeys(value)) {
        const { value: member, get, set } = Object.getOwnPropertyDescriptor(value, key);
        seen.add(member).add(get).add(set);
      }
    }
    console.log(seen.size > 200, wrong, Symbol.species, Symbol.unscopables)`;
  expect(printed(source)).toBe("true 0 undefined undefined");
});

test("an accessor that a hole inherits is never handed out", () => {
  const source = `class Odd extends Array { get 0() { return 1; } }
    console.log(typeof new Odd(1).at(0), typeof new Odd(1).toReversed().pop())`;
  expect(printed(source)).toBe("undefined undefined");
});

test("groupBy, which Node 20 lacks", () => {
  const source = `const odd = (n) => n % 2;
    console.log(Object.entries(Object.groupBy([1, 2, 3], odd)).join(" "), [...Map.groupBy([1, 2, 3], odd)].join(" "))`;
  expect(printed(source)).toBe("0,2 1,1,3 1,1,3 0,2");
});

test.each(["a.push(1)", "a.shift()", "a.splice(0, 1)", "a.indexOf(1)", "m.set(1, 2)", "m.get(1)"])(
  "%s costs no more than a call of an empty method",
  (call) => {
    const steps = (statement) => runBare(`const a = [1], m = new Map(), o = { f() {} }; ${statement}`).steps;
    expect(steps(call)).toBeLessThanOrEqual(steps("o.f()"));
  },
);

function tableWith(...keys) {
  const table = new OrderedTable("Map");
  for (const key of keys) table.append(key, key.toUpperCase());
  return table;
}

test("a table and a place in it show nothing of their history", () => {
  const table = tableWith("a", "x", "b");
  const place = table.find("x");
  table.delete("x");
  const fresh = tableWith("a", "b");
  expect(table.contents()).toEqual(fresh.contents());
  expect(place.contents()).toEqual(fresh.find("a").contents());
});

test("a checkpoint restores the entries themselves, as often as it is asked", () => {
  const table = tableWith("a", "gone", "b", "c");
  const [gone, b] = [table.find("gone"), table.find("b")];
  table.delete("gone");
  const restore = table.checkpoint();
  for (const change of [() => table.delete("b"), () => table.clear()]) {
    table.find("a").value = "changed";
    change();
    table.append("b", "new");
    restore();
    expect(table.pairs()).toEqual(tableWith("a", "b", "c").pairs());
    expect(table.find("b")).toBe(b);
    expect(table.following(gone)).toBe(b);
    expect(table.following(b).key).toBe("c");
    expect(table.following(table.find("c"))).toBeUndefined();
  }
});
