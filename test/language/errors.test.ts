import { describe, expect, test } from "vitest";
import { LoadError } from "../../tools/loader/errors.ts";
import { runBare } from "../support/bare.ts";

function complaint(files) {
  try {
    runBare(files);
  } catch (error) {
    if (error instanceof LoadError) return error.message;
    throw error;
  }
  return "accepted";
}

const OTHERS = {
  "a.ts": "export const x = 1; export type T = 1;",
  "b.ts": "export const x = 2;",
  "both.ts": `export * from "./a"; export * from "./b";`,
};

// In each line, § marks the place that the message must name.
const FAULTS = [
  ["let x = §;", "Unexpected token"],
  ["f(1, 2 §3);", "Expected"],
  ["let x = §'open", "Unterminated string"],
  ["let twice; let §twice;", "already been declared"],
  ["§break;", "break"],
  ["§return;", "return"],
  ["class A { f() { this.§#y; } }", "#y"],
  ["§/(/;", "egular expression"],
  ["§async function f() {}", "use spawn()"],
  ["f(§async () => {});", "use spawn()"],
  ["§await 1;", "use spawn()"],
  ["§for await (const x of []);", "use spawn()"],
  ["new §Promise(f);", "use spawn()"],
  ["§setTimeout(f);", "use sleep()"],
  ["§eval('1');", "compiled before"],
  ["§require('fs');", "use import"],
  ["§import('./a');", "use import"],
  ["§import fs = require('fs');", "use import"],
  ["§import.meta.url;", "use argv"],
  ["§process.exit();", "exit()"],
  ["new §TextEncoder();", "Uint8Array"],
  ["§namespace N { export const x = 1; }", "file of its own"],
  ["class A { §@wrap f() {} }", "decorators"],
  ["class A { §accessor x = 1; }", "getter"],
  ["{ §using x = f(); }", "try and finally"],
  ["§function F() { new.target; }", "make this a class"],
  ["import x from './a' with { §type: 'json' };", "JSON.parse"],
  ["import fs from §'node:fs';", `only "sojourn" and relative paths`],
  ["import { x } from §'./absent';", "no such"],
  ["import { §y } from './a';", "does not export y"],
  ["export { §y } from './a';", "does not export y"],
  ["import §y from './a';", "no default export"],
  ["import { §T } from './a'; f(T);", "is a type"],
  ["import type { §x } from './a'; f(x);", "imported as a type"],
  ["import { §x } from './both';", "more than one"],
];

describe.each([
  ["plain text", "\n", ""],
  ["CRLF, tabs and other scripts", "// naïve 😀\r\n", "\t/* é 世界 😀 */\t"],
])("after %s", (_, firstLine, indent) => {
  test.each(FAULTS)("%s", (marked, cause) => {
    const line = indent + marked.replace("§", "");
    const column = (indent + marked).indexOf("§") + 1;
    const [heading, excerpt, mark] = complaint({
      "main.ts": firstLine + line + firstLine.replace(/.*/, ""),
      ...OTHERS,
    }).split("\n");
    expect(heading).toMatch(new RegExp(`^main\\.ts:2:${column}: `));
    expect(heading).toContain(cause);
    expect(excerpt).toBe(`  ${line}`);
    expect(mark).toMatch(/^\s+\^$/);
  });
});

test("a fault in an imported file names that file", () => {
  expect(complaint({ "main.ts": `import "./lib/a";`, "lib/a.ts": "\n\n\tlet = = 1;" })).toMatch(
    /^lib\/a\.ts:3:/,
  );
});

describe("backtraces", () => {
  test.each([100_000, 1])("name each call, in bursts of %i", (burst) => {
    const files = {
      "main.ts": `import { Box } from "./box";\nfunction* boxes() {\n  yield new Box();\n}\nfor (const box of boxes()) {}`,
      "box.ts": `export class Box {\n  constructor() {\n    [1].forEach(() => this.size);\n  }\n  get size() {\n    return this.a.b;\n  }\n}`,
    };
    expect(runBare(files, { burst }).error.split("\n    at ")).toEqual([
      "TypeError: Cannot read properties of undefined (reading 'b')",
      "get size (box.ts:6:19)",
      "box.ts:3:28",
      "new Box (box.ts:3:9)",
      "boxes (main.ts:3:9)",
      "main.ts:5:19",
    ]);
  });

  test("a value that is no error is traced from its throw", () => {
    expect(runBare("function f() {\n  throw 7;\n}\nf();").error).toBe(
      "Uncaught 7\n    at f (main.ts:2:3)\n    at main.ts:4:1",
    );
  });

  test("an error class is reported by the name that it gave itself", () => {
    const source = `class Full extends Error { name = "Full"; }\nthrow new Full("no room");`;
    expect(runBare(source).error).toMatch(/^Full: no room\n[\s\S]*at main\.ts:2:7$/);
  });
});
