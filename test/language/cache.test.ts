// The build's cache of compiled guest code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../tools/compiler/compile.ts";
import { cacheEntry } from "../../tools/loader/cache-entry.ts";
import { CACHE_FOLDER, cacheFileName, withCache } from "../../tools/platform/cache.ts";
import { folderWith, root } from "../support/machine.ts";

const refuse = () => expect.unreachable("the cache was missed");
const partsOf = ({ routines, ...rest }) => ({
  ...rest,
  routines: routines.map(({ name, kind, arity, code, sites, live, facts }) => ({
    name,
    kind,
    arity,
    code,
    sites,
    live,
    facts,
  })),
});

test("an entry gives back what was compiled, whatever characters it has", () => {
  const source = 'export const é = () => "世界\\n😀"; export function f() { return "\\ud800" + é(); }';
  const compiled = compile(source, "ts");
  const folder = folderWith({
    [`${CACHE_FOLDER}/${cacheFileName("1", source, "ts")}`]: cacheEntry(compiled),
  });
  const cached = withCache(folder, "1", refuse)(source, "ts");
  expect(partsOf(cached)).toEqual(partsOf(compiled));
  expect(new Set(cached.routines.map(({ identity }) => identity)).size).toBe(3);
});

test("the build's entries are in that form", () => {
  const [, version] = /compilerVersion = "(\w+)"/.exec(
    readFileSync(join(root, "dist/precompile.cjs"), "utf8"),
  );
  const source = readFileSync(join(root, "tools/runtime/prelude/errors.ts"), "utf8");
  expect(partsOf(withCache(root, version, refuse)(source, "ts"))).toEqual(partsOf(compile(source, "ts")));
});
