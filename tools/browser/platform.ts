// The platform in a browser's worker.
import { unzipSync } from "fflate";
import { compile } from "../compiler/compile.ts";
import type { Tree } from "../grade/tree.ts";
import { parseEntry } from "../loader/cache-entry.ts";
import { refusingMisread } from "../loader/text.ts";
import type { Compile } from "../runtime/artifact.ts";
import type { Platform } from "../system/platform.ts";

/** A worker that runs out of memory takes its page with it, and cannot ask how much it has left. */
const COUNTED_MEMORY = 512 * 2 ** 20;

/** `compiled` is a zip with the entries of some of `shipped`, under the same paths. */
export function browserPlatform(shipped: Tree, compiled: Uint8Array): Platform {
  const entries = new Map(
    Object.entries(unzipSync(compiled)).map(([path, bytes]) => [shipped.get(path), { path, bytes }]),
  );
  const compileAnew = refusingMisread(compile);
  const compileOrFind: Compile = (source, language) => {
    const entry = language === "ts" ? entries.get(source) : undefined;
    return entry ? parseEntry(entry.path, entry.bytes) : compileAnew(source, language);
  };
  return {
    readShipped: (path) => shipped.get(path),
    compile: compileOrFind,
    now: () => performance.now(),
    isMemoryShort: () => false,
    exhaustedSearchMemory: () => undefined,
    countedMemory: COUNTED_MEMORY,
  };
}
