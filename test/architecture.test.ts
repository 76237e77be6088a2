// Imports go one way, and the kernel stays small.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { parseSync, Visitor } from "oxc-parser";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../", import.meta.url));
const tools = (...names) => names.map((name) => `tools/${name}`);
/** From the bottom up. A folder imports only from those before it, in its own layer or a lower one. */
const LAYERS = {
  base: ["base"],
  language: tools("runtime", "compiler", "loader"),
  machine: tools("machine"),
  tools: tools("system", "check", "view", "saved", "debug", "grade", "project", "live"),
  platform: tools("platform", "browser"),
  "front ends": tools("viewer", "workers", "page", "site", "web", "host", "cli", "bench"),
};
const FOLDERS = Object.values(LAYERS).flat();
const PORTABLE = [...LAYERS.base, ...LAYERS.language, ...LAYERS.machine, ...LAYERS.tools];
const NODE_GLOBALS = ["process", "Buffer", "global", "__dirname", "__filename", "setImmediate", "require"];

function sourcesIn(folder) {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true })
    .filter((path) => /\.m?[jt]s$/.test(path))
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`);
}

function textOf(file) {
  return readFileSync(join(root, file), "utf8");
}

/** What a file imports, with relative paths taken from the root, and which of Node's globals it uses. */
function dependenciesOf(file, text = textOf(file)) {
  const imports = [];
  const names = [];
  const harmless = new Set();
  const note = (source, kind) => {
    const name = source.value ?? "a computed name";
    const target = name.startsWith(".") ? posix.join(posix.dirname(file), name) : name;
    imports.push({ file, target, typesOnly: kind === "type" });
  };
  // A file with a variable of its own called `process` is not using Node's.
  const declared = new Set();
  const declare = (pattern) => {
    if (pattern?.type === "Identifier") declared.add(pattern.name);
    for (const { value } of pattern?.properties ?? []) declare(value);
    for (const element of pattern?.elements ?? []) declare(element);
  };
  const noteKey = ({ key, computed, shorthand }) => computed || shorthand || harmless.add(key.start);
  new Visitor({
    ImportDeclaration: ({ source, importKind }) => note(source, importKind),
    ExportAllDeclaration: ({ source, exportKind }) => note(source, exportKind),
    ExportNamedDeclaration: ({ source, exportKind }) => source && note(source, exportKind),
    ImportExpression: ({ source }) => note(source),
    CallExpression: ({ callee, arguments: [source] }) => callee.name === "require" && note(source),
    MemberExpression: ({ object, property, computed }) =>
      computed || object.name === "globalThis" || harmless.add(property.start),
    VariableDeclarator: ({ id }) => declare(id),
    FunctionDeclaration: ({ params }) => params.forEach(declare),
    ArrowFunctionExpression: ({ params }) => params.forEach(declare),
    Property: noteKey,
    PropertyDefinition: noteKey,
    MethodDefinition: noteKey,
    TSPropertySignature: noteKey,
    Identifier: ({ name, start }) => NODE_GLOBALS.includes(name) && names.push({ name, start }),
  }).visit(parseSync(file, text).program);
  const globals = names
    .filter(({ name, start }) => !harmless.has(start) && !declared.has(name))
    .map(({ name }) => `${file} uses ${name}`);
  return { imports, globals };
}

/** The imports in `folders` that `allows` refuses. */
function strayImports(folders, allows) {
  const imports = folders.flatMap(sourcesIn).flatMap((file) => dependenciesOf(file).imports);
  expect(imports).not.toEqual([]);
  return imports.filter((entry) => !allows(entry)).map(({ file, target }) => `${file} imports ${target}`);
}

test("the scan sees every kind of import, and Node's globals", () => {
  const { imports, globals } = dependenciesOf(
    "a/b.ts",
    `import type { T } from "../c.ts"; export * from "d"; export { e } from "./e.ts"; import("node:fs");
    process.exit(event.process, { process: 1 }); require("f"); // Buffer`,
  );
  expect(imports.map(({ target }) => target)).toEqual(["c.ts", "d", "a/e.ts", "node:fs", "f"]);
  expect(imports.map(({ typesOnly }) => typesOnly)).toEqual([true, false, false, false, false]);
  expect(globals).toEqual(["a/b.ts uses process", "a/b.ts uses require"]);
});

test("the kernel imports only its own files and the hardware", () => {
  const allows = ({ target }) => target.startsWith("kernel/") || target === "sojourn:hardware";
  expect(strayImports(["kernel"], allows)).toEqual([]);
});

test("userland imports base, and only types from the kernel", () => {
  const allows = ({ target, typesOnly }) =>
    /^(userland\/|base\/|sojourn$|sojourn:cpu$)/.test(target) || (typesOnly && target.startsWith("kernel/"));
  expect(strayImports(["userland"], allows)).toEqual([]);
});

test("base, which is guest code too, imports nothing else", () => {
  expect(strayImports(["base"], ({ target }) => target.startsWith("base/"))).toEqual([]);
});

test("every folder of the tools has its layer", () => {
  expect(tools(...readdirSync(join(root, "tools"))).sort()).toEqual(FOLDERS.slice(1).sort());
});

test("a folder imports only from those below it, types included", () => {
  const rank = (path) => FOLDERS.findIndex((folder) => path.startsWith(`${folder}/`));
  const allows = ({ file, target }) =>
    rank(target) <= rank(file) && !/^(kernel|userland|labs|test|scripts)\//.test(target);
  expect(strayImports(FOLDERS, allows)).toEqual([]);
});

test("what lies below the platform uses no Node API", () => {
  expect(strayImports(PORTABLE, ({ target }) => !isBuiltin(target))).toEqual([]);
  // The type checker sees to base, which it checks as guest code.
  const globals = PORTABLE.slice(1)
    .flatMap(sourcesIn)
    .flatMap((file) => dependenciesOf(file).globals);
  // A bundler resolves this `require`, which only puts off loading two local files.
  const lazyLoading = "tools/runtime/natives/text/libraries/index.ts uses require";
  expect(globals.filter((use) => use !== lazyLoading)).toEqual([]);
});

test("the kernel is at most 4,000 lines", () => {
  const lines = sourcesIn("kernel").flatMap((file) => textOf(file).trimEnd().split("\n"));
  expect(lines.length).toBeGreaterThan(0);
  expect(lines.length).toBeLessThanOrEqual(4000);
});
