// The build's last step: compiles all shipped guest code into the cache, and drops entries that are stale.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../compiler/compile.ts";
import { frozenKernel } from "../grade/kernels.ts";
import { below, readSources } from "../grade/tree.ts";
import { cacheEntry } from "../loader/cache-entry.ts";
import { CACHE_FOLDER, cacheFileName } from "../platform/cache.ts";
import { hostFolder } from "../platform/folders.ts";
import { compilerVersion, root } from "../platform/installation.ts";
import { CompileError } from "../runtime/artifact.ts";

const GUEST_FOLDERS = ["tools/runtime/prelude", "base", "kernel", "userland"];

const cache = join(root, CACHE_FOLDER);
mkdirSync(cache, { recursive: true });
const stale = new Set(readdirSync(cache).filter((name) => /\.[a-z]+$/.test(name)));

// Most files in a folder that the first release started are still those of its kernel.
const sources = [
  ...readSources(hostFolder(root), GUEST_FOLDERS),
  ...below(frozenKernel(hostFolder(root)), "kernel"),
];

for (const [path, source] of sources) {
  if (!/(?<!\.d)\.ts$/.test(path)) continue;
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
for (const name of stale) rmSync(join(cache, name), { force: true });
