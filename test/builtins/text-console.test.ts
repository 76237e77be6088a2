// What differs from a plain `console.log` on Node: descriptors, stacks, and reports of uncaught errors.
import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";

test("each method writes to its descriptor, also when detached", () => {
  const { stdout, stderr } = runBare(`const { log, info, debug, warn, error, assert, trace } = console;
log(); info(1); debug(2); warn(3); error("%d", 4);
assert(true, "no"); assert(false); assert(0, "x is %d", 5);
trace("here");`);
  expect(stdout).toBe("\n1\n2\n");
  expect(stderr).toMatch(
    /^3\n4\nAssertion failed\nAssertion failed: x is 5\nTrace: here\n {4}at main.ts:4:\d+\n$/,
  );
});

test("an error shows its stack, properties and cause", () => {
  const { stdout } = runBare(`class DiskError extends Error { code = 5; }
console.log(new DiskError("full", { cause: new RangeError("inner") }));`);
  expect(stdout).toMatch(
    /^DiskError: full\n {4}at .*main.ts:2:\d+ \{\n {2}code: 5,\n {2}\[cause\]: RangeError: inner\n/s,
  );
});

test("symbol keys and buffers look as they do on the newest Node, on any host", () => {
  expect(runBare(`console.log({ [Symbol("k")]: 1 }, new Uint8Array([1, 2]).buffer);`).stdout).toBe(
    "{ Symbol(k): 1 } ArrayBuffer { [Uint8Contents]: <01 02>, [byteLength]: 2 }\n",
  );
});

test("dir takes a depth", () => {
  const source = "const a = [[[[[1]]]]]; console.dir(a, { depth: 0 }); console.dir(a, { depth: null });";
  expect(runBare(source).stdout.replace(/\s/g, "")).toBe("[[Array]][[[[[1]]]]]");
});

test("table", () => {
  expect(runBare(`console.table([{ a: 1 }, { a: "x", b: [2] }, 3]);`).stdout.split("\n")).toEqual([
    "┌─────────┬─────┬───────┬────────┐",
    "│ (index) │ a   │ b     │ Values │",
    "├─────────┼─────┼───────┼────────┤",
    "│ 0       │ 1   │       │        │",
    "│ 1       │ 'x' │ [ 2 ] │        │",
    "│ 2       │     │       │ 3      │",
    "└─────────┴─────┴───────┴────────┘",
    "",
  ]);
});

test.each([
  [`throw new TypeError("bad");`, /^TypeError: bad\n {4}at main.ts:1:\d+$/],
  [
    `throw Object.assign(new Error("gone"), { name: "SystemError", code: "ENOENT" });`,
    /^SystemError: gone\n {4}at main.ts:1:\d+\n {2}\{ code: 'ENOENT' \}$/,
  ],
  [
    `throw new Error("outer", { cause: new Error("inner") });`,
    /^Error: outer\n.*\nCaused by: Error: inner\n.*$/,
  ],
  ["throw { a: [1] };", /^Uncaught \{ a: \[ 1 \] \}\n {4}at main.ts:1:\d+$/],
  [`throw "text";`, /^Uncaught 'text'\n/],
])("the report on %s", (source, report) => {
  expect(runBare(source).error).toMatch(report);
});
