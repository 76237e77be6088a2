import { expect, test } from "vitest";
import { runBare } from "../support/bare.ts";

function expectOutput(files, stdout) {
  for (const burst of [100_000, 1])
    expect(runBare(files, { burst })).toMatchObject({ stdout, error: undefined });
}

test("paths with and without an extension, index files and JavaScript", () => {
  const files = {
    "app/main.ts": `import "./a"; import "./a.ts"; import "./b.js"; import "../lib"; import "./c"; import "./d.mjs";`,
    "app/a.ts": `console.log("a");`,
    "app/b.ts": `import "./../app/a"; console.log("b");`,
    "app/c.js": `const f = 1, T = 2; console.log(f<T>(0));`,
    "app/d.mjs": `console.log(this);`,
    "lib/index.ts": `import "./deep/inner"; console.log("lib");`,
    "lib/deep/inner.ts": `import ".."; console.log("inner");`,
  };
  expectOutput(files, "a\nb\ninner\nlib\ntrue\nundefined\n");
});

test("default exports and their names", () => {
  const files = {
    "main.ts": `import a from "./a"; import b from "./b"; import { default as c } from "./c"; import d, { e } from "./d";
      console.log(a.name, b.name, c.name, d, e);`,
    "a.ts": "export default function (x: string): void; export default function (x) {}",
    "b.ts": "export default class Named {}",
    "c.ts": "export default () => {};",
    "d.ts": "let e = 1; export default e; e++; export { e };",
  };
  expectOutput(files, "default Named default 1 2\n");
});

test("namespaces and re-exports", () => {
  const files = {
    "main.ts": `import * as all from "./all"; import { inner, "odd name" as odd } from "./all";
      console.log(Object.keys(all).join(), all.x, all.renamed, inner.default, odd, all.Colour[1], all.inner === inner);`,
    "all.ts": `export * from "./base"; export * from "./again"; export * as inner from "./base";
      export { x as renamed, default as "odd name" } from "./base"; export const y = "own";`,
    "again.ts": `import { x } from "./base"; export { x };`,
    "base.ts": `export const { x, y } = { x: 1, y: 2 }; export default 3; export enum Colour { Red } export enum Colour { Blue = 1 }`,
  };
  expectOutput(files, "Colour,inner,odd name,renamed,x,y 1 1 3 3 Blue true\n");
});

test("imports are live and read-only", () => {
  const files = {
    "main.ts": `import { count, bump } from "./counter"; import * as counter from "./counter";
      console.log(count, bump(), count, counter.count);
      try { count = 5; } catch (error) { console.log(error.name); }
      try { counter.count = 5; } catch (error) { console.log(error.name); }`,
    "counter.ts": "export let count = 0; export const bump = () => ++count;",
  };
  expectOutput(files, "0 1 1 1\nTypeError\nTypeError\n");
});

test("in a cycle, functions are ready and variables are not", () => {
  const files = {
    "main.ts": `import { back } from "./other"; export function hoisted() { return "ready"; }
      export const late = 1; export var loose = 2; export { passed as around } from "./other"; console.log(back());`,
    "other.ts": `import { hoisted, late, loose, around } from "./main"; export { late as passed } from "./main";
      console.log(hoisted(), loose);
      try { late; } catch (error) { console.log(error.message); }
      export const back = () => late + loose + around;`,
  };
  expectOutput(files, "ready undefined\nCannot access 'late' before initialization\n4\n");
});

test("types can be imported and exported in every way", () => {
  const files = {
    "main.ts": `import type { Gone } from "./absent"; import { type Also } from "./absent";
      import Shape, { Id, Both, Passed, Far } from "./types"; import type * as all from "./types";
      const id: Id & Shape & Passed & Far = Both; console.log(id); export { Id, Gone };`,
    "types.ts": `interface Shape {} export default Shape; export type Id = number; export type * from "./far";
      export const Both = 1; export type Both = 1; type Local = 2; export { Local as Passed };`,
    "far.ts": `export type Far = 3; console.log("never runs");`,
  };
  expectOutput(files, "1\n");
});

test("an error in one module keeps the later ones from running", () => {
  const files = { "main.ts": `import "./bad"; console.log("main");`, "bad.ts": `\nthrow new Error("stop");` };
  expect(runBare(files)).toMatchObject({ stdout: "", error: "Error: stop\n    at bad.ts:2:7" });
});

test.each(["const x = 2;", "const [x] = [2];", "function x() {}", "class x {}"])(
  "an unused declaration may have an import's name: %s",
  (declaration) => {
    const main = `import { x } from "./a"; ${declaration} console.log("ran");`;
    expect(runBare({ "main.ts": main, "a.ts": "export const x = 1;" }).stdout).toBe("ran\n");
  },
);
