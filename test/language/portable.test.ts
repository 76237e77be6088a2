// What a program can see is the same on every host, and is what Node 20 gives. CI runs this on Node 20 and 24.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";
import { runOnNode } from "../support/node.ts";

const ROUNDS = Number(process.env.MATH_ROUNDS ?? 3000);
const IS_REFERENCE = process.versions.node.startsWith("20.") && process.arch === "x64";

/** Prints `expression` for special values, any bits, everyday numbers, and those close to 1 or to a multiple of π/2. */
const sweep = (expression, rounds) => `
  let state = 1;
  const word = () => (state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9 | 0) >>> 0;
  const unit = () => (word() + word() / 4294967296) / 4294967296;
  const view = new DataView(new ArrayBuffer(8));
  const bits = (high) => (view.setUint32(0, high), view.setUint32(4, word()), view.getFloat64(0));
  const sized = (least, span) => bits((1023 + least + word() % span) << 20 | word() >>> 12);
  const SPECIAL = [0, 1, 2, 0.5, 3, 10, NaN, Infinity, 5e-324, Number.MAX_VALUE, 1024, 1075, 709.7822265625];
  const KINDS = [
    () => SPECIAL[word() % SPECIAL.length], () => bits(word()), () => bits(word() >>> 11), unit, () => 4 * unit(),
    () => 800 * unit(), () => word() % 40, () => sized(-70, 140), () => 1 + sized(-54, 54), () => 1 - sized(-54, 54),
    () => Math.round(sized(0, 40)) * Math.PI / 2,
  ];
  const next = () => (word() % 3 === 0 ? -1 : 1) * KINDS[word() % KINDS.length]();
  for (let round = 0; round < ${rounds}; round++) {
    const x = next(), y = next();
    console.log(${expression});
  }`;

const digest = (text) => createHash("sha1").update(text).digest("hex").slice(0, 12);

// Each digest is of what Node 20.20 itself prints on x64, for 3000 rounds.
const SWEEPS = {
  "x ** y, Math.pow(`${x}`, y), `${x}` ** y": "e122cd06b109",
  "Math.exp(x), Math.expm1(x), Math.cbrt(x), Math.hypot(x, y, 3)": "1e9b28a81421",
  "Math.log(x), Math.log2(x), Math.log10(x), Math.log1p(x)": "268b281b7539",
  "Math.sin(x), Math.cos(x), Math.tan(x)": "7f57717a42ee",
  "Math.asin(x), Math.acos(x), Math.atan(x), Math.atan2(x, y)": "c09595e15a2d",
  "Math.sinh(x), Math.cosh(x), Math.tanh(x), Math.asinh(x), Math.acosh(x), Math.atanh(x)": "d0758103cb42",
  "x.toString(2 + round % 35)": "04334b1ea17a",
};

test.each(Object.entries(SWEEPS))("%s", (expression, expected) => {
  expect(digest(runBare(sweep(expression, 3000)).stdout)).toBe(expected);
  if (!IS_REFERENCE) return;
  const source = sweep(expression, ROUNDS);
  expect(runBare(source).stdout).toBe(runOnNode(source).stdout);
});

test.each([
  ["10 ** -5", "0.000009999999999999999"],
  ["typeof Math.f16round", "undefined"],
  [`new RegExp("(?i:a)")`, "SyntaxError: Invalid regular expression: /(?i:a)/: Invalid group"],
  [
    `new RegExp("(?<a>)|(?<a>)", "ig")`,
    "SyntaxError: Invalid regular expression: /(?<a>)|(?<a>)/gi: Duplicate capture group name",
  ],
  [`JSON.parse("[1 2]")`, "SyntaxError: Expected ',' or ']' after array element in JSON at position 3"],
  ["[].length = -1", "RangeError: Invalid array length"],
  ["(undefined as any).x", "TypeError: Cannot read properties of undefined (reading 'x')"],
  ["(null as any).x = 1", "TypeError: Cannot set properties of null (setting 'x')"],
  [
    "DataView.prototype.getInt8.call(2)",
    "TypeError: Method DataView.prototype.getInt8 called on incompatible receiver undefined",
  ],
])("%s", (expression, expected) => {
  const source = `try { console.log(${expression}); } catch (error) { console.log(String(error)); }`;
  expect(runBare(source).stdout).toBe(`${expected}\n`);
  if (IS_REFERENCE) expect(runOnNode(source).stdout).toBe(`${expected}\n`);
});

test("a pattern of a later edition is refused before the program starts", () => {
  expect(() => runBare("/(?i:a)/;")).toThrow("main.ts:1:1: Invalid regular expression");
});
