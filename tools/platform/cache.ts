// The build compiles Sojourn's own guest code ahead of time. Entries are found by content, so an edited file
// simply misses, and only that file is compiled again.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseEntry } from "../loader/cache-entry.ts";
import type { Compile, Language } from "../runtime/artifact.ts";

export const CACHE_FOLDER = "dist/cache";

/** `compilerVersion` changes whenever the compiler's output might. */
export function cacheFileName(compilerVersion: string, source: string, language: Language): string {
  return `${createHash("sha1").update(`${compilerVersion} ${language} ${source}`).digest("hex")}.module`;
}

export function withCache(root: string, compilerVersion: string, compile: Compile): Compile {
  return (source, language) => {
    try {
      const name = cacheFileName(compilerVersion, source, language);
      return parseEntry(name, readFileSync(join(root, CACHE_FOLDER, name)));
    } catch {
      return compile(source, language);
    }
  };
}
