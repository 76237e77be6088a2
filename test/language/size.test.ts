import { describe, expect, test } from "vitest";
import { runBare } from "../support/bare.ts";
import { expectSameAsNode } from "../support/node.ts";

function series(count, write, separator = "\n") {
  return Array.from({ length: count }, (_, index) => write(index)).join(separator);
}

function nest(count, before, after = "") {
  return `${before.repeat(count)}a${after.repeat(count)}`;
}

const SHAPES = [
  ["[", "]"],
  ["(", ")"],
  ["{", "}"],
  ["({a:", "})"],
  ["(function(){", "})"],
  ["(class{a(){", "}})"],
  ["`${", "}`"],
  ["String(", ")"],
  ["! "],
  ["a=>"],
  ["a="],
  ["a?a:"],
  ["a**"],
  ["if(a)"],
  ["for(a of [1])\n"],
  ["try{", "}finally{}"],
  ["", "?.a"],
  ["", ".at(0)"],
];

describe("nesting", () => {
  test.each(SHAPES)("%j either works or is refused, however deep", (before, after = "") => {
    const run = (count) => runBare(`let a = "1"; ${nest(count, before, after)}`);
    expect(run(60).error).toBeUndefined();
    for (const count of [120, 160, 490]) {
      try {
        run(count);
      } catch (error) {
        expect(error.message).toMatch(/^main\.ts:\d+:\d+: .*split it up/);
      }
    }
    expect(() => run(50_000)).toThrow(/^main\.ts:\d+:\d+: .*split it up/);
  });

  test.each([
    ["open brackets", "[".repeat(100_000)],
    ["operators", nest(100_000, "a+")],
    ["else if", nest(20_000, "if(a)a,a;else ")],
    ["type arguments", `let x: ${nest(50_000, "A<B,", ">")}`],
    ["variables", series(11_000, (index) => `let v${index} = 0; v${index}++;`)],
  ])("too many %s are refused", (_, source) => {
    expect(() => runBare(source)).toThrow(/^main\.ts:\d+:\d+: .*split it up/);
  });

  test("a huge file is refused", () => {
    expect(() => runBare(";".repeat(2 ** 20 + 1))).toThrow("at most 1 MiB");
  });

  test("brackets in strings, comments and patterns do not count", () => {
    const open = "([{".repeat(1000);
    expectSameAsNode(
      `// ${open}\n/* ${open} */ console.log("\\"${open}", '${open}', \`\${1}${open}\`, 4 / 2, /[/${open}]/.test("("));`,
    );
  });
});

test.each([
  ["an array", `const x = 1; console.log([${series(5000, (index) => `{ n: x + ${index} }`, ",")}][4999].n);`],
  ["an object", `const x = 1; console.log({${series(5000, (index) => `k${index}: -x`, ",")}}.k4999);`],
  ["a call", `const x = 1; console.log(Math.max(${series(5000, (index) => `x * ${index}`, ",")}));`],
  [
    "else if",
    `let x = 299; ${series(300, (index) => `if (x === ${index}) x = "is ${index}";`, " else ")} console.log(x);`,
  ],
  [
    "a switch",
    `switch (1999) { ${series(2000, (index) => `case ${index}: console.log(${index}); break;`)} }`,
  ],
  ["a concatenation", `const x = [1]; console.log(${series(1000, (index) => `"${index}" + x[0]`, " + ")});`],
  ["a condition", `const x = 999; console.log(${series(1000, (index) => `x === ${index}`, " || ")});`],
  [
    "a text without semicolons",
    `let x = 0\n${series(3000, (index) => `if (x < ${index}) x = x + 1`)}\nconsole.log(x)`,
  ],
])("%s can be long", (_, source) => {
  expectSameAsNode(source, [100_000, 97], "js");
});

test("a function with thousands of variables can recurse", () => {
  const body = series(3000, (index) => `const v${index + 1} = v${index} + 1;`);
  const source = `function f(v0) { ${body} return v0 && f(v0 - 1) + v3000 - v0; } console.log(f(150));`;
  expect(runBare(source).stdout).toBe("450000\n");
});

describe("the stack limit", () => {
  test.each([
    ["calls", "function f() { depth++; f(); }"],
    ["getters", "const object = { get x() { depth++; return this.x; } }; const f = () => object.x;"],
    ["conversions", "const f = () => depth++ + { valueOf: f };"],
    ["generators", "function* g() { depth++; yield* g(); } const f = () => [...g()];"],
  ])("is a RangeError that %s meet at the same depth in any burst", (_, declaration) => {
    const source = `let depth = 0; ${declaration}
      for (const round of [1, 2]) try { f(); } catch (error) { console.log(error instanceof RangeError, depth); }`;
    const { stdout } = runBare(source);
    expect(stdout).toMatch(/^(true \d{4,}\n){2}$/);
    expect(runBare(source, { burst: 7 }).stdout).toBe(stdout);
  });

  test("leaves room for deep recursion, and is reported briefly", () => {
    expect(runBare("const sum = (n) => n && n + sum(n - 1); console.log(sum(15_000));").stdout).toBe(
      "112507500\n",
    );
    expect(runBare("function f() { f(); }\nf();").error).toMatch(
      /^RangeError: Maximum call stack size exceeded\n {4}at f \(main\.ts:1:16\), \d+ times\n {4}at main\.ts:2:1$/,
    );
  });

  test("is not met by a long list of arguments", () => {
    const source = `const many = Array(32_000).fill(1), count = (...values) => values.length;
      const pass = (n, ...values) => (n ? pass(n - 1, ...values) : values.length);
      console.log(count(...many), Math.max(...many), [].push(...many), count.apply(null, many), pass(50, ...many));`;
    for (const burst of [100_000, 1])
      expect(runBare(source, { burst }).stdout).toBe("32000 1 32000 32000 32000\n");
    expect(runBare("Math.max(...Array(32_768));").error).toMatch(/^RangeError: Too many arguments/);
  });
});
