// What came after ES2023, conversions of arguments, and subclasses of the wrappers.
import { describe, expect, test } from "vitest";
import { runBare } from "../support/bare.ts";
import { checkSource, runShell, runSource } from "../support/machine.ts";
import { expectSameAsNode, runOnNode } from "../support/node.ts";

test("every method of strings and numbers asks each argument for the right kind of primitive", () => {
  expectSameAsNode(`
    const hinted = () => ({ [Symbol.toPrimitive]: (hint) => (hint === "number" ? 2 : "b") });
    const TEXT = "at charAt codePointAt slice substr substring startsWith endsWith includes indexOf lastIndexOf padStart padEnd repeat concat split";
    for (const name of TEXT.split(" ")) {
      console.log(name, "ababb"[name](hinted(), hinted()), "ababb"[name]("a", hinted()), "a"[name](hinted(), "-"));
      console.log(String.prototype[name].call(hinted(), 0));
    }
    const bytes = new Int8Array(1);
    bytes[String(0)] = hinted();
    console.log(parseInt("11", hinted()), (3).toString(hinted()), (3).toFixed(hinted()), bytes);
    console.log(JSON.stringify([1], null, new Number(2)));`);
});

test("subclasses of String, Number and Boolean", () => {
  expectSameAsNode(`
    class Name extends String { label = 1; get first() { return this[0]; } }
    class Loud extends String { toString() { return "LOUD"; } }
    class Seven extends Number { valueOf() { return 7; } }
    class Flag extends Boolean {}
    const all = [new Name("Ada"), new Loud("a"), new Seven(3), new Flag(false)];
    console.log(all, all[0] instanceof Name, all[0].first, all[0].length, all[1].slice(1), [...all[1]], all[2] + 1);
    console.log(all[2].toFixed(1), JSON.stringify(all), structuredClone(all));`);
});

// The expected text is what Node 24 prints. Where the host has these methods, it is asked too.
const SAMPLES = {
  "sets of each relative size": [
    `const show = (result) => (result instanceof Set ? [...result].join("") : result);
    const like = { size: 2, has: (key) => key < 3, keys: () => [2, 1].values() };
    for (const other of [new Set([3, 2]), new Set([5, 3, 2, 1]), new Set(), new Map([[9, 1]]), like]) {
      const set = new Set([1, 2, 3]);
      const names = "union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom";
      console.log(names.split(" ").map((name) => show(set[name](other))).join());
    }
    for (const other of [[1], 1, { size: -1 }, { size: 1 }]) try { new Set().union(other); } catch (e) { console.log(e.name); }`,
    [
      "123,32,1,1,false,true,false",
      "1235,123,,5,true,false,false",
      "123,,123,123,false,true,true",
      "1239,,123,1239,false,false,true",
      "123,21,3,3,false,true,false",
      "TypeError",
      "TypeError",
      "RangeError",
      "TypeError",
    ],
  ],
  "iterator helpers": [
    `function* count() { try { for (let n = 0; ; n++) yield n; } finally { console.log("closed"); } }
    console.log(count().filter((n) => n % 2).map((n, index) => n * index).drop(1).take(3).toArray());
    console.log(count().flatMap((n) => [n, -n]).find((n) => n < -1), count().some((n) => n), count().every((n) => n < 2));
    console.log([1, 2, 3].values().reduce((a, b, index) => a + b * index), new Set("ab").keys().reduce((a, b) => a + b, ">"));
    new Map([[1, 2]]).entries().forEach(console.log);
    const own = { next: () => ({ value: 1 }), return: () => (console.log("returned"), {}) };
    console.log(Iterator.from(own).take(0).next(), Iterator.from(own).map(String).return(), [...Iterator.from("ab")]);
    class Ones extends Iterator { next() { return { value: 1 }; } }
    console.log(new Ones().take(2).toArray(), count() instanceof Iterator, count().take(1), count());
    const faults = [() => new Iterator(), () => count().take(-1), () => [].values().reduce(String), () => [1].values().flatMap(String).next()];
    for (const fault of faults) try { fault(); } catch (e) { console.log(e.name); }`,
    [
      "closed",
      "[ 3, 10, 21 ]",
      "closed",
      "closed",
      "closed",
      "-2 true false",
      "9 >ab",
      "[ 1, 2 ] 0",
      "returned",
      "returned",
      "{ value: undefined, done: true } { value: undefined, done: true } [ 'a', 'b' ]",
      "[ 1, 1 ] true Object [Iterator Helper] {} Object [Generator] {}",
      "TypeError",
      "RangeError",
      "TypeError",
      "TypeError",
    ],
  ],
};

test.each(Object.entries(SAMPLES))("%s", (_, [source, lines]) => {
  const expected = `${lines.join("\n")}\n`;
  for (const burst of [100_000, 1]) expect(runBare(source, { burst }).stdout).toBe(expected);
  if ("union" in Set.prototype) expect(runOnNode(source).stdout).toBe(expected);
});

test("a program's own method may have the name of a recent one", () => {
  const source = `const set = new Set(), keys = set.keys(); set.union = () => 1; keys.take = () => 2;
    console.log(set.union(), keys.take(), ({ [Symbol.dispose]: 3 })[Symbol.dispose], String(Symbol.dispose));`;
  expect(runBare(source).stdout).toBe("1 2 3 Symbol(Symbol.dispose)\n");
});

describe("the console", () => {
  test("indents groups, counts, and times by the machine's clock", () => {
    const { stdout, stderr } = runSource(`import { sleep } from "sojourn";
      console.group("a"); console.log("b\\nc"); console.group(); console.count(); console.groupEnd(); console.count();
      console.groupEnd(); console.groupEnd(); console.countReset(); console.count(); console.count("x"); console.clear();
      console.time("t"); sleep(5); console.timeLog("t", 1); sleep(2000); console.timeLog("t"); sleep(60_000);
      console.timeEnd("t"); console.timeEnd("t");`);
    expect(stdout).toMatch(
      /^a\n {2}b\n {2}c\n {4}default: 1\n {2}default: 2\ndefault: 1\nx: 1\nt: 5\.\d+ms 1\nt: 2\.00\ds\nt: 1:02\.00\d \(m:ss\.mmm\)\n$/,
    );
    expect(stderr).toBe("Warning: No such label 't' for console.timeEnd()\n");
  });

  test("keeps each process's state apart", () => {
    const files = { "main.ts": "console.count(); console.group();" };
    expect(runShell("./main.ts\n./main.ts", { files }).stdout).toBe("default: 1\ndefault: 1\n");
  });

  test("is part of the checker's states, and in no race", () => {
    const source = `import { spawn } from "sojourn";
      spawn(() => console.count()); spawn(() => { console.group(); console.count(); });`;
    const { verdict, outputs } = checkSource(source, { outputs: true });
    expect(verdict).toBe("ok");
    expect(outputs.toSorted()).toEqual([
      "  default: 1\n  default: 2\n",
      "  default: 2\n  default: 1\n",
      "default: 1\n  default: 2\n",
    ]);
  });
});
