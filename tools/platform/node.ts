// The platform on Node.
import { join } from "node:path";
import type { Compile } from "../runtime/artifact.ts";
import type { Platform } from "../system/platform.ts";
import { readText } from "./files.ts";
import { exhaustedSearchMemory, isMemoryShort } from "./memory.ts";

/** `root` is where Sojourn is installed. */
export function nodePlatform(root: string, compile: Compile): Platform {
  return {
    readShipped: (path) => readText(join(root, path)),
    compile,
    now: () => performance.now(),
    isMemoryShort,
    exhaustedSearchMemory,
  };
}
