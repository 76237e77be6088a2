// The build's last step: compiles all shipped guest code into the cache, and drops entries that are stale.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../compiler/compile.ts";
import { CACHE_FOLDER, cacheEntry, cacheFileName } from "../platform/cache.ts";
import { readText } from "../platform/files.ts";
import { compilerVersion, root } from "../platform/installation.ts";
import { CompileError } from "../runtime/artifact.ts";

const GUEST_FOLDERS = ["tools/runtime/prelude", "base", "kernel", "userland"];

const cache = join(root, CACHE_FOLDER);
mkdirSync(cache, { recursive: true });
const stale = new Set(readdirSync(cache).filter((name) => /\.[a-z]+$/.test(name)));

for (const folder of GUEST_FOLDERS) {
  for (const path of readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })) {
    const source = /(?<!\.d)\.ts$/.test(path) ? readText(join(root, folder, path)) : undefined;
    if (source === undefined) continue;
    const name = cacheFileName(compilerVersion, source, "ts");
    if (stale.delete(name)) continue;
    try {
      // A machine that boots meanwhile must never see half an entry.
      const draft = join(cache, `${name}.${process.pid}`);
      writeFileSync(draft, cacheEntry(compile(source, "ts")));
      renameSync(draft, join(cache, name));
    } catch (error) {
      // A file that does not compile is reported, with its line, when a machine loads it.
      if (!(error instanceof CompileError)) throw error;
    }
  }
}
for (const name of stale) rmSync(join(cache, name), { force: true });
