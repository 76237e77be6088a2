// No call of a text built-in may take unbounded time or memory.
import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";

const SHARED_TREE = "let tree = [1]; for (let level = 0; level < 40; level++) tree = [tree, tree];";

test.each([
  `"x".repeat(1e9)`,
  `"x".padStart(1e9)`,
  `"x".repeat(3e7).split("")`,
  `"x".repeat(6e7).concat("x".repeat(6e7))`,
  `"x".repeat(1e6).lastIndexOf("x".repeat(5e5) + "y")`,
  `"x".repeat(1e5).replaceAll("x", "$'")`,
  `"x".repeat(1e5).replace(/x()/g, "$1".repeat(1e5))`,
  `encodeURIComponent("€".repeat(6e7))`,
  `BigInt("9".repeat(1e7))`,
  "BigInt.asUintN(1e9, -1n)",
  `JSON.parse("[".repeat(1e6))`,
  "JSON.stringify(new Array(1e9))",
  `JSON.stringify(new Array(1000).fill("x".repeat(1e6)))`,
  "let list = null; for (let count = 0; count < 1e5; count++) list = { list }; JSON.stringify(list)",
  `/((((a))))*c/.test("a".repeat(1e6))`,
])("%s is a RangeError", (source) => {
  expect(runBare(source).error).toMatch(/^RangeError: /);
});

test("a pattern that backtracks without end is named", () => {
  expect(runBare(`/(a+)+$/.test("a".repeat(50) + "!")`).error).toMatch(
    /^RangeError: Regular expression \/\(a\+\)\+\$\/ backtracks too much/,
  );
});

test("long texts still match", () => {
  const source = `const text = "word ".repeat(1e5);
    console.log(text.match(/\\w+/g).length, /^(?:\\w+ )*$/.test(text), text.split(/\\s/).length);`;
  expect(runBare(source).stdout).toBe("100000 true 100001\n");
});

test.each([`new RegExp("(".repeat(5000) + ")".repeat(5000))`, `new RegExp("a", "v")`])(
  "%s is refused",
  (source) => {
    expect(runBare(source).error).toMatch(/^SyntaxError: /);
  },
);

test("a value that is too large to print is shown less deeply", () => {
  expect(runBare(`${SHARED_TREE} console.dir(tree, { depth: null });`).stdout).toBe(
    runBare(`${SHARED_TREE} console.log(tree);`).stdout,
  );
  expect(runBare("console.log(new Array(1e6));").stdout).toBe("[ <1000000 empty items> ]\n");
});
