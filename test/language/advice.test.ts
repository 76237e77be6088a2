// Common slips get a message that says what to do.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";
import { folderWith, root, runProgram, runShell, runSource } from "../support/machine.ts";

function complaint(text, files = {}) {
  try {
    return runSource(text, { files }).stderr;
  } catch (error) {
    return error.message;
  }
}

const LIBRARY = `import { Cond, Mutex, Semaphore, spawn } from "sojourn";\n`;
const FILES = {
  "data.json": "1",
  "types.d.ts": "export type T = 1; export declare function f(): void;",
  "sizes.d.ts": "export const size: number;",
};

test.each([
  [`${LIBRARY}new Semaphore(0).signal();`, "Did you mean post()?"],
  [`${LIBRARY}const s = new Semaphore(0); s.P(...[]);`, "Did you mean wait()?"],
  [`${LIBRARY}const c = new Cond(); spawn(() => { try { c.notifyAll(); } finally {} });`, "broadcast()?"],
  [`${LIBRARY}const m = new Mutex(); m.release();`, "Did you mean unlock()?"],
  ["const list = [1]; list.psuh(1);", "Did you mean push()?"],
  ["'a'.toUppercase();", "Did you mean toUpperCase()?"],
  ["class Bytes extends Uint8Array {} const bytes = new Bytes(1); bytes.fil(1);", "Did you mean fill()?"],
  ["Math.flor(1);", "Did you mean floor()?"],
  ["new Mutex();", 'Add this at the top of the file: import { Mutex } from "sojourn";'],
  ["new Semaphor(1);", 'Did you mean Semaphore? import { Semaphore } from "sojourn";'],
  [`import { Semaphor } from "sojourn";`, "does not export Semaphor. Did you mean Semaphore?"],
  [`import data from "./data.json";`, "only code can be imported. Use JSON.parse(readFile(path))"],
  [`import { size } from "./sizes.d.ts";`, "a .d.ts file holds no code"],
  [`import { f } from "./types.d.ts"; f();`, 'holds no code. Take its types with "import type"'],
  [`import { T } from "./types";`, "there is only ./types.d.ts, and a .d.ts file holds no code"],
])("%s", (source, advice) => {
  expect(complaint(source, FILES)).toContain(advice);
});

test("a .d.ts file's types can be imported by its full name", () => {
  expect(complaint(`import { T } from "./types.d.ts"; const t: T = 1;`, FILES)).toBe("");
});

test.each(["({}).frobnicate();", "({ size: 1, side() {} }).size();", "frobnicate;"])(
  "%s gets no guess",
  (source) => expect(complaint(source)).toMatch(/Error: .*\n {4}at main.ts:1:\d+\n$/),
);

test("a program that catches the error sees no advice", () => {
  const { stdout } = runBare("const list = []; try { list.psuh(); } catch (e) { console.log(e.message); }");
  expect(stdout).toBe("list.psuh is not a function\n");
});

test.each([
  "Math.random = () => 0",
  "Array.prototype.sum = () => 0",
  "const { prototype } = Object; prototype.toString = () => ''",
  "console['l' + 'og'] = 1",
  "new Map().get = 1",
  "Object.assign(String.prototype, { shout() {} })",
  "Object.defineProperty(Array.prototype, 'last', { value: 1 })",
])("%s says that built-ins are frozen", (source) => {
  expect(runBare(source).error).toMatch(/^TypeError: Cannot (set|define) \w+: built-ins are frozen/);
});

test("an object that the program froze is not called a built-in", () => {
  expect(runBare("Object.freeze({}).toString = 1").error).not.toContain("built-ins");
});

test("an ending may be in capitals", () => {
  const files = {
    "MAIN.TS": `import "./A.TS"; import "./B"; import "./C.JS";`,
    "A.TS": "console.log(1 as number);",
    "B.TS": "console.log(2);",
    "C.JS": "const f = 1, T = 2; console.log(f < T > (0));",
  };
  expect(runBare(files).stdout).toBe("1\n2\ntrue\n");
});

test("a program in capitals runs from the command line and from the shell", () => {
  const files = { "MAIN.TS": "console.log(1 as number);" };
  expect(runProgram("MAIN.TS", { files }).stdout).toBe("1\n");
  expect(runShell("./MAIN.TS", { files }).stdout).toBe("1\n");
});

test("without the parser's native part, the command says how to get it", () => {
  const cwd = folderWith({
    "main.ts": "console.log(1);",
    "omit.cjs": `const Module = require("node:module"), load = Module._load;
      Module._load = (name, ...rest) => { if (name.includes("oxc-parser/binding-")) throw new Error("omitted"); return load(name, ...rest); };`,
  });
  const words = ["-r", "./omit.cjs", join(root, "dist/sojourn.cjs"), "run", "main.ts"];
  const { status, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  expect(stderr).toMatch(/^[^\n]*Install Sojourn again with --include=optional\n$/);
  expect(status).toBe(2);
});
